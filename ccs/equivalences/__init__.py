"""When two processes behave alike, and what tells them apart when they do not.

`relations` is the one table of them. `deciding` and `partitions` search, `certificates` checks
what they find, and `explaining` puts it in words.
"""
