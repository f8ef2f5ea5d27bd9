"""Verdicts in a student's words: the failing run, the broken obligation, and warnings."""
