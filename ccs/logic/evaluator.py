"""Hennessy-Milner logic by its definition. This confirms every distinguishing formula.

It looks only at the states that the formula asks about, so the system may be infinite.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Generic, TypeVar

from ccs.deep import Deep, run
from ccs.graphs import reachable
from ccs.syntax.actions import TAU, Action
from ccs.syntax.formulas import (
    And,
    Box,
    Diamond,
    FixedPoint,
    Formula,
    Implies,
    Named,
    Not,
    Or,
    Temporal,
    Truth,
    Until,
)
from ccs.syntax.nodes import descendants
from prover.base.limits import Budget

State = TypeVar("State", bound=Hashable)


class Evaluator(Generic[State]):
    def __init__(
        self, moves: Callable[[State], Iterable[tuple[Action, State]]], budget: Budget
    ) -> None:
        self._moves = moves
        self._budget = budget
        self._known: dict[tuple[State, Formula], bool] = {}

    def holds(self, state: State, formula: Formula) -> bool:
        """Whether `state ⊨ formula`, for a formula without recursion."""
        return run(self._holds(state, formula))

    def _holds(self, state: State, formula: Formula) -> Deep[bool]:
        if (state, formula) not in self._known:
            self._budget.tick()
            self._known[state, formula] = yield self._by_definition(state, formula)
        return self._known[state, formula]

    def _by_definition(self, state: State, formula: Formula) -> Deep[bool]:
        match formula:
            case Truth(value):
                return value
            case Not(body):
                return not (yield self._holds(state, body))
            case Implies(premise, conclusion):
                return bool((yield self._holds(state, Or((Not(premise), conclusion)))))
            case And(parts) | Or(parts):
                cases = ((state, part) for part in parts)
            case Diamond(_, body) | Box(_, body):
                cases = ((target, body) for _, target in self.successors(state, formula))
            case _:
                raise ValueError("only a formula without recursion can be evaluated locally")
        # One true case settles `or` and <K>; one false case settles `and` and [K].
        settling = isinstance(formula, Or | Diamond)
        for case in cases:
            if (yield self._holds(*case)) == settling:
                return settling
        return not settling

    def successors(self, state: State, modality: Diamond | Box) -> Iterator[tuple[Action, State]]:
        """The moves that a modality ranges over: P -a-> Q, or P =a=> Q if it is weak."""
        if not modality.weak:
            yield from (move for move in self._moves(state) if move[0] in modality.actions)
            return

        def steps(move: tuple[Action, State]) -> Iterator[tuple[Action, State]]:
            """A weak move grows by τ, and by one visible action if it has none so far."""
            self._budget.tick()
            seen, source = move
            for action, target in self._moves(source):
                if action.silent:
                    yield seen, target
                elif seen.silent and action in modality.actions:
                    yield action, target

        yield from (m for m in reachable([(TAU, state)], steps) if m[0] in modality.actions)


def is_recursive(formula: Formula) -> bool:
    recursive = FixedPoint | Temporal | Until | Named
    return any(isinstance(part, recursive) for part in descendants(formula))
