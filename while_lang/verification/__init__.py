"""Verdicts on triples, assertions and lemmas: which of proof, inference and refutation is next."""
