"""Trace, maximal-trace and failures inclusion, by one breadth-first search.

A position is a state that a trace leads one process to, with the set of all states that it leads
the other to. A position with a larger set than an earlier one is skipped, since it can only match
more. Where states have finitely many moves, an infinite trace is fixed by its finite beginnings
(König's lemma), so the finite ones decide.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from typing import NamedTuple

from ccs.equivalences.arena import Arena, View
from ccs.equivalences.certificates import Position, States, after_trace, confirm, is_trace_invariant
from ccs.equivalences.classes import Reduce, keeping_divergence, modulo_branching, modulo_strong
from ccs.equivalences.distinguishing import strongly, weakly
from ccs.equivalences.findings import Agreement, Difference, Finding, Observation, Sides
from ccs.equivalences.graphs import Lazy, Moves, by_label, silent_closure
from ccs.equivalences.observers import Observer
from ccs.semantics.lts import SILENT
from ccs.syntax.actions import TAU
from ccs.syntax.formulas import ANY, FF, TT, Box, Diamond, FixedPoint, Formula, Named, only
from prover.base.errors import BadEvidence
from prover.base.limits import Budget


def same_traces(
    arena: Arena,
    sides: Sides,
    weak: bool = False,
    observer: type[Observer] = Observer,
    glance: bool = False,
) -> Finding:
    view = (arena.glance if glance else arena.view)(_reduction(weak, observer))
    search = _Search(view.moves, weak, observer(view.moves), arena.budget)
    if (unmatched := search.first_unmatched(view, sides)) is None:
        confirm(search.is_closed(), "a trace invariant")
        return Agreement("the sets of states that the traces lead to")
    seen = _replayed(arena, unmatched.side, unmatched.trace(), weak, observer(arena.moves))
    return Difference(unmatched.side, lambda _: _formula(seen, weak), seen)


def _reduction(weak: bool, observer: type[Observer]) -> Reduce:
    if not weak:
        return modulo_strong
    return modulo_branching if observer is Observer else keeping_divergence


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
    def __init__(self, moves: Moves, weak: bool, observer: Observer, budget: Budget) -> None:
        self._moves = moves
        self._weak = weak
        self._observer = observer
        self._budget = budget
        self._positions: set[Position] = set()
        # For each state its sets, filed by their least member, which a larger set must contain.
        self._sets: dict[int, dict[int, list[States]]] = defaultdict(dict)
        self._steps = Lazy(lambda states: by_label(m for state in states for m in moves[state]))
        self._after = Lazy(lambda step: self._closed(self._steps[step[0]].get(step[1], ())))
        self._shared: dict[States, States] = {}
        self._least: Lazy[States, int] = Lazy(min)

    def first_unmatched(self, view: View, sides: Sides) -> _Visit | None:
        """The end of a shortest trace that shows a difference."""
        roots = view.roots
        waiting = deque(
            _Visit(side, roots[side], self._closed([roots[1 - side]])) for side in sides
        )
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
                    waiting.appendleft(visit._replace(state=target))
                else:
                    waiting.append(_Visit(side, target, self._after[others, label], label, visit))
        return None

    def is_closed(self) -> bool:
        def after(others: States, label: int) -> States:
            return others if self._weak and label == SILENT else self._after[others, label]

        is_matched = self._observer.is_matched
        return is_trace_invariant(self._positions, self._moves, after, is_matched, self._smaller)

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
