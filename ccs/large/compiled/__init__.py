"""A network compiled to tables, and explored a frontier at a time."""
