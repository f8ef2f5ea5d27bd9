"""Talking to Z3: SMT-LIB text, one query, and the process that answers it."""
