"""Splitting a formula into simpler ones, of which one has a model if it has.

Z3 is weak at products of unknowns. It does much better one path of the program at a time, with
the assignments substituted in, since both sides of an equation are then plain polynomials.
"""

from while_lang.solver.rewriting.preparation import expanded
from while_lang.solver.smt.encoding import is_opaque
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import (
    FALSE,
    TRUE,
    Op,
    Term,
    Var,
    conj,
    conjuncts,
    fits,
    is_product,
    negation,
    replaced,
    subterms,
)

_MOST_CASES = 8
_LARGEST_FORMULA = 700  # nodes
_LARGEST_VALUE = 60


def is_worth_splitting(formula: Term) -> bool:
    is_hard = (is_opaque(part) or is_product(part) for part in subterms(formula))
    return fits(formula, _LARGEST_FORMULA) and any(is_hard)


def cases_of(formula: Term) -> list[Term]:
    cases = [conj(*asserted(formula))]
    for _ in range(_MOST_CASES - 1):
        tests = [(case, test) for case in cases if (test := _last_test(case)) is not None]
        if not tests:
            break
        case, test = tests[0]
        cases.remove(case)
        cases.append(conj(test, expanded(replaced(case, test, TRUE))))
        cases.append(conj(negation(test), expanded(replaced(case, test, FALSE))))
    return [_substituted(case) for case in cases]


def asserted(formula: Term) -> list[Term]:
    """The parts of a formula that must all be true."""
    match formula:
        case Op("not", (Op("==>", (premise, conclusion)),)):
            return conjuncts(premise) + asserted(negation(conclusion))
    return conjuncts(formula)


def _last_test(formula: Term) -> Term | None:
    """The test of the last conditional, which in a program is the outermost."""
    parts = subterms(formula, under_binders=False)
    tests = [part.args[0] for part in parts if isinstance(part, Op) and part.op == "if"]
    return tests[-1] if tests else None


def _substituted(formula: Term) -> Term:
    """After each equation `x = e`, which stays, write e for x."""
    values: dict[Var, Term] = {}
    parts = []
    for part in conjuncts(formula):
        parts.append(fact := expanded(substitute(part, values)))
        match fact:
            case Op("=", (Var() as variable, value)) if fits(value, _LARGEST_VALUE):
                if variable not in free_variables(value):
                    values[variable] = value
    return conj(*parts)
