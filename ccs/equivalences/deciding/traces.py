"""Trace, maximal-trace and failures inclusion, by one breadth-first search.

A position is a state that a trace leads one process to, with the set of all states that it leads
the other to. A position with a larger set than an earlier one is skipped, since it can only match
more. Where states have finitely many moves, an infinite trace is fixed by its finite beginnings
(König's lemma), so the finite ones decide.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ccs.equivalences.certificates import Position, States, after_trace, confirm, is_trace_invariant
from ccs.equivalences.deciding.arena import Arena, Unexplored, View
from ccs.equivalences.deciding.findings import Agreement, Difference, Finding, Observation, Sides
from ccs.equivalences.deciding.observers import Observer
from ccs.equivalences.explaining.distinguishing import strongly, weakly
from ccs.equivalences.partitions.classes import (
    Reduce,
    keeping_divergence,
    modulo_branching,
    modulo_strong,
)
from ccs.semantics.lts import SILENT
from ccs.semantics.moves import Lazy, by_label, silent_closure
from ccs.syntax.actions import TAU
from ccs.syntax.formulas import ANY, FF, TT, Box, Diamond, FixedPoint, Formula, Named, only
from prover.base.errors import BadEvidence
from prover.base.limits import Budget

_GLANCES = 20  # this search does so much less with each transition than a refinement does


def same_traces(
    arena: Arena,
    sides: Sides,
    weak: bool = False,
    observer: type[Observer] = Observer,
    glance: bool = False,
) -> Finding:
    try:
        return _compared(arena, sides, weak, observer, glance, is_shortest=True)
    except Unexplored:
        # One process may have no end of states behind its τ. Then it can still be followed, if the
        # other one is left out and each τ waits for its turn. A shorter trace may be missed.
        for side in sides if weak and arena.seems_infinite else ():
            with suppress(Unexplored):
                found = _compared(arena, [side], weak, observer, glance, is_shortest=False)
                if isinstance(found, Difference):
                    return found
        raise


def _compared(
    arena: Arena,
    sides: Sides,
    weak: bool,
    observer: type[Observer],
    glance: bool,
    is_shortest: bool,
) -> Finding:
    reduce = _reduction(weak, observer)
    view = arena.glance(reduce, _GLANCES) if glance else arena.view(reduce)
    search = _Search(view, sides, weak, observer(view.moves), arena.budget, is_shortest)
    if (unmatched := search.first_unmatched()) is None:
        confirm(search.is_closed(), "a trace invariant")
        return Agreement("All traces were followed, through {}.")
    seen = _replayed(arena, unmatched.side, unmatched.trace(), weak, observer(arena.moves))
    return Difference(unmatched.side, lambda _: _formula(seen, weak), seen)


def _reduction(weak: bool, observer: type[Observer]) -> Reduce:
    if not weak:
        return modulo_strong
    return keeping_divergence if observer.sees_states() else modulo_branching


class _Visit(NamedTuple):
    side: int
    state: int
    others: States
    label: int = SILENT
    previous: "_Visit | None" = None

    def trace(self) -> list[int]:
        backwards, visit = [], self
        while visit.previous is not None:
            backwards.append(visit.label)
            visit = visit.previous
        return backwards[::-1]


class _Search:
    def __init__(
        self,
        view: View,
        sides: Sides,
        weak: bool,
        observer: Observer,
        budget: Budget,
        is_shortest: bool,
    ) -> None:
        self._moves = view.moves
        self._weak = weak
        self._is_shortest = is_shortest
        self._observer = observer
        self._budget = budget
        self._positions: set[Position] = set()
        # For each state its sets, filed by their least member, which a larger set must contain.
        self._sets: dict[int, dict[int, list[States]]] = defaultdict(dict)
        self._steps = Lazy(self._steps_from)
        self._reached: dict[tuple[States, int], States] = {}
        self._shared: dict[States, States] = {}
        self._least: Lazy[States, int] = Lazy(min)
        self._starts = {s: (view.roots[s], self._closed([view.roots[1 - s]])) for s in sides}

    def first_unmatched(self) -> _Visit | None:
        """The end of a trace that shows a difference: the shortest, if that is asked for."""
        waiting = deque(_Visit(side, *start) for side, start in self._starts.items())
        add_silent = waiting.appendleft if self._is_shortest else waiting.append
        while waiting:
            visit = waiting.popleft()
            side, state, others = visit[:3]
            if state in others or self._smaller(state, others):
                continue
            if not self._observer.is_matched(state, others):
                return visit
            self._add(state, others)
            for label, target in self._moves[state]:
                if self._weak and label == SILENT:
                    add_silent(visit._replace(state=target))
                else:
                    waiting.append(_Visit(side, target, self._after(others, label), label, visit))
                    if not (waiting[-1].others or self._observer.sees_states()):
                        return waiting[-1]  # no need to finish this length, which may never end
        return None

    def is_closed(self) -> bool:
        starts, is_matched = self._starts.values(), self._observer.is_matched
        return is_trace_invariant(
            starts, self._positions, self._moves, self._after, is_matched, self._smaller
        )

    def _steps_from(self, states: States) -> dict[int, list[int]]:
        return by_label(move for state in states for move in self._moves[state])

    def _after(self, states: States, label: int) -> States:
        if self._weak and label == SILENT:
            return states
        if (states, label) not in self._reached:
            self._reached[states, label] = self._closed(self._steps[states].get(label, ()))
        return self._reached[states, label]

    def _closed(self, states: Sequence[int]) -> States:
        """With all that unseen τ leads to. Equal sets are one object, and so quick to compare."""
        closed = frozenset(
            silent_closure(self._moves, states, self._budget) if self._weak else states
        )
        return self._shared.setdefault(closed, closed)

    def _add(self, state: int, others: States) -> None:
        self._budget.report("comparing", len(self._positions), "sets of states")
        self._positions.add((state, others))
        self._sets[state].setdefault(self._least[others], []).append(others)

    def _smaller(self, state: int, others: States) -> States | None:
        """A part of the set that has been met with this state."""
        if (state, others) in self._positions:
            return others
        filed = self._sets[state]
        candidates = (
            part for least in min(filed, others, key=len) for part in filed.get(least, ())
        )
        return next((part for part in candidates if part <= others), None)


def _replayed(
    arena: Arena, side: int, trace: Sequence[int], weak: bool, observer: Observer
) -> Observation:
    """Run the trace on both processes as they were before any reduction."""
    own, other = (
        after_trace(arena.moves, arena.roots[one], trace, weak, arena.budget)
        for one in (side, 1 - side)
    )
    others = frozenset(other)
    for state in own:
        if not observer.is_matched(state, others):
            ending, refusal = observer.contrast(state, others) if others else ("any", [])
            named = arena.lts.actions.__getitem__
            return Observation([*map(named, trace)], state, ending, [*map(named, refusal)])
    raise BadEvidence("a trace does not tell the processes apart")


def _formula(seen: Observation, weak: bool) -> Formula:
    formula: Formula = {
        "any": TT,
        "stuck": Box(ANY, FF, False),
        "refuses": Box(only(TAU, *seen.refusal), FF, False),
        "diverges": FixedPoint("max", "X", Diamond(only(TAU), Named("X", ()), False)),
    }[seen.ending]
    for action in reversed(seen.trace or [TAU] * weak):
        formula = (weakly if weak else strongly)(Diamond, action, [formula])
    return formula
