"""Hoare logic and CCS for a course on program correctness and concurrency."""

__version__ = "0.1.0"
