"""When two processes behave alike, and what tells them apart when they do not.

`relations` lists the equivalences and `comparison` decides one. The searches are in `bisimilarity`,
`simulation` and `traces`; nothing that they find is reported before `certificates` has checked it.
"""
