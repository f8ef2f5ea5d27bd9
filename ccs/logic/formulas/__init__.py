"""Formulas on their own: names, fixed points, and complements."""
