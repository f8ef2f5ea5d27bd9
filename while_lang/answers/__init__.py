"""Checking what students answer in exercises: assertions, programs and counterexamples."""
