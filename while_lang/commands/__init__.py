"""The commands of the `hoare>` prompt."""
