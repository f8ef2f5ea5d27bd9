"""The model-checking game, and who wins it."""
