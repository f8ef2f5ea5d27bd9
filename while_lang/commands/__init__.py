"""The commands of the `hoare>` prompt."""

FIRST_IN_HELP = ("triples", "definitions", "hint", "tools", "proofs")
