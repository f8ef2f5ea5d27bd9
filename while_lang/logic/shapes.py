"""When two assertions count as the same in a proof."""

from collections.abc import Hashable

from while_lang.syntax.terms import Apply, Binder, Bool, Op, Term, Var, operands


def same(one: Term, other: Term) -> bool:
    """Equal up to the names of bound variables, and the order and grouping of `and` and `or`."""
    return one == other or _shape(one, ()) == _shape(other, ())


def _shape(term: Term, bound: tuple[Var, ...]) -> Hashable:
    match term:
        case Var() if term in bound:
            return bound[::-1].index(term)
        case Op("and" | "or" as name):
            parts = [part for part in operands(name, term) if part != Bool(name == "and")]
            shapes = frozenset(_shape(part, bound) for part in parts or [Bool(name == "and")])
            return (name, shapes) if len(shapes) > 1 else next(iter(shapes))
        case Op(head, args) | Apply(head, args):
            return head, *[_shape(arg, bound) for arg in args]
        case Binder(kind, var, bounds, body):
            limits = [_shape(limit, bound) for limit in bounds or ()]
            return kind, *limits, _shape(body, (*bound, var))
    return term
