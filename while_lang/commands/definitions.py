"""Functions, predicates and lemmas"""

from dataclasses import replace

from prover.base.commands import Call, command
from prover.base.results import Result, Verdict, acknowledged
from while_lang.language import Hoare


@command(
    "function",
    "NAME(x, ...) = E [variant E]",
    example="""
        function fib(n) = if n <= 1 then n else fib(n - 1) + fib(n - 2)
        valid fib(10) = 55
    """,
)
def function(call: Call) -> Result:
    """Define a function, for use in assertions and programs.

    It may call itself if the recursion provably ends for all integers. If that is not seen, say
    what falls with `variant`.
    """
    return _define(call, is_predicate=False)


@command(
    "predicate",
    "NAME(x, ...) = P",
    example="""
        predicate sorted(a, n) = forall i in 0..n-2: a[i] <= a[i + 1]
        valid sorted(a, 3) ==> a[0] <= a[2]
    """,
)
def predicate(call: Call) -> Result:
    """Give a name to an assertion."""
    return _define(call, is_predicate=True)


def _define(call: Call, is_predicate: bool) -> Result:
    from while_lang.logic.recursion import admit
    from while_lang.syntax.terms import Sort

    hoare = call.language(Hoare)
    sort = Sort.BOOL if is_predicate else Sort.INT
    defined, name, variant = hoare.parser(call.holes).definition(call.argument, sort)
    admit(defined, variant, hoare.solver(call.budget))
    call.session.define(defined.name, name)
    hoare.functions[defined.name] = defined
    hoare.texts[defined.name] = call.span.text.strip()
    return acknowledged(f"`{defined.name}` is defined")


@command(
    "lemma",
    "[NAME:] P [by induction on n]",
    example="""
        lemma gauss: n >= 0 ==> 2 * (sum i in 1..n: i) = n * (n + 1) by induction on n
        { n >= 0 } s := n * (n + 1) / 2 { s = sum i in 1..n: i }
    """,
)
def lemma(call: Call) -> Result:
    """Prove an assertion for all values of its variables, and use it in later checks.

    A lemma that is not proved is not used.
    """
    from while_lang.solver.theories.matching import Lemma
    from while_lang.verification.assertions import check_lemma

    hoare = call.language(Hoare)
    name, statement, induction = hoare.parser(call.holes).lemma(call.argument)
    result = check_lemma(statement, induction, hoare.solver(call.budget))
    if result.verdict is not Verdict.HOLDS:
        return replace(result, message=f"the lemma is not used, since {result.message}")
    if name is not None:
        call.session.define(f"lemma {name.text}", name)
        hoare.texts[f"lemma {name.text}"] = call.span.text.strip()
    hoare.lemmas += (Lemma(statement),)
    return result
