"""Text to syntax trees: tokens, the grammar, the builders, and what to say about mistakes."""
