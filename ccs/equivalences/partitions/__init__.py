"""Partition refinement, and quotients."""
