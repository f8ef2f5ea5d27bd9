"""The search behind each relation, and how much of the LTS it gets to see."""
