"""Systems with no last state: how to show it, name the cause, or avoid it."""
