"""While programs and Hoare logic. Read the folders in this order.

A verdict rests on these:

    syntax        terms, programs and triples; reading and printing them
    semantics     what they mean: the evaluator and the interpreter
    solver        is an assertion valid? Z3, and the facts that it is told
    logic         the kernel, which alone makes theorems

These search, and have what they find checked by the four above:

    refutation    runs that break a triple; failure.py says what counts as one
    algebra       shorter terms that say the same
    inference     missing invariants and variants
    verification  which search comes next

These face the user:

    explanation   verdicts in words
    tools         `wp`, `sp`, `vc`, `outline` and `run`
    hints         what is wrong with an annotation, a step at a time
    proofs        derivations by hand
    answers       answers to exercises
    commands      one declaration for each command
"""
