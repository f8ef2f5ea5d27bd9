"""Multiplying out products of sums, by sympy. It sees only trees that are built here."""

from typing import Any

from while_lang.algebra.linear import ONE, Sum, monomial, summands
from while_lang.syntax.terms import Num, Op, Term

_HIGHEST_DEGREE = 6
_MOST_FACTORS = 8


def multiplied_out(total: Sum) -> Sum:
    """The sum with no product of sums left in it. sympy is loaded only if there is one."""
    atoms: dict[Term, None] = {}
    degree = max((_degree(part, atoms) for part in total), default=0)
    has_brackets = any(_multiplies_a_sum(part) for part in total)
    if not has_brackets or degree > _HIGHEST_DEGREE or not 0 < len(atoms) <= _MOST_FACTORS:
        return total
    from sympy import ZZ, ring

    polynomials, *generators = ring([f"x{index}" for index in range(len(atoms))], ZZ)
    symbols = {ONE: polynomials.one, **dict(zip(atoms, generators, strict=True))}
    terms = _polynomial(total, symbols).terms()
    return {monomial(list(atoms), powers): int(factor) for powers, factor in terms}


def _factors(part: Term) -> list[Term]:
    """What a product or a small power multiplies; nothing for any other term."""
    match part:
        case Op("*", factors):
            return list(factors)
        case Op("^", (base, Num(exponent))) if 0 < exponent <= _HIGHEST_DEGREE:
            return [base] * exponent
    return []


def _multiplies_a_sum(part: Term) -> bool:
    return any(len(summands(one)) > 1 or _multiplies_a_sum(one) for one in set(_factors(part)))


def _degree(part: Term, atoms: dict[Term, None]) -> int:
    """The degree of a summand, whose atoms are added to `atoms`."""
    factors = _factors(part)
    if not factors and part != ONE:
        atoms[part] = None
        return 1
    highest = {
        one: max((_degree(inner, atoms) for inner in summands(one)), default=0)
        for one in dict.fromkeys(factors)
    }
    return sum(highest[one] for one in factors)


def _polynomial(total: Sum, symbols: dict[Term, Any]) -> Any:
    result = symbols[ONE] * 0
    for part, factor in total.items():
        product = symbols.get(part, symbols[ONE]) * factor
        for one in _factors(part):
            product *= _polynomial(summands(one), symbols)
        result += product
    return result
