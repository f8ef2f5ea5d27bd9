"""Working with a triple: `wp`, `sp`, `vc`, `outline` and `run`."""
