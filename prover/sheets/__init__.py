"""Exercise sheets: reading them, marking answers, handouts, and answering at the prompt."""
