"""Fixed points: systems of them, their variables, and the operators that abbreviate them."""

from collections.abc import Iterable

from ccs.deep import Deep, run
from ccs.syntax.actions import TAU
from ccs.syntax.formulas import (
    ANY,
    FF,
    TT,
    ActionSet,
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
    Until,
    only,
)


class System(Formula):
    """Equations that are solved together, as in `X max= <a>Y; Y max= <b>X`."""

    kind: str
    variables: tuple[str, ...]
    bodies: tuple[Formula, ...]


class Solution(Formula):
    """The value of one variable of a system."""

    system: System
    variable: str


def variable(name: str) -> Named:
    return Named(name, ())


_X = variable("𝑋")  # input is cleaned of such letters, so it captures no variable of the user's
_CAN_MOVE, _STUCK, _SILENT = Diamond(ANY, TT, False), Box(ANY, FF, False), only(TAU)


def spelt_out(formula: Formula) -> Formula:
    """What an abbreviation stands for, one level deep. Any other formula is left alone.

    CTL ranges over maximal paths: those that never end, and those that end in a stuck state.
    """
    some_next, every_next = Diamond(ANY, _X, False), Box(ANY, _X, False)
    match formula:
        case Implies(premise, conclusion):
            return Or((Not(premise), conclusion))
        case Temporal("AG", body):
            return _greatest(And((body, every_next)))
        case Temporal("EF", body):
            return _least(Or((body, some_next)))
        case Temporal("AF", body):
            return _least(Or((body, And((_CAN_MOVE, every_next)))))
        case Temporal("EG", body):
            return _greatest(And((body, Or((_STUCK, some_next)))))
        case Until("E", before, goal):
            return _least(Or((goal, And((before, some_next)))))
        case Until("A", before, goal):
            return _least(Or((goal, And((before, _CAN_MOVE, every_next)))))
        case Diamond(actions, body, True):
            return _least(Or(_weak_cases(Diamond, actions, body)))
        case Box(actions, body, True):
            return _greatest(And(_weak_cases(Box, actions, body)))
    return formula


def _weak_cases(
    modality: type[Diamond | Box], actions: ActionSet, body: Formula
) -> tuple[Formula, ...]:
    """A weak move stops here if τ is in K, makes its visible step now, or starts with τ."""
    stop = (body,) if TAU in actions else ()
    step = (modality(actions, modality(_SILENT, body, True), False),)
    return (*stop, *(() if actions is _SILENT else step), modality(_SILENT, _X, False))


def _least(body: Formula) -> Formula:
    return FixedPoint("min", _X.name, body)


def _greatest(body: Formula) -> Formula:
    return FixedPoint("max", _X.name, body)


def subformulas(formula: Formula) -> list[Formula]:
    return [child for child in formula.children() if isinstance(child, Formula)]


def with_subformulas(formula: Formula, parts: Iterable[Formula]) -> Formula:
    """The same operator over other parts, which are given in the order of `subformulas`."""
    new = dict(zip(subformulas(formula), parts, strict=True))
    return formula.map(lambda child: new.get(child, child))


class FreeVariables:
    """The variables that occur in a formula outside their binders, worked out once for each."""

    def __init__(self) -> None:
        self._known: dict[Formula, frozenset[str]] = {}

    def of(self, formula: Formula) -> frozenset[str]:
        known = self._known.get(formula)
        return run(self._of(formula)) if known is None else known

    def _of(self, formula: Formula) -> Deep[frozenset[str]]:
        if formula not in self._known:
            free = {formula.name} if isinstance(formula, Named) else set()
            for part in subformulas(formula):
                free |= yield self._of(part)
            if isinstance(formula, FixedPoint):
                free.discard(formula.variable)
            elif isinstance(formula, System):
                free.difference_update(formula.variables)
            self._known[formula] = frozenset(free)
        return self._known[formula]
