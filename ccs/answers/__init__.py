"""Checking what students answer in exercises: traces, graphs, processes and formulas."""
