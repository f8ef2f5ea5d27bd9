"""What formulas mean, how they are decided, and how a verdict is explained."""
