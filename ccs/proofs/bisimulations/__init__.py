"""The bisimulation game, and the proofs that rest on it."""
