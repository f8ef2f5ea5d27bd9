"""Sums of polynomials, and products of consecutive numbers, without the binder."""

from itertools import pairwise
from math import factorial

from while_lang.solver.theories.folds import bounds_of
from while_lang.syntax.substitution import free_variables, instance
from while_lang.syntax.terms import TRUE, Binder, Num, Op, Term, Var, implies, op, plus, within

_HIGHEST_DEGREE = 5


def closed_form(fold: Binder) -> Term:
    """A fact that gives the value of the fold; `true` if it is of neither kind."""
    low, high = bounds_of(fold)
    if fold.kind == "product" and fold.body == fold.var:
        fact = op("=", op("*", op("!", plus(low, -1)), fold), op("!", high))
        return implies(within(low, (Num(1), plus(high, 1))), fact)
    degree = _degree(fold.body, fold.var)
    if fold.kind == "sum" and degree <= _HIGHEST_DEGREE:
        return implies(op("<=", low, plus(high, 1)), _newton(fold, degree))
    return TRUE


def _newton(fold: Binder, degree: int) -> Term:
    """n terms of a polynomial p add up to the sum over j of (n choose j + 1) Δ^j p(low)."""
    low, high = bounds_of(fold)
    scale = factorial(degree + 1)
    differences = [instance(fold, plus(low, step)) for step in range(degree + 1)]
    falling: Term = Num(1)
    total: Term = Num(0)
    for j in range(degree + 1):
        falling = op("*", falling, plus(op("-", high, low), 1 - j))
        total = op("+", total, op("*", op("*", scale // factorial(j + 1), differences[0]), falling))
        differences = [op("-", late, early) for early, late in pairwise(differences)]
    return op("=", op("*", scale, fold), total)


def _degree(term: Term, variable: Var) -> int:
    """A bound on the term's degree as a polynomial in the variable; too high if it is none."""
    match term:
        case Op("+" | "-" | "neg" | "*" as name, args):
            degrees = [_degree(arg, variable) for arg in args]
            return sum(degrees) if name == "*" else max(degrees)
    if term == variable:
        return 1
    return _HIGHEST_DEGREE + 1 if variable in free_variables(term) else 0
