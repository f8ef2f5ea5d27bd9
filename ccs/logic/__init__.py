"""What a process can and must do.

`evaluator` and `denotation` say what formulas mean. `deciding` finds who wins a formula's game,
`certificate` checks the winning strategy, and `explaining` puts it in words.
"""
