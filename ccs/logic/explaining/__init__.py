"""A winning strategy as a path, a lasso, or the moves that decide."""
