"""The automatic prover: it decides which of proof, inference and refutation to try next."""
