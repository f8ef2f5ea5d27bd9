"""Proof by induction, for the facts that Z3 cannot find by itself.

    for all values: (P wherever 0 <= M' < M) ⇒ P
    ────────────────────────────────────────────
                  for all values: P

M is the term that the induction is on. The hypothesis holds for all values of the other variables.
Where M <= 0 it says nothing, so that is the base case.
"""

from collections.abc import Iterator

from while_lang.solver.theories.matching import Lemma
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import Num, Op, Sort, Term, Var, conj, hypotheses, implies, op, plus


class Induction:
    def __init__(self, statement: Term, measure: Term, solver: Solver) -> None:
        self._ways = [_cases(statement, one, solver) for one in _measures(statement, measure)]

    def open_case(self, most: Effort) -> str | None:
        """None if the statement is proved; otherwise the name of a case that was not."""
        names: list[str | None] = []
        for effort in [effort for effort in Effort if effort <= most]:
            names = []
            for cases in self._ways:
                unproved = (name for name, claim, by in cases if not by.proves(claim, effort))
                names.append(next(unproved, None))
                if names[-1] is None:
                    return None
        return names[0]


def _measures(statement: Term, measure: Term) -> Iterator[Term]:
    """For `lo <= n ==> P`, induction on n may also count from lo."""
    yield measure
    for fact in hypotheses(statement):
        match fact:
            case Op("<" | "<=", (low, high)) | Op(">" | ">=", (high, low)):
                if high == measure and low != Num(0):
                    yield op("-", measure, low)
                elif low == measure:
                    yield op("-", high, measure)


def _cases(statement: Term, measure: Term, solver: Solver) -> list[tuple[str, Term, Solver]]:
    """The base case and the step, each with a solver that knows what may be used for it."""
    variables = free_variables(statement, measure)
    others = {one: Var(f"{one.name}@other", one.sort) for one in variables}
    smaller = substitute(measure, others)
    below = conj(op("<=", 0, smaller), op("<", smaller, measure))
    hypothesis = implies(below, substitute(statement, others))
    neighbours = [
        substitute(hypothesis, {others[v]: plus(v, step) if v == moved else v for v in variables})
        for moved in free_variables(measure)
        if moved.sort is Sort.INT
        for step in (-1, -2, 1)
    ]
    step = implies(conj(op(">", measure, 0), *neighbours), statement)
    inner = Solver(solver.budget, [*solver.lemmas, Lemma(hypothesis, fixed=variables)])
    return [("base case", implies(op("<=", measure, 0), statement), solver), ("step", step, inner)]
