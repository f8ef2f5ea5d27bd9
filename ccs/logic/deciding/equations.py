"""A formula as numbered equations with no negation and no abbreviation: the rules of a game.

The verifier chooses at `or` and `<K>`, the refuter at `and` and `[K]`. Who cannot move loses.
A play that never ends goes to the verifier if the outermost fixed point that it passes again and
again is a `max`. Priorities say so in numbers: the highest one that recurs is even.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from ccs.deep import Deep, each, run
from ccs.graphs import components, is_cycle
from ccs.logic.formulas.fixed_points import FreeVariables, Solution, System, spelt_out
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

VERIFIER, REFUTER = 0, 1

_Binders = Mapping[str, int]  # the equation of each variable in scope


@dataclass(slots=True, eq=False)
class Equation:
    """It stands for `formula` or, if `negated`, for its opposite."""

    formula: Formula
    negated: bool
    chooser: int = VERIFIER
    actions: ActionSet | None = None  # None: the play stays in its state
    children: tuple[int, ...] = ()
    priority: int = 0
    block: int = 0
    after: int | None = None  # of a weak modality: the equation of its body


class Equations:
    def __init__(self, formula: Formula) -> None:
        """The formula is closed and monotone."""
        self.nodes: list[Equation] = []
        self._free = FreeVariables()
        self._built: dict[tuple[object, ...], int] = {}
        self._systems: dict[tuple[object, ...], _Binders] = {}
        self._depths: dict[int, int] = {}  # of fixed points: even for max, and odd for min
        self.root = run(self._equation(formula, False, {}))
        self.blocks = list(components(range(len(self.nodes)), lambda n: self.nodes[n].children))
        for index, block in enumerate(self.blocks):
            self._prioritise(index, block)

    def is_cyclic(self, block: int) -> bool:
        return is_cycle(self.blocks[block], lambda number: self.nodes[number].children)

    def _equation(self, formula: Formula, negated: bool, binders: _Binders) -> Deep[int]:
        if isinstance(formula, Named):
            return binders[formula.name]
        if isinstance(formula, Not):
            return int((yield self._equation(formula.body, not negated, binders)))
        if isinstance(formula, Solution):
            return (yield from self._system(formula.system, negated, binders))[formula.variable]
        key = self._key(formula, negated, binders)
        if key not in self._built:
            number = self._built[key] = self._new(formula, negated)
            yield self._fill(number, spelt_out(formula), binders)
            if isinstance(formula, Diamond | Box) and formula.weak:
                self.nodes[number].after = yield self._equation(formula.body, negated, binders)
        return self._built[key]

    def _fill(self, number: int, formula: Formula, binders: _Binders) -> Deep[None]:
        node = self.nodes[number]
        parts: tuple[Formula, ...] = ()
        match formula:
            case And(parts) | Or(parts):
                pass
            case Diamond(actions, body) | Box(actions, body):
                node.actions, parts = actions, (body,)
            case FixedPoint(kind, name, body):
                self._depths[number] = self._depth(formula, kind, node.negated, binders)
                binders, parts = {**binders, name: number}, (body,)
        conjunctive = isinstance(formula, And | Box) or formula is Truth(True)
        node.chooser = REFUTER if conjunctive != node.negated else VERIFIER
        node.children = yield each([self._equation(p, node.negated, binders) for p in parts])

    def _system(self, system: System, negated: bool, outer: _Binders) -> Deep[_Binders]:
        key = self._key(system, negated, outer)
        if key not in self._systems:
            own = {name: self._new(Solution(system, name), negated) for name in system.variables}
            binders = self._systems[key] = {**outer, **own}
            depth = self._depth(system, system.kind, negated, outer)
            self._depths |= dict.fromkeys(own.values(), depth)
            for number, body in zip(own.values(), system.bodies, strict=True):
                self.nodes[number].children = ((yield self._equation(body, negated, binders)),)
        return self._systems[key]

    def _key(self, formula: Formula, negated: bool, binders: _Binders) -> tuple[object, ...]:
        """Two occurrences of a formula share their equation if their variables mean the same."""
        return formula, negated, *(binders[name] for name in sorted(self._free.of(formula)))

    def _new(self, formula: Formula, negated: bool) -> int:
        self.nodes.append(Equation(formula, negated))
        return len(self.nodes) - 1

    def _depth(self, formula: Formula, kind: str, negated: bool, binders: _Binders) -> int:
        """How often min and max alternate on the way in to a fixed point, from those it uses."""
        outer = max((self._depths[binders[name]] for name in self._free.of(formula)), default=0)
        is_least = (kind == "min") != negated
        return outer if outer % 2 == is_least else outer + 1

    def _prioritise(self, index: int, block: list[int]) -> None:
        """The outermost fixed point is the highest, and what is no fixed point is lowest."""
        deepest = max(self._depths.get(number, 0) for number in block)
        for number in block:
            self.nodes[number].block = index
            self.nodes[number].priority = deepest + deepest % 2 - self._depths.get(number, deepest)
