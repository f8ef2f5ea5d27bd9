"""While programs and Hoare logic."""
