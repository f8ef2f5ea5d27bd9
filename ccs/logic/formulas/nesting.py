"""An expanded formula as one that can be typed: each system becomes nested fixed points (Bekić)."""

from collections.abc import Mapping

from ccs.deep import Deep, each, run
from ccs.logic.formulas.fixed_points import Solution, System, subformulas, with_subformulas
from ccs.syntax.formulas import FixedPoint, Formula, Named
from prover.base.errors import LimitReached
from prover.base.limits import Budget

_MOST_OPERATORS = 100_000


def written_out(formula: Formula, budget: Budget) -> Formula:
    size = 0

    def nested(part: Formula, unbound: Mapping[str, System]) -> Deep[Formula]:
        """`unbound` holds the variables of systems that have no binder above this part yet."""
        nonlocal size
        size += 1
        budget.tick()
        if size > _MOST_OPERATORS:
            message = f"written out, the formula has more than {_MOST_OPERATORS:,} operators"
            raise LimitReached(message, "Use `not` in front of it.")
        match part:
            case Solution(system, name):
                unbound = {**unbound, **dict.fromkeys(system.variables, system)}
            case Named(name) if name in unbound:
                system = unbound[name]
            case _:
                inner = yield each([nested(one, unbound) for one in subformulas(part)])
                return with_subformulas(part, inner)
        others = {other: its for other, its in unbound.items() if other != name}
        body = yield nested(system.bodies[system.variables.index(name)], others)
        return FixedPoint(system.kind, name, body)

    return run(nested(formula, {}))
