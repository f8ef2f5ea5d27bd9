"""Strong, branching and weak bisimilarity on arrays. `transfer` checks what the rest finds."""
