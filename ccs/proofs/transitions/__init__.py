"""Derivations of a transition by the rules."""
