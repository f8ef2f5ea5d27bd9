"""What processes do: definitions, the transition rules, and transition systems."""
