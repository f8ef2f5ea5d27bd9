"""Who makes a move: one component of a system, or the two that synchronise."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ccs.semantics.linking import PRIVATE, without_link
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action, renamed
from ccs.syntax.terms import STATIC, Link, Par, Prefix, Relabel, Restrict, Sum, Term, subterms


class Actor(NamedTuple):
    place: int  # among the components, from 1, left to right
    component: Term
    action: Action


_Step = tuple[int, Action, Term]  # a part of a composition, by position, and its move


class Actors:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._counts: dict[Term, int] = {}

    def components(self, term: Term) -> int:
        """How many sequential components run in a term."""
        state = self._rules.definitions.identity(term)
        if state not in self._counts:
            parts = subterms(state) if isinstance(state, STATIC) else []
            self._counts[state] = sum([self.components(part) for part in parts]) or 1
        return self._counts[state]

    def of(self, term: Term, action: Action, after: Term) -> list[Actor]:
        """The components behind the move  term -action-> after."""
        inner = self._within(term, action, after)
        is_half_of_link = isinstance(term, Relabel) and term.renaming[0][0] == PRIVATE
        if len(inner) == 1 and not is_half_of_link and self.components(term) == 1:
            return [Actor(1, term, action)]  # under its own name, with its relabelling applied
        return inner

    def _within(self, term: Term, action: Action, after: Term) -> list[Actor]:
        moves = self._rules.moves
        match term, after:
            case Prefix(), _:
                return [Actor(1, term, action)]
            case Sum(parts), _:
                return self.of(next(p for p in parts if (action, after) in moves(p)), action, after)
            case Restrict(body), Restrict(moved):
                return self.of(body, action, moved)
            case Relabel(body, renaming), Relabel(moved):
                own = (a for a, t in moves(body) if t is moved and renamed(a, renaming) == action)
                return self.of(body, next(own), moved)
            case Link() as link, Link() as moved:
                return self.of(without_link(link), action, without_link(moved))
            case Par(parts), Par() as whole:
                return [
                    actor._replace(place=actor.place + sum(map(self.components, parts[:i])))
                    for i, own, moved in next(self._ways(parts, action, whole))
                    for actor in self.of(parts[i], own, moved)
                ]
        return self.of(self._rules.definitions.unfold(term), action, after)

    def _ways(self, parts: Sequence[Term], action: Action, after: Par) -> Iterator[list[_Step]]:
        """The moves of one part, or of two, that make up a move of their composition."""
        # The first part may have split into several, so the others are counted from the right.
        split = len(after.parts) - len(parts) + 1
        now = (Par.of(after.parts[:split]), *after.parts[split:])
        changed = {i for i, part in enumerate(parts) if part is not now[i]}
        moves = [(i, *move) for i, part in enumerate(parts) for move in self._rules.moves(part)]
        steps = [(i, own, moved) for i, own, moved in moves if moved is now[i]]
        yield from ([step] for step in steps if step[1] == action and changed <= {step[0]})
        for one, two in combinations(steps, 2):
            if one[0] != two[0] and one[1] == two[1].complement() and changed <= {one[0], two[0]}:
                yield [one, two]
