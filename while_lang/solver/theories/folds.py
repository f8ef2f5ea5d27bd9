"""What Z3 is told about sums and products. The tests try each fact on the evaluator.

Some facts have the form "either the witness is an exception, or ...". The witness is a new
variable, so this says: if there is no exception at all, then ...
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

from while_lang.syntax.substitution import free_variables, instance, substitute
from while_lang.syntax.terms import (
    Binder,
    Num,
    Op,
    Term,
    Var,
    conj,
    disj,
    implies,
    negation,
    op,
    plus,
    subterms,
    within,
)


def bounds_of(fold: Binder) -> tuple[Term, Term]:
    return fold.bounds or (Num(0), Num(-1))


def over(fold: Binder, low: Term, high: Term) -> Binder:
    return replace(fold, bounds=(low, high))


def _unit(fold: Binder) -> Term:
    return Num(int(fold.kind == "product"))


def _length(fold: Binder) -> Term:
    low, high = bounds_of(fold)
    return op("max", 0, plus(op("-", high, low), 1))


def _joined(fold: Binder, left: Term, right: Term) -> Term:
    return op("*" if fold.kind == "product" else "+", left, right)


def unfolding(fold: Binder) -> Term:
    """An empty range gives 0 or 1; any other gives up its last term, or its first."""
    low, high = bounds_of(fold)
    last = _joined(fold, over(fold, low, plus(high, -1)), instance(fold, high))
    first = _joined(fold, instance(fold, low), over(fold, plus(low, 1), high))
    return conj(
        implies(op("<", high, low), op("=", fold, _unit(fold))),
        implies(op("=", high, low), op("=", fold, instance(fold, low))),
        implies(op("<", low, high), conj(op("=", fold, last), op("=", fold, first))),
    )


def written_out(fold: Binder, low: int, high: int) -> Term:
    terms = [instance(fold, Num(index)) for index in range(low, high + 1)]
    total = reduce(lambda left, right: _joined(fold, left, right), terms, _unit(fold))
    return op("=", over(fold, Num(low), Num(high)), total)


def _unless(fold: Binder, witness: Var, is_exception: Term, fact: Term) -> Term:
    return disj(conj(within(witness, fold.bounds), is_exception), fact)


def size_bounds(fold: Binder, first: Var, second: Var) -> Term:
    """Terms of one sign give a total of that sign; a count is at most the size of its range."""
    early, late = instance(fold, first), instance(fold, second)
    if fold.kind == "product":
        positive = _unless(fold, first, op("<", early, 1), op(">=", fold, 1))
        return conj(positive, _unless(fold, second, op("=", late, 0), op("!=", fold, 0)))
    facts = [_unless(fold, first, op("<", early, 0), op(">=", fold, 0))]
    facts.append(_unless(fold, second, op(">", late, 0), op("<=", fold, 0)))
    match fold.body:
        case Op("if", (_, Num(1), Num(0))):
            facts.append(op("<=", fold, _length(fold)))
    return conj(*facts)


def at_point(fold: Binder, point: Term, witness: Var) -> Term:
    """A sum of terms that are not negative is at least each of them; a factor 0 gives 0."""
    term, is_inside = instance(fold, point), within(point, fold.bounds)
    if fold.kind == "product":
        return implies(conj(is_inside, op("=", term, 0)), op("=", fold, 0))
    at_least = implies(is_inside, op(">=", fold, term))
    return _unless(fold, witness, op("<", instance(fold, witness), 0), at_least)


def constant_terms(fold: Binder, witness: Var) -> Term:
    """A sum of equal terms is a multiple of the first."""
    low, high = bounds_of(fold)
    first = instance(fold, low)
    multiple = op("=", fold, op("*", plus(op("-", high, low), 1), first))
    differs = op("!=", instance(fold, witness), first)
    return implies(op("<=", low, high), _unless(fold, witness, differs, multiple))


def one_changed(after: Binder, before: Binder, point: Term, witness: Var) -> Term:
    """Two folds over one range whose terms differ at `point` alone."""
    elsewhere = op("!=", instance(after, witness), instance(before, witness))
    new, old = instance(after, point), instance(before, point)
    exchanged = op("=", _joined(after, after, old), _joined(after, before, new))
    is_inside = within(point, after.bounds)
    fact = conj(implies(is_inside, exchanged), implies(negation(is_inside), op("=", after, before)))
    return _unless(after, witness, conj(op("!=", witness, point), elsewhere), fact)


def _partner(one: Binder, other: Binder, index: Term) -> Term:
    """The index that is as far into the other range."""
    low, start = bounds_of(one)[0], bounds_of(other)[0]
    return index if low == start else op("+", start, op("-", index, low))


def _term_by_term(one: Binder, other: Binder, witness: Var, differs: Term, total: Term) -> Term:
    """If the ranges are equally long, and no term differs from its partner, `one` is `total`."""
    (low, high), (start, end) = bounds_of(one), bounds_of(other)
    same_length = op("=", op("-", high, low), op("-", end, start))
    return implies(same_length, _unless(one, witness, differs, op("=", one, total)))


def alike(one: Binder, other: Binder, witness: Var) -> Term:
    """Two folds of one kind with the same terms in turn are equal."""
    differs = op("!=", instance(one, witness), instance(other, _partner(one, other, witness)))
    return _term_by_term(one, other, witness, differs, other)


def reversal(one: Binder, other: Binder, witness: Var) -> Term:
    """So are two with the same terms in opposite orders."""
    opposite = op("-", bounds_of(other)[1], op("-", witness, bounds_of(one)[0]))
    differs = op("!=", instance(one, witness), instance(other, opposite))
    return _term_by_term(one, other, witness, differs, other)


def horner(one: Binder, other: Binder, fresh: Iterator[Var]) -> Iterator[Term]:
    """Two sums of terms `c * x^n` may be equal. Or all but an end of one is x times the other."""
    low, high = bounds_of(one)
    rests = over(one, plus(low, 1), high), over(one, low, plus(high, -1))
    for part, rise in ((one, 0), (rests[0], 1), (rests[1], 1)):
        witness = next(fresh)
        mine, its = _monomial(part, witness), _monomial(other, _partner(part, other, witness))
        if mine and its:
            (c, x, n), (d, y, m) = mine, its
            fits = conj(op("=", c, d), op("=", x, y), op("=", n, plus(m, rise)), op(">=", m, 0))
            total = op("*", x, other) if rise else other
            yield _term_by_term(part, other, witness, negation(fits), total)


def _monomial(fold: Binder, index: Term) -> tuple[Term, Term, Term] | None:
    """c, x and n, if the term at the index is `c * x^n`, and x is the same in all terms."""
    match fold.body:
        case Op("*", (c, Op("^", (x, n)))) | Op("*", (Op("^", (x, n)), c)):
            if fold.var not in free_variables(x):
                return substitute(c, {fold.var: index}), x, substitute(n, {fold.var: index})
    return None


def added(one: Binder, other: Binder, total: Binder | None, witness: Var) -> Term:
    """Two sums over one range add up term by term: to a third sum, or else to a sum of 1s."""
    (low, high), parts = bounds_of(one), [one, other, total or one]
    same_range = [
        op("=", *pair) for p in parts for pair in zip(bounds_of(p), (low, high), strict=True)
    ]
    term = instance(total, witness) if total else Num(1)
    differs = op("!=", op("+", instance(one, witness), instance(other, witness)), term)
    fact = op("=", op("+", one, other), total or _length(one))
    return implies(conj(*same_range), _unless(one, witness, differs, fact))


def dominated(one: Binder, other: Binder, witness: Var) -> Term:
    """Of two sums over one range, the one with the smaller terms is smaller."""
    (low, high), (start, end) = bounds_of(one), bounds_of(other)
    exceeds = op(">", instance(one, witness), instance(other, witness))
    same_range = conj(op("=", low, start), op("=", high, end))
    return implies(same_range, _unless(one, witness, exceeds, op("<=", one, other)))


def scaled(formula: Term) -> Iterator[Term]:
    """A factor in front of a sum may be taken inside."""
    for part in subterms(formula, under_binders=False):
        match part:
            case Op("*", (Binder("sum") as fold, factor) | (factor, Binder("sum") as fold)):
                index = Var("#index")
                inside = op("*", factor, instance(fold, index))
                yield op("=", part, Binder("sum", index, fold.bounds, inside))


def split(fold: Binder, middle: Term) -> Term:
    """A range may be cut in two, after `middle`."""
    low, high = bounds_of(fold)
    halves = _joined(fold, over(fold, low, middle), over(fold, plus(middle, 1), high))
    return implies(within(middle, (plus(low, -1), high)), op("=", fold, halves))
