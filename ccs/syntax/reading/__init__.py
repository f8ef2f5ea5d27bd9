"""From text to trees: statements, tokens, the grammar, and what to say of a mistake."""
