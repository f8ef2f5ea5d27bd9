"""What both languages build on: text, errors, results, limits and commands."""
