"""Facts that may be invariants, one module for each kind. None of them is proved here."""
