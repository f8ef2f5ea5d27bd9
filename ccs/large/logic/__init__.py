"""The model-checking game on arrays. `certificate` checks what `solver` finds."""
