"""Sums of multiples of terms: collecting like terms, and solving a comparison for a variable."""

from collections.abc import Sequence
from functools import reduce
from math import gcd

from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import (
    FALSE,
    Bool,
    Num,
    Op,
    Term,
    Var,
    children,
    op,
    plus,
    size,
    with_children,
)

# Each summand with its coefficient, which is never 0. The constant is the coefficient of ONE.
Sum = dict[Term, int]
ONE = Num(1)

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}
# The signs of `left - right` for which each comparison is true.
_SIGNS = {"<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}, "=": {0}, "!=": {-1, 1}}


def summands(term: Term) -> Sum:
    found: Sum = {}
    pending = [(term, 1)]
    while pending:
        part, factor = pending.pop()
        match part:
            case Num(value):
                found[ONE] = found.get(ONE, 0) + factor * value
            case Op("+" | "-" as sign, (left, right)):
                pending += [(right, factor if sign == "+" else -factor), (left, factor)]
            case Op("neg", (inner,)):
                pending.append((inner, -factor))
            case Op("*", (Num(value), inner)) | Op("*", (inner, Num(value))):
                pending.append((inner, factor * value))
            case _:
                found[part] = found.get(part, 0) + factor
    return {part: factor for part, factor in found.items() if factor}


def difference(left: Term, right: Term) -> Sum:
    return summands(op("-", left, right))


def scaled(total: Sum, factor: int) -> Sum:
    return {part: factor * coefficient for part, coefficient in total.items()}


def written(total: Sum) -> Term:
    """The sum as people write it: what is added, then what is subtracted, then the constant."""
    parts = sorted((part for part in total if part != ONE), key=lambda part: total[part] < 0)
    constant = total.get(ONE, 0)
    result: Term | None = None
    if constant > 0 and all(total[part] < 0 for part in parts):
        result, constant = Num(constant), 0
    for part in parts:
        factor = total[part]
        if result is None:
            result = op("neg", part) if factor == -1 else _multiple(factor, part)
        else:
            result = op("+" if factor > 0 else "-", result, _multiple(abs(factor), part))
    return plus(Num(0) if result is None else result, constant)


def _multiple(factor: int, part: Term) -> Term:
    if isinstance(part, Op) and part.op == "*":
        return op("*", _multiple(factor, part.args[0]), part.args[1])
    return part if factor == 1 else op("*", factor, part)


def compared(relation: str, total: Sum) -> Term:
    """`total relation 0` in lowest terms, with the variables on the side where they are added."""
    constant = total.get(ONE, 0)
    parts = {part: factor for part, factor in total.items() if part != ONE}
    if not parts:
        return Bool((constant > 0) - (constant < 0) in _SIGNS[relation])
    if all(factor < 0 for factor in parts.values()):
        return compared(_MIRRORED[relation], scaled(total, -1))
    divisor = gcd(*parts.values())
    if relation in ("=", "!=") and constant % divisor:
        return Bool(relation == "!=")
    relation, bound = _smallest_bound(relation, -constant, divisor)
    left = {part: factor // divisor for part, factor in parts.items() if factor > 0}
    right = {part: -factor // divisor for part, factor in parts.items() if factor < 0}
    return op(relation, written(left), written({**right, ONE: bound}))


def _smallest_bound(relation: str, bound: int, divisor: int) -> tuple[str, int]:
    """Divide a bound, rounding to integers. `> -1` becomes `>= 0`, and `< 1` becomes `<= 0`."""
    if relation in (">", "<="):
        bound, other, step = bound // divisor, ">=" if relation == ">" else "<", 1
    elif relation in ("<", ">="):
        bound, other, step = -(-bound // divisor), "<=" if relation == "<" else ">", -1
    else:
        return relation, bound // divisor
    return (other, bound + step) if bound + step == 0 else (relation, bound)


def isolated(variable: Var, comparison: Term) -> tuple[int, str, Term] | None:
    """A comparison as `c * variable relation rest`, where c > 0 and `rest` lacks the variable."""
    if not isinstance(comparison, Op) or comparison.op not in _MIRRORED:
        return None
    rest = difference(*comparison.args)
    factor = rest.pop(variable, 0)
    if not factor or variable in free_variables(*rest):
        return None
    if factor < 0:
        return -factor, _MIRRORED[comparison.op], written(rest)
    return factor, comparison.op, written(scaled(rest, -1))


def merged(facts: list[Term]) -> list[Term]:
    """Two comparisons of the same sides as one: `i <= n and i >= n` is `i = n`."""
    kept: dict[object, Term] = {}
    for fact in facts:
        if not isinstance(fact, Op) or fact.op not in _MIRRORED:
            kept[fact] = fact
            continue
        sides = frozenset(fact.args)
        earlier = kept.setdefault(sides, fact)
        if isinstance(earlier, Op) and earlier is not fact:
            relation = fact.op if fact.args == earlier.args else _MIRRORED[fact.op]
            both = _SIGNS[earlier.op] & _SIGNS[relation]
            names = [name for name, signs in _SIGNS.items() if signs == both]
            kept[sides] = Op(names[0], earlier.args) if names else FALSE
    return list(kept.values())


def collected(term: Term) -> Term:
    return written(summands(term))


def collected_inside(term: Term) -> Term:
    """The term with `i + 1 - 1` and the like worked out, wherever they are."""
    rebuilt = with_children(term, [collected_inside(child) for child in children(term)])
    is_sum = isinstance(rebuilt, Op) and rebuilt.op in ("+", "-")
    return min(rebuilt, collected(rebuilt), key=size) if is_sum else rebuilt


def monomial(atoms: Sequence[Term], powers: tuple[int, ...]) -> Term:
    factors = [
        atom if power == 1 else op("^", atom, power)
        for atom, power in zip(atoms, powers, strict=True)
        if power
    ]
    return reduce(lambda left, right: op("*", left, right), factors) if factors else ONE
