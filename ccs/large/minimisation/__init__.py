"""Strong, branching and weak bisimilarity on arrays. `certificates` checks what the rest finds."""
