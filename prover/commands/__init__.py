"""The commands that work at every prompt. Each module is one group of the help."""

FIRST_IN_HELP = ("session", "help", "tutorial")
