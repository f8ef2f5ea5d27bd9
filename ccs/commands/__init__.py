"""The commands of the `ccs>` prompt. Each module is one group of the help."""

FIRST_IN_HELP = ("looking", "pictures", "equivalences", "logic", "proofs", "games")
