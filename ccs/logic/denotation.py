"""The set of states that a formula denotes, by the textbook: fixed points are found by iteration.

It is slow on deep systems, but it is the definition, and its rounds are what students compute.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ccs.deep import Deep, each, run
from ccs.graphs import reachable
from ccs.logic.formulas.fixed_points import FreeVariables, Solution, System, spelt_out
from ccs.semantics.lts import SILENT, Lts
from ccs.syntax.actions import TAU
from ccs.syntax.formulas import (
    ActionSet,
    And,
    Box,
    Diamond,
    FixedPoint,
    Formula,
    Named,
    Not,
    Or,
    Truth,
)
from prover.base.limits import Budget

States = frozenset[int]
Valuation = Mapping[str, States]


class Iteration(NamedTuple):
    system: System
    rounds: list[Valuation]  # the last two are the same


class Denotation:
    def __init__(self, lts: Lts, budget: Budget) -> None:
        self.all = frozenset(range(lts.states))
        self.iterations: dict[Formula, Iteration] = {}  # of each closed fixed point, inner first
        self._actions = lts.actions
        self._budget = budget
        self._free = FreeVariables()
        self._closed: dict[Formula, States] = {}
        self._incoming: list[list[tuple[int, int]]] = [[] for _ in self.all]
        for source, moves in enumerate(lts.moves):
            for label, target in moves:
                self._incoming[target].append((label, source))

    def of(self, formula: Formula) -> States:
        return run(self._of(formula, {}))

    def _of(self, formula: Formula, valuation: Valuation) -> Deep[States]:
        if formula in self._closed:
            return self._closed[formula]
        self._budget.tick()
        states: States = yield self._by_definition(formula, valuation)
        if not self._free.of(formula):
            self._closed[formula] = states
        return states

    def _by_definition(self, formula: Formula, valuation: Valuation) -> Deep[States]:
        def of(part: Formula) -> Deep[States]:
            return self._of(part, valuation)

        match formula:
            case Truth(value):
                return self.all if value else frozenset()
            case Named(name):
                return valuation[name]
            case Not(body):
                return self.all.difference((yield of(body)))
            case And(parts):
                return self.all.intersection(*(yield each([of(part) for part in parts])))
            case Or(parts):
                return frozenset().union(*(yield each([of(part) for part in parts])))
            case Diamond(actions, body, weak):
                return self._before(actions, (yield of(body)), weak)
            case Box(actions, body, weak):
                return self.all - self._before(actions, self.all - (yield of(body)), weak)
            case Solution(system, name):
                return (yield from self._iterate(system, system, valuation))[name]
        match spelt_out(formula):
            case FixedPoint(kind, name, body):
                system = System(kind, (name,), (body,))
                return (yield from self._iterate(formula, system, valuation))[name]
            case other:
                return (yield from of(other))

    def _iterate(self, formula: Formula, system: System, outer: Valuation) -> Deep[Valuation]:
        """Start from no state (min) or all (max), and apply the bodies until nothing changes."""
        start = self.all if system.kind == "max" else frozenset()
        rounds: list[Valuation] = [dict.fromkeys(system.variables, start)]
        while len(rounds) < 2 or rounds[-1] != rounds[-2]:
            valuation = {**outer, **rounds[-1]}
            values = yield each([self._of(body, valuation) for body in system.bodies])
            rounds.append(dict(zip(system.variables, values, strict=True)))
        if not self._free.of(formula):
            self.iterations[formula] = Iteration(system, rounds)
        return rounds[-1]

    def _before(self, actions: ActionSet, targets: States, weak: bool) -> States:
        """The states with a move by one of the actions into `targets`."""
        if weak:
            targets = self._silently_before(targets)
            staying = targets if TAU in actions else frozenset()
            return self._silently_before(self._before(actions, targets, False) | staying)
        fits = [action in actions for action in self._actions]
        return frozenset(s for t in targets for label, s in self._incoming[t] if fits[label])

    def _silently_before(self, targets: States) -> States:
        def sources(target: int) -> Iterator[int]:
            return (source for label, source in self._incoming[target] if label == SILENT)

        return frozenset(reachable(targets, sources))
