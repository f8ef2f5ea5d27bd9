"""An array whose neighbours are in order has all its pairs in order.

    forall k in lo..hi: a[k] <= a[k + 1]
    is  forall p in lo..hi: forall q in p+1..hi+1: a[p] <= a[q]

Z3 cannot find this, since it takes induction; yet binary search rests on it.
"""

from while_lang.semantics.ranges import implied_bounds
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import ORDERS, Binder, Num, Op, Term, Var, conjuncts, op, plus

_EARLY, _LATE = Var("#early"), Var("#late")


def as_all_pairs(claim: Binder) -> Binder:
    """The claim about all pairs that says the same, if this one is about neighbours."""
    match _range_and_body(claim):
        case (low, high), Op(order, (Op("select", (array, i)), Op("select", (other, j)))):
            first, second = _offset(i, claim.var), _offset(j, claim.var)
            if first is None or second is None or abs(first - second) != 1 or order not in ORDERS:
                return claim
            if array != other or claim.var in free_variables(array):
                return claim
            sides = [op("select", array, _EARLY), op("select", array, _LATE)][:: second - first]
            start, end = plus(low, min(first, second)), plus(high, max(first, second))
            inner = Binder("forall", _LATE, (plus(_EARLY, 1), end), op(order, *sides))
            return Binder("forall", _EARLY, (start, end), inner)
    return claim


def _range_and_body(claim: Binder) -> tuple[tuple[Term, Term] | None, Term]:
    match claim:
        case Binder("forall", _, None, Op("==>", (premise, body))) if len(conjuncts(premise)) == 2:
            if all(isinstance(part, Op) and part.op in ORDERS for part in conjuncts(premise)):
                return implied_bounds(claim), body
    return claim.bounds if claim.kind == "forall" else None, claim.body


def _offset(index: Term, variable: Var) -> int | None:
    match index:
        case Op("+" | "-" as sign, (base, Num(amount))) if base == variable:
            return amount if sign == "+" else -amount
    return 0 if index == variable else None
