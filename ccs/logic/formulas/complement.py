"""Negation is not needed: every formula F has a complement Fᶜ that is written without it."""

from ccs.deep import Deep, each, run
from ccs.logic.formulas.fixed_points import (
    FreeVariables,
    System,
    spelt_out,
    subformulas,
    variable,
    with_subformulas,
)
from ccs.logic.formulas.nesting import written_out
from ccs.syntax.formulas import (
    ANY,
    And,
    Box,
    Diamond,
    FixedPoint,
    Formula,
    Implies,
    Not,
    Or,
    Temporal,
    Truth,
    Until,
)
from ccs.syntax.words import fresh_name
from prover.base.limits import Budget
from prover.base.results import Result, shown

_DUAL = {"min": "max", "max": "min", "AG": "EF", "EF": "AG", "AF": "EG", "EG": "AF"}


def complement(formula: Formula) -> Formula:
    """Fᶜ, which a state satisfies just when it does not satisfy F. F is closed and monotone."""
    return without_negation(Not(formula))


def without_negation(formula: Formula) -> Formula:
    return run(_Rewriter().positive(formula, False))


def show_complement(formula: Formula, budget: Budget) -> Result:
    text = str(written_out(complement(formula), budget))
    return shown(text, formula=text)


class _Rewriter:
    def __init__(self) -> None:
        self._known: dict[tuple[Formula, bool], Formula] = {}
        self._free = FreeVariables()

    def positive(self, formula: Formula, negated: bool) -> Deep[Formula]:
        if (formula, negated) not in self._known:
            self._known[formula, negated] = yield self._rewritten(formula, negated)
        return self._known[formula, negated]

    def _rewritten(self, formula: Formula, negated: bool) -> Deep[Formula]:
        if isinstance(formula, Not):
            return (yield from self.positive(formula.body, not negated))
        if isinstance(formula, Implies):
            return (yield from self.positive(spelt_out(formula), negated))
        parts = yield each([self.positive(part, negated) for part in subformulas(formula)])
        formula = with_subformulas(formula, parts)
        return self._dual(formula) if negated else formula

    def _dual(self, formula: Formula) -> Formula:
        """The opposite operator, over parts that have been complemented already."""
        match formula:
            case Truth(value):
                return Truth(not value)
            case And(parts):
                return Or(parts)
            case Or(parts):
                return And(parts)
            case Diamond(actions, body, weak):
                return Box(actions, body, weak)
            case Box(actions, body, weak):
                return Diamond(actions, body, weak)
            case FixedPoint(kind, name, body):
                return FixedPoint(_DUAL[kind], name, body)
            case System(kind, names, bodies):
                return System(_DUAL[kind], names, bodies)
            case Temporal(operator, body):
                return Temporal(_DUAL[operator], body)
            case Until("A", not_before, not_goal):
                gives_up = Until("E", not_goal, And((not_before, not_goal)))
                return Or((gives_up, Temporal("EG", not_goal)))
            case Until("E", not_before, not_goal):
                name = fresh_name("X", self._free.of(formula))
                go_on = Or((not_before, Box(ANY, variable(name), False)))
                return FixedPoint("max", name, And((not_goal, go_on)))
        # A variable changes sides with its binder, and a solution with its system.
        return formula
