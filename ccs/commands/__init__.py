"""The commands of the `ccs>` prompt. Each module is one group of the help."""
