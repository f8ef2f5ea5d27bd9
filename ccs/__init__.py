"""CCS: processes, their transitions, equivalences and logic."""
