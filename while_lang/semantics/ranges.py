"""The range that a quantifier states in its body: `forall k: 0 <= k < n ==> P` has 0..n-1."""

from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Binder, Op, Term, Var, conjuncts, hypotheses, plus


def implied_bounds(quantifier: Binder) -> tuple[Term, Term] | None:
    """Bounds outside which the body cannot make a difference, if it has any."""
    inner: list[Var] = [quantifier.var]
    body = quantifier.body
    while isinstance(body, Binder) and body.kind == quantifier.kind:
        if body.var in inner:
            return None
        inner.append(body.var)
        body = body.body
    facts = conjuncts(body) if quantifier.kind == "exists" else hypotheses(body)
    orderings = [pair for fact in facts for pair in _orderings(fact)]
    low = _bound(quantifier.var, [(b, a, gap) for a, b, gap in orderings], inner, 1)
    high = _bound(quantifier.var, orderings, inner, -1)
    return (low, high) if low is not None and high is not None else None


def _orderings(fact: Term) -> list[tuple[Term, Term, int]]:
    """Each (a, b, gap) says a + gap <= b."""
    match fact:
        case Op("<" | "<=" as name, (a, b)) | Op(">" | ">=" as name, (b, a)):
            return [(a, b, int(name in ("<", ">")))]
        case Op("=", (a, b)):
            return [(a, b, 0), (b, a, 0)]
    return []


def _bound(
    start: Term, edges: list[tuple[Term, Term, int]], inner: list[Var], direction: int
) -> Term | None:
    """Follow the orderings from a bound variable to a term that mentions none."""
    reached = [(start, 0)]
    for term, distance in reached:
        if not set(free_variables(term)) & set(inner):
            return plus(term, direction * distance)
        seen = {known for known, _ in reached}
        reached += [(b, distance + gap) for a, b, gap in edges if a == term and b not in seen]
    return None
