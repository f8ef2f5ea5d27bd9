"""Proof by induction, for the facts that Z3 cannot find by itself.

    for all values: (P wherever 0 <= M' < M) ⇒ P
    ────────────────────────────────────────────
                  for all values: P

M is the term that the induction is on. The hypothesis holds for all values of the other variables.
Where M <= 0 it says nothing, so that is the base case.
"""

from collections.abc import Iterator

from while_lang.solver.matching import Lemma
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import Num, Op, Sort, Term, Var, conj, hypotheses, implies, op, plus


def prove_by_induction(statement: Term, measure: Term, solver: Solver, most: Effort) -> str | None:
    """None if the statement is proved; otherwise the case that was not."""
    stuck: list[str] = []
    for effort in [effort for effort in Effort if Effort.QUICK <= effort <= most]:
        stuck = []
        for one in _measures(statement, measure):
            if (case := _attempt(statement, one, solver, effort)) is None:
                return None
            stuck.append(case)
    return stuck[0]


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


def _attempt(statement: Term, measure: Term, solver: Solver, effort: Effort) -> str | None:
    if not solver.proves(implies(op("<=", measure, 0), statement), effort):
        return "base case"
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
    return None if inner.proves(step, effort) else "step"
