"""Systems too large for the plain rules, on numpy arrays. `shortcuts` is the way in."""
