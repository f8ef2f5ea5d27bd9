"""Value passing: expressions, and the translation into pure CCS."""
