"""What names stand for, and how they unfold."""
