"""The goal stack behind the proof steps of both languages."""
