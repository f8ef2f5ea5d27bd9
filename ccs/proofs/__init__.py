"""Proofs by hand: transition derivations, bisimulations, attacks and equational laws."""
