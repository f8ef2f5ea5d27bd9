"""The interpreter: it splits input into statements and runs each within its limits."""
