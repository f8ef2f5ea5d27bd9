"""The bisimulation and HML games, against a machine that plays perfectly."""
