"""What processes and formulas look like: their trees, how they are read and printed."""
