"""`prove course`, `prove handout` and the like: one module each."""
