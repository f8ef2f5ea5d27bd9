"""Working with a triple: preconditions, postconditions, obligations and outlines."""
