"""The fragments of CCS in Gorrieri's notes, and which of them a process belongs to."""

from collections.abc import Iterable
from typing import NamedTuple

from ccs.graphs import components, reachable
from ccs.semantics.names.definitions import Definitions
from ccs.syntax.terms import STATIC, Constant, Input, Nil, Prefix, Rec, Sum, Term, subterms
from prover.base.limits import Budget

MOST_CALLS = 20_000  # `B(0)`, `B(1)`, ... each count as a constant


class Shape(NamedTuple):
    """For each thing that a fragment forbids, the first part of the process that has it."""

    recursion: Term | None
    static: Term | None
    static_in_recursion: Term | None
    unguarded_summand: Term | None
    endless_calls: Term | None  # calls with more arguments than we could count


def shape_of(process: Term, definitions: Definitions, budget: Budget) -> Shape:
    """A name that is not recursive counts as an abbreviation of its body."""
    parts, endless = _parts(process, definitions, budget)

    def below(term: Term) -> list[Term]:
        return parts.get(term, [])

    cycles = [c for c in components([process], below) if len(c) > 1]
    on_cycles = {term for cycle in cycles for term in cycle}
    named = [term for term in parts if term in on_cycles and isinstance(term, Constant | Rec)]
    recursive = [*named, *([endless] if endless else [])]
    summands = (part for term in parts if isinstance(term, Sum) for part in term.parts)
    return Shape(
        next(iter(recursive), None),
        _first_static(parts),
        _first_static(reachable(recursive, below)),
        next((p for p in summands if not isinstance(p, Nil | Prefix | Input | Sum)), None),
        endless,
    )


def _first_static(terms: Iterable[Term]) -> Term | None:
    return next((term for term in terms if isinstance(term, STATIC)), None)


def _parts(
    process: Term, definitions: Definitions, budget: Budget
) -> tuple[dict[Term, list[Term]], Term | None]:
    """Each part of the process, through its names, with the parts right below it."""
    parts: dict[Term, list[Term]] = {}
    calls: list[Constant] = []
    for term in reachable([process], parts.__getitem__):
        budget.tick()
        if isinstance(term, Constant) and term.arguments:
            calls.append(term)
            if len(calls) > MOST_CALLS:
                return parts, next(call for call in calls if call.name == term.name)
        if isinstance(term, Constant | Rec | Input):
            parts[term] = [definitions.unfold(term)]
        else:
            parts[term] = subterms(term)
    return parts, None
