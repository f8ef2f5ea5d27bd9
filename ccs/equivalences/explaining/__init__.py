"""The relation behind a yes, and the formula or trace behind a no."""
