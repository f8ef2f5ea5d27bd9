"""Hints for a triple that was not proved: what is wrong with its annotations, and a repair."""
