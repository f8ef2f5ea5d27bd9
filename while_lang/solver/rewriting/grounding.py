"""Taking the quantifiers out of a formula that is to be satisfied."""

from collections.abc import Iterator, Sequence

from while_lang.solver.rewriting.preparation import expanded
from while_lang.solver.theories.chains import as_all_pairs
from while_lang.syntax.substitution import free_variables, instance
from while_lang.syntax.terms import (
    CONNECTIVES,
    FALSE,
    TRUE,
    Binder,
    Num,
    Op,
    Sort,
    Term,
    Var,
    conj,
    disj,
    has_quantifier,
    implies,
    negation,
    op,
    plus,
    subterms,
    with_children,
    within,
)

_MOST_POINTS = 14


class Grounding:
    """No model of the formula is lost.

    A claim that something exists gets a new variable as its witness. A claim about all values is
    stated for each of the given `points`, and is dropped unless it is to be kept.
    """

    def __init__(self, fresh: Iterator[Var], points: Sequence[Term] = (), keep: bool = True):
        self._fresh = fresh
        self._points = points
        self._keep = keep
        self._room = 3_000  # instances

    def ground(self, term: Term, positive: bool = True) -> Term:
        match term:
            case Binder("forall" | "exists" as kind):
                if (kind == "exists") == positive:
                    witness = Var(next(self._fresh).name, term.var.sort)
                    return self.ground(_at(term, witness), positive)
                return self._for_all(as_all_pairs(term), positive)
            case Op("not", (inner,)):
                return negation(self.ground(inner, not positive))
            case Op("==>", (left, right)):
                return op("==>", self.ground(left, not positive), self.ground(right, positive))
            case Op("<==>", (left, right)) if has_quantifier(term):
                return self.ground(conj(op("==>", left, right), op("==>", right, left)), positive)
            case Op("if", (test, then, otherwise)) if has_quantifier(term):
                cases = conj(op("==>", test, then), op("==>", negation(test), otherwise))
                return self.ground(cases, positive)
            case Op(name, args) if name in CONNECTIVES and name != "<==>":
                return with_children(term, [self.ground(arg, positive) for arg in args])
        return term

    def _for_all(self, binder: Binder, positive: bool) -> Term:
        points = self._points if self._room > 0 and binder.var == Var(binder.var.name) else ()
        self._room -= len(points)
        cases = [self.ground(expanded(_at(binder, point)), positive) for point in points]
        whole = binder if self._keep else TRUE if positive else FALSE
        return conj(whole, *cases) if positive else disj(whole, *cases)


def _at(quantifier: Binder, point: Term) -> Term:
    join = implies if quantifier.kind == "forall" else conj
    return join(within(point, quantifier.bounds), instance(quantifier, point))


def points_of(formula: Term) -> list[Term]:
    """The values at which a quantifier is likely to matter: witnesses, indices and bounds."""
    witnesses: list[Term] = []
    others: list[Term] = []
    is_unbounded = False
    for part in subterms(formula, under_binders=False):
        match part:
            case Var(name, Sort.INT) if name.startswith("#"):
                witnesses.append(part)
            case Op("select" | "store" | "%", (_, index, *_)):
                others.append(index)
            case Binder(bounds=(low, high)):
                others += (low, high)
            case Binder():
                is_unbounded = True
    if is_unbounded:
        witnesses += [Num(0), *[plus(one, step) for one in witnesses[:3] for step in (1, -1)]]
    numbers = [one for one in free_variables(formula) if one.sort is Sort.INT]
    return list(dict.fromkeys([*witnesses, *others, *numbers]))[:_MOST_POINTS]
