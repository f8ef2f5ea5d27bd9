"""Polynomials that a number always divides, as 2 does `n * (n + 1)`."""

from collections.abc import Iterator
from itertools import product

from while_lang.semantics.evaluator import Evaluator
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Num, Op, Term, Var, fits, is_product, op, subterms

_MOST_RESIDUES = 1_000


def exact_divisions(formula: Term, evaluator: Evaluator) -> Iterator[Term]:
    """The facts `p = c * (p / c)` for the divisions in a formula that leave no remainder."""
    for part in subterms(formula, under_binders=False):
        match part:
            case Op("/" | "%", (dividend, Num(divisor))) if divisor > 1:
                if _is_polynomial(dividend) and _always_divides(divisor, dividend, evaluator):
                    yield op("=", op("*", divisor, op("/", dividend, divisor)), dividend)


def _is_polynomial(term: Term) -> bool:
    """Whether it is a small one, of degree two or more."""
    parts = list(subterms(term)) if fits(term, 200) else []
    operations = [part for part in parts if not isinstance(part, Var | Num)]
    plain = all(isinstance(one, Op) and one.op in ("+", "-", "*", "neg") for one in operations)
    return plain and any(map(is_product, operations))


def _always_divides(divisor: int, polynomial: Term, evaluator: Evaluator) -> bool:
    """The remainder depends only on those of the variables, so all cases can be tried."""
    names = [variable.name for variable in free_variables(polynomial)]
    if not names or divisor ** len(names) > _MOST_RESIDUES:
        return False
    divides = op("=", op("%", polynomial, divisor), 0)
    residues = product(range(divisor), repeat=len(names))
    return all(evaluator.truth(divides, dict(zip(names, one, strict=True))) for one in residues)
