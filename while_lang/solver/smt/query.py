"""One question to Z3, and the model that it may answer with."""

import re
from collections.abc import Iterable, Sequence

from prover.base.errors import BadEvidence
from prover.base.limits import Budget
from while_lang.semantics.values import Array, State
from while_lang.solver.smt.encoding import Encoding
from while_lang.solver.smt.z3_process import Expression, ask, bounded, s_expressions
from while_lang.syntax.terms import Op, Sort, Term, Var, op, subterms

_MALFORMED = re.compile(r"(?i)unknown (constant|sort|function)|sort mismatch|incompatible")
_FAR_AWAY = 1_000_003  # an index at which an array has its default
_WIDEST_WINDOW = 130
_LONGEST_NUMERAL = 4_000
_SHARE_OF_TIME = 0.25  # the most that one query gets, where Z3 forgets to count its work


class Query:
    """Are the formulas satisfiable? The model can be read until the next query is run."""

    def __init__(self, formulas: Sequence[Term], budget: Budget, native_division: bool) -> None:
        self._formulas = formulas
        self._budget = budget
        self._encoding = Encoding(native_division, sharing=True)
        assertions = [f"(assert {self._encoding.term(formula)})" for formula in formulas]
        self.text = "\n".join([self._encoding.declarations(), *assertions])
        self._encoding.sharing = False

    def run(self, tactic: str, work: int) -> str:
        """`sat`, `unsat` or `unknown`. Work is counted by Z3, the same on every machine."""
        check = f"(check-sat-using {tactic})"
        reply = bounded(f"(reset) {self.text}", check, "", work, self._budget, _SHARE_OF_TIME)
        if _MALFORMED.search(reply):
            raise BadEvidence(f"Z3 rejected our encoding: {reply[:200]}")
        return reply.strip() if reply.strip() in ("sat", "unsat") else "unknown"

    def values(self, terms: Iterable[Term]) -> list[int | None]:
        """The model's value for each number or condition; None where Z3 gives no plain one."""
        asked = [f"(eval {self._encoding.term(term)} :completion true)" for term in terms]
        replies = s_expressions(ask("\n".join(asked), self._budget, 2 + len(asked) / 1000))
        return list(map(number_in, replies)) if len(replies) == len(asked) else [None] * len(asked)

    def state(self, variables: Sequence[Var]) -> State:
        """The model as a state. Arrays are read around the indices that may matter."""
        used = [variable for variable in variables if variable in self._encoding.variables]
        numbers = [variable for variable in used if variable.sort is Sort.INT]
        state: State = {one.name: Array() if one.sort is Sort.ARRAY else 0 for one in variables}
        values = [value or 0 for value in self.values(numbers)]
        state.update(zip([number.name for number in numbers], values, strict=True))
        arrays = [variable for variable in used if variable.sort is Sort.ARRAY]
        window = self._window(values) if arrays else []
        for array in arrays:
            *read, default = self.values([op("select", array, at) for at in [*window, _FAR_AWAY]])
            entries = {at: value or 0 for at, value in zip(window, read, strict=True)}
            state[array.name] = Array(entries, default or 0)
        return state

    def _window(self, numbers: list[int]) -> list[int]:
        parts = subterms(*self._formulas, under_binders=False)
        indices = [p.args[1] for p in parts if isinstance(p, Op) and p.op in ("select", "store")]
        indices = list(dict.fromkeys(indices))
        marked = [value for value in self.values(indices) if value is not None] + numbers[:50]
        near = [value for value in marked if abs(value) < _WIDEST_WINDOW]
        around = {value + offset for value in marked for offset in (-1, 0, 1)}
        return sorted(around.union(range(min([0, *near]) - 1, max([0, *near]) + 2)))


def number_in(reply: Expression) -> int | None:
    match reply:
        case ["-", inner] if (value := number_in(inner)) is not None:
            return -value
        case str() if reply.isdigit() and len(reply) <= _LONGEST_NUMERAL:
            return int(reply)
        case "true" | "false":
            return reply == "true"
    return None
