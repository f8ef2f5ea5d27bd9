"""Derivations in the textbook's rules, one step at a time."""
