"""Why a state space does not end: the part of the process that keeps growing."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ccs.graphs import components, reachable
from ccs.semantics.lts import Lts
from ccs.semantics.names.definitions import Definitions
from ccs.syntax.nodes import descendants
from ccs.syntax.printer import show
from ccs.syntax.terms import (
    STATIC,
    STATIC_NAMES,
    Constant,
    ProcessVariable,
    Rec,
    Sum,
    Term,
    constants_in,
    subterms,
)

MAX_WIDTH = 200_000

_STILL_POSSIBLE = "`step`, `traces` and formulas with no recursion still work on it."
_SAMPLES = 100
_MOST_INSPECTED = 2_000  # the guess is made when time is already up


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


def growing_part(definitions: Definitions, lts: Lts) -> Growth | None:
    """A guess at what grows, from the order in which the states were found."""
    states = [lts.terms[state] for state in range(0, lts.states, max(1, lts.states // _SAMPLES))]
    roots = [lts.terms[root] for root in lts.roots if root < lts.states]
    early, late = states[: len(states) // 2], states[len(states) // 2 :]
    widths = {width(definitions.identity(state)) for state in (*roots, *late[-_SAMPLES // 10 :])}
    spawning = recursion_through_static(definitions, Sum.of(roots)) if len(widths) > 1 else None
    return spawning or _growing_argument(early, late)


def recursion_through_static(definitions: Definitions, root: Term) -> Growth | None:
    """A process that calls itself under an operator that stays, if the root uses one."""
    used = islice(definitions.reachable(constants_in(root)), _MOST_INSPECTED)
    bodies = {"": root} | {name: definitions.body(name) for name in used}
    for group in components(bodies, lambda name: bodies.keys() & constants_in(bodies[name])):
        names = set(group)
        for name in sorted(group):
            for node in islice(descendants(bodies[name]), _MOST_INSPECTED):
                if isinstance(node, Rec) and (around := _around([node.variable], node)):
                    return _spawning(show(node, 40), around)
            if around := _around(names, bodies[name]):
                return _spawning(name, around)
    return None


def _around(names: Collection[str], term: Term) -> str | None:
    """An outermost static operator of the term that has a use of one of the names under it."""
    for part in reachable([term], lambda one: [] if isinstance(one, STATIC) else subterms(one)):
        if isinstance(part, STATIC):
            uses = (one for one in descendants(part) if isinstance(one, Constant | ProcessVariable))
            if any(use.name in names for use in uses):
                return STATIC_NAMES[type(part)]
    return None


def _spawning(name: str, operator: str) -> Growth:
    part = f"`{name}` calls itself inside a {operator}, so it grows at each round"
    return Growth(part, f"A finite system has no recursion inside it. {_STILL_POSSIBLE}")


def _growing_argument(first: Sequence[Term], last: Sequence[Term]) -> Growth | None:
    """A call whose largest argument is still rising in the later half of the states."""
    early, late = _largest(first), _largest(last)
    for name, (size, call) in late.items():
        if name in early and size > max(early[name][0], 5):
            part = f"the arguments of `{name}` keep growing, as in `{show(call, 40)}`"
            return Growth(part, f"Bound them with an `if` or with `%`. {_STILL_POSSIBLE}")
    return None


def _largest(states: Sequence[Term]) -> dict[str, tuple[int, Constant]]:
    largest: dict[str, tuple[int, Constant]] = {}
    for call in (node for state in states for node in islice(descendants(state), _SAMPLES)):
        if isinstance(call, Constant):
            size = sum(abs(value) for value in call.arguments if isinstance(value, int))
            if size > largest.get(call.name, (-1,))[0]:
                largest[call.name] = size, call
    return largest
