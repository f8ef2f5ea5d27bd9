"""Help with a long chain of assignments and `if`s, whose paths are too many for Z3 to try.

Each link `x = e` of the chain usually keeps something simple, such as a sign or an order. That is
guessed, proved of the one link, and then given to Z3, which only has to put the links together.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce
from random import Random

from while_lang.semantics.arithmetic import NoValue
from while_lang.semantics.evaluator import Evaluator
from while_lang.solver.rewriting.cases import asserted
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import (
    Op,
    Sort,
    Term,
    Var,
    conj,
    fits,
    implies,
    is_element,
    is_product,
    op,
    replaced,
    sort_of,
    subterms,
)

_SHORTEST_CHAIN = 12
_LARGEST_LINK = 40  # nodes
_SAMPLES = 12
_RESULT = Var("#result")


def stepping_stones(
    formula: Term, evaluator: Evaluator, is_valid: Callable[[Term], bool]
) -> Term | None:
    """A weaker formula, with such facts in place of the links; None if the chain is short."""
    parts = asserted(formula)
    links = dict(_links(parts))
    if len(links) < _SHORTEST_CHAIN:
        return None
    proved: dict[Term, list[Term]] = {}  # by the link's shape, since links tend to repeat
    facts = [part for part in parts if part not in links]
    for variable, value in links.values():
        inputs = dict.fromkeys(
            [*filter(is_element, subterms(value, under_binders=False)), *free_variables(value)]
        )
        names = {one: Var(f"#in{i}") for i, one in enumerate(inputs) if sort_of(one) is Sort.INT}
        shape = reduce(lambda term, one: replaced(term, one, names[one]), names, value)
        if shape not in proved:
            likely = _likely(shape, evaluator)
            proved[shape] = [one for one in likely if is_valid(substitute(one, {_RESULT: shape}))]
        back = {_RESULT: variable} | {name: one for one, name in names.items()}
        facts += [substitute(fact, back) for fact in proved[shape]]
    return conj(*facts)


def _links(parts: list[Term]) -> Iterator[tuple[Term, tuple[Var, Term]]]:
    """The equations that mix unknowns. Where branches join, their own values are put in."""
    recent: dict[Var, Term] = {}
    for fact in parts:
        match fact:
            case Op("=", (Var(_, Sort.INT) as variable, Op("if", (test, *branches)))):
                in_test = free_variables(test)  # these were defined before the `if`
                values = [one if one in in_test else substitute(one, recent) for one in branches]
                joined = op("if", test, *values)
                if fits(joined, _LARGEST_LINK):
                    yield fact, (variable, joined)
            case Op("=", (Var(_, Sort.INT) as variable, value)) if fits(value, _LARGEST_LINK):
                recent[variable] = value
                if is_product(value) or len(free_variables(value)) > 1:
                    yield fact, (variable, value)


def _likely(value: Term, evaluator: Evaluator) -> list[Term]:
    """Simple claims about the result that a few samples do not refute."""
    inputs = free_variables(value)
    if any(one.sort is Sort.ARRAY for one in inputs):
        return []
    claims = []
    for sign in (">=", ">"):
        premises = [op(sign, one, 0) for one in inputs]
        claims.append(implies(conj(*premises), op(sign, _RESULT, 0)))
    if isinstance(value, Op) and value.op == "if":
        others = dict.fromkeys([*inputs, *value.args[1:]])
        claims += [op(order, _RESULT, other) for other in others for order in ("<=", ">=")]
    random = Random(0)
    for _ in range(_SAMPLES):
        state = {one.name: random.randint(-4, 4) for one in inputs}
        with suppress(NoValue):
            state[_RESULT.name] = evaluator.specified(value, state)
            claims = [claim for claim in claims if evaluator.truth(claim, state) is not False]
    return claims
