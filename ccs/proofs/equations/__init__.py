"""Chains of equalities, each by a law."""
