"""The forms in which a formula is put to Z3. None of them loses a model of it."""
