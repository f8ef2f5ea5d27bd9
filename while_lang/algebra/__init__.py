"""Shorter terms that say the same. None of this is trusted: Z3 confirms each result."""
