"""Who makes a move: one component of a system, or the two that synchronise."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ccs.semantics.growth import structure
from ccs.semantics.linking import PRIVATE, without_link
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action, renamed
from ccs.syntax.terms import STATIC, Link, Par, Prefix, Relabel, Restrict, Sum, Term


class Actor(NamedTuple):
    place: int  # among the components, from 1, left to right
    component: Term
    action: Action


def component_count(rules: Rules, *terms: Term) -> int:
    states = map(rules.definitions.identity, terms)
    return sum(not isinstance(part, STATIC) for state in states for part in structure(state))


def actors(rules: Rules, term: Term, action: Action, after: Term) -> list[Actor]:
    """The components behind the move  term -action-> after."""
    inner = _inner_actors(rules, term, action, after)
    is_ours = isinstance(term, Relabel) and term.renaming[0][0] == PRIVATE
    if len(inner) == 1 and not is_ours and component_count(rules, term) == 1:
        return [Actor(1, term, action)]  # under its own name, and with its relabelling applied
    return inner


def _inner_actors(rules: Rules, term: Term, action: Action, after: Term) -> list[Actor]:
    match term, after:
        case Prefix(), _:
            return [Actor(1, term, action)]
        case Sum(parts), _:
            chosen = next(part for part in parts if (action, after) in rules.moves(part))
            return actors(rules, chosen, action, after)
        case Restrict(body), Restrict(moved):
            return actors(rules, body, action, moved)
        case Relabel(body, renaming), Relabel(moved):
            own = (a for a, t in rules.moves(body) if t is moved and renamed(a, renaming) == action)
            return actors(rules, body, next(own), moved)
        case Link(), Link() as moved:
            return actors(rules, without_link(term), action, without_link(moved))
        case Par(parts), Par() as whole:
            return [
                actor._replace(
                    place=actor.place + sum(component_count(rules, p) for p in parts[:i])
                )
                for i, own, moved in next(_ways(rules, parts, action, whole))
                for actor in actors(rules, parts[i], own, moved)
            ]
    return actors(rules, rules.definitions.unfold(term), action, after)


_Step = tuple[int, Action, Term]


def _ways(
    rules: Rules, parts: tuple[Term, ...], action: Action, after: Par
) -> Iterator[tuple[_Step, ...]]:
    """The moves of one part, or of two, that make up a move of their composition."""
    # The first part may have split into several, so the others are counted from the right.
    split = len(after.parts) - len(parts) + 1
    now = (Par.of(after.parts[:split]), *after.parts[split:])
    changed = {i for i, part in enumerate(parts) if part is not now[i]}
    steps = [(i, a, t) for i, part in enumerate(parts) for a, t in rules.moves(part) if t is now[i]]
    yield from ((step,) for step in steps if step[1] == action and changed <= {step[0]})
    for one, two in combinations(steps, 2):
        if one[0] != two[0] and one[1] == two[1].complement() and changed <= {one[0], two[0]}:
            yield one, two
