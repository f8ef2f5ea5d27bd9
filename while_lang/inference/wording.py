"""Writing facts as a person would."""

from collections.abc import Sequence
from math import gcd

from while_lang.algebra.linear import ONE, Sum, scaled, written
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Num, Op, Term, Var, conj, op, size, subterms

_FLIPPED = {">=": "<=", ">": "<"}


def equation(subject: Term, total: Sum) -> Term:
    """`total = 0`, solved for the subject; or for a variable, if the subject is not one."""
    divisor = gcd(*total.values())
    total = {part: factor // divisor for part, factor in total.items() if factor}
    if not isinstance(subject, Var):
        lone = [part for part in total if isinstance(part, Var) and _occurs_once(part, total)]
        subject = lone[-1] if lone else subject
    total = scaled(total, -1) if total[subject] > 0 else total
    rest = sorted((part for part in total if part != subject), key=_prominence, reverse=True)
    left, right = {subject: -total[subject]}, {part: total[part] for part in rest}
    minus = [part for part in rest if total[part] < 0 and part != ONE]
    others = [part for part in rest if part not in minus and part != ONE]
    is_apart = not {*free_variables(*minus)} & {*free_variables(*others)} or len(others) == 1
    if not others or (is_apart and len(minus) <= 2 and _prominence(others[0]) <= 2):
        left |= {part: -right.pop(part) for part in minus}
    return op("=", written(left), written(right))


def _occurs_once(variable: Var, total: Sum) -> bool:
    return sum(variable in subterms(part) for part in total) == 1


def _prominence(part: Term) -> int:
    """Higher powers are written first."""
    match part:
        case Op("^", (_, Num(exponent))):
            return exponent
        case Op("*", factors):
            return sum(map(_prominence, factors))
    return int(part != ONE)


def ugliness(fact: Term) -> int:
    """Of two facts that would do, the one with fewer symbols and smaller numbers is shown."""
    parts = list(subterms(fact))
    odd = sum(isinstance(part, Var) and part.name.startswith("old(") for part in parts)
    odd += sum(isinstance(part, Op) and part.op in ("==>", "or", "%") for part in parts)
    if isinstance(fact, Op) and fact.op == "=":
        return size(fact) + 3 * odd - 2 - isinstance(fact.args[0], Var)
    return size(fact) + 3 * odd


def invariant_of(facts: Sequence[Term]) -> Term:
    """The conjunction: equalities first, then ranges such as `0 <= i <= n`, then the rest."""
    ordered = sorted(facts, key=_rank)
    for fact in list(ordered):
        match fact:
            case Op(">=" | ">" as relation, (Var() as variable, low)):
                upper = next((other for other in ordered if _bounds_above(other, variable)), None)
                if upper is not None:
                    ordered.remove(fact)
                    ordered.insert(ordered.index(upper), op(_FLIPPED[relation], low, variable))
    return conj(*ordered)


def _bounds_above(fact: Term, variable: Var) -> bool:
    return isinstance(fact, Op) and fact.op in ("<=", "<") and fact.args[0] == variable


def _rank(fact: Term) -> int:
    if not isinstance(fact, Op):
        return 3
    return 0 if fact.op == "=" else 1 if fact.op in ("<=", "<", ">=", ">", "!=") else 2
