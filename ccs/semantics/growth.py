"""Why a state space does not end: the part of the process that keeps growing."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ccs.semantics.definitions import Definitions
from ccs.syntax.nodes import descendants
from ccs.syntax.printer import show
from ccs.syntax.terms import (
    STATIC,
    Constant,
    Link,
    Par,
    ProcessVariable,
    Rec,
    Relabel,
    Restrict,
    Term,
    constants_in,
    subterms,
)

MAX_WIDTH = 200_000

_OPERATORS = {Par: "`|`", Link: "`>>`", Restrict: "restriction", Relabel: "relabelling"}
_STILL_POSSIBLE = "`step`, `traces` and formulas with no recursion still work on it."
_SAMPLES = 200


class Growth(NamedTuple):
    part: str
    advice: str


def structure(term: Term) -> Iterator[Term]:
    """The static operators at the top of a term and the components under them, left to right."""
    waiting = [term]
    while waiting:
        term = waiting.pop()
        yield term
        if isinstance(term, STATIC):
            waiting += reversed(subterms(term))


def width(term: Term) -> int:
    """How many operators and components a state has, counted no further than the limit."""
    return sum(1 for _ in islice(structure(term), MAX_WIDTH + 1))


def growing_part(definitions: Definitions, states: Sequence[Term]) -> Growth | None:
    """A guess at what grows, from the states in the order in which they were found."""
    if not states:
        return None
    first, last = definitions.identity(states[0]), definitions.identity(states[-1])
    if width(last) > width(first) and (growth := _recursion_through_static(definitions, states[0])):
        return growth
    return _growing_argument(states)


def _recursion_through_static(definitions: Definitions, root: Term) -> Growth | None:
    names = list(definitions.reachable(constants_in(root)))
    bodies = [("", root), *((name, definitions.body(name)) for name in names)]
    for name, body in bodies:
        for node in descendants(body):
            if isinstance(node, Rec) and (operator := _operator_around(node)):
                return _spawning(show(node, 40), operator)
            if isinstance(node, STATIC) and name in definitions.reachable(constants_in(node)):
                return _spawning(name, _OPERATORS[type(node)])
    return None


def _operator_around(rec: Rec) -> str | None:
    for node in descendants(rec):
        if isinstance(node, STATIC) and ProcessVariable(rec.variable) in descendants(node):
            return _OPERATORS[type(node)]
    return None


def _spawning(name: str, operator: str) -> Growth:
    part = f"`{name}` calls itself inside a {operator}, so it grows at each round"
    return Growth(part, f"The process seems to have infinitely many states. {_STILL_POSSIBLE}")


def _growing_argument(states: Sequence[Term]) -> Growth | None:
    """A call whose largest argument is still rising in the later half of the states."""
    sample = states[:: max(1, len(states) // _SAMPLES)]
    early, late = _largest(sample[: len(sample) // 2]), _largest(sample[len(sample) // 2 :])
    for name, (size, call) in late.items():
        if name in early and size > max(early[name][0], 5):
            part = f"the arguments of `{name}` keep growing, as in `{show(call, 40)}`"
            return Growth(part, f"Bound them with an `if` or with `%`. {_STILL_POSSIBLE}")
    return None


def _largest(states: Sequence[Term]) -> dict[str, tuple[int, Constant]]:
    largest: dict[str, tuple[int, Constant]] = {}
    for call in (node for state in states for node in descendants(state)):
        if isinstance(call, Constant):
            size = sum(abs(value) for value in call.arguments if isinstance(value, int))
            if size > largest.get(call.name, (-1,))[0]:
                largest[call.name] = size, call
    return largest
