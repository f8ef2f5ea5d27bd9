"""Pictures of processes, and transition systems for other tools."""
