"""Expressions and assertions. Both are terms; their sort tells them apart."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import islice

from while_lang.syntax.node import Node, node


class Sort(StrEnum):
    INT = "number"
    BOOL = "condition"
    ARRAY = "array"


@node
class Num(Node):
    value: int


@node
class Bool(Node):
    value: bool


@node
class Var(Node):
    """A number or an array. `old(x)` is a variable of that name, which no program assigns."""

    name: str
    sort: Sort = Sort.INT


@node
class Op(Node):
    """A built-in operation:

    numbers     + - * / % ^ neg ! abs min max gcd
    conditions  = != < <= > >= not ==> <==>, and `and` and `or` with two or more arguments
    arrays      select(a, i), store(a, i, e), const(e)
    any sort    if(condition, then, otherwise)
    """

    op: str
    args: tuple[Term, ...]


@node
class Apply(Node):
    function: Function
    args: tuple[Term, ...]


@node
class Binder(Node):
    """forall, exists, sum, product or count. Only the first two may go without bounds."""

    kind: str
    var: Var
    bounds: tuple[Term, Term] | None  # both ends included
    body: Term


Term = Num | Bool | Var | Op | Apply | Binder


class Function:
    """A user's function or predicate. Terms point at it, so redefining a name changes none."""

    def __init__(self, name: str, parameters: tuple[Var, ...], sort: Sort) -> None:
        self.name = name
        self.parameters = parameters
        self.sort = sort
        self.body: Term = TRUE  # set once it is read, since it may call the function itself
        self.is_recursive = False
        self.defined: Function | None = None  # where a call cannot fault; None for everywhere

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.name


TRUE, FALSE = Bool(True), Bool(False)
ORDERS = ("<", "<=", ">", ">=")
COMPARISONS = ("=", "!=", *ORDERS)
CONNECTIVES = ("not", "and", "or", "==>", "<==>")
QUANTIFIERS = ("forall", "exists")


def op(name: str, *args: Term | int) -> Op:
    return Op(name, tuple([Num(arg) if isinstance(arg, int) else arg for arg in args]))


def operands(name: str, term: Term) -> list[Term]:
    """The parts of a term that `and` (or `or`) joins, however they are grouped."""
    if isinstance(term, Op) and term.op == name:
        return [part for arg in term.args for part in operands(name, arg)]
    return [term]


def conjuncts(term: Term) -> list[Term]:
    return [part for part in operands("and", term) if part != TRUE]


def hypotheses(term: Term) -> list[Term]:
    """Facts that are true wherever the term is false, such as A and B for `A and B ==> C`."""
    match term:
        case Op("==>", (premise, conclusion)):
            return conjuncts(premise) + hypotheses(conclusion)
        case Op("not", (inner,)):
            return conjuncts(inner)
    return []


def conj(*terms: Term) -> Term:
    """The flat conjunction of the terms, without those that are `true`."""
    return _joined("and", terms, TRUE)


def disj(*terms: Term) -> Term:
    return _joined("or", terms, FALSE)


def _joined(name: str, terms: Iterable[Term], unit: Term) -> Term:
    parts = tuple([part for term in terms for part in operands(name, term) if part != unit])
    return Op(name, parts) if len(parts) > 1 else parts[0] if parts else unit


def negation(term: Term) -> Term:
    return op("not", term)


def implies(premise: Term, conclusion: Term) -> Term:
    return conclusion if TRUE in (premise, conclusion) else op("==>", premise, conclusion)


def within(term: Term, bounds: tuple[Term, Term] | None) -> Term:
    return conj(op("<=", bounds[0], term), op("<=", term, bounds[1])) if bounds else TRUE


def plus(term: Term, amount: int) -> Term:
    """`term + amount`, merged with a number that the term already ends in."""
    match term:
        case Num(value):
            return Num(value + amount)
        case Op("+" | "-" as sign, (rest, Num(value))):
            return plus(rest, amount + (value if sign == "+" else -value))
    return op("+" if amount > 0 else "-", term, abs(amount)) if amount else term


def old(variable: Var) -> Var:
    return variable if is_old(variable) else Var(f"old({variable.name})", variable.sort)


def is_old(variable: Var) -> bool:
    return variable.name.startswith("old(")


def current(variable: Var) -> Var:
    """`x` for `old(x)`, and for `x`."""
    return Var(variable.name[4:-1], variable.sort) if is_old(variable) else variable


def sort_of(term: Term) -> Sort:
    match term:
        case Var():
            return term.sort
        case Apply(function):
            return function.sort
        case Op("if", (_, then, _)):
            return sort_of(then)
        case Op("store" | "const"):
            return Sort.ARRAY
        case Bool() | Binder("forall" | "exists"):
            return Sort.BOOL
        case Op(name) if name in COMPARISONS or name in CONNECTIVES:
            return Sort.BOOL
    return Sort.INT


def children(term: Term) -> Sequence[Term]:
    if isinstance(term, (Op, Apply)):
        return term.args
    return (*(term.bounds or ()), term.body) if isinstance(term, Binder) else ()


def with_children(term: Term, parts: Sequence[Term]) -> Term:
    """The same operation on other children; the very same term if they are the same."""
    if all(new is known for new, known in zip(parts, children(term), strict=True)):
        return term
    if isinstance(term, Op):
        return Op(term.op, tuple(parts), span=term.span)
    if isinstance(term, Apply):
        return Apply(term.function, tuple(parts), span=term.span)
    if isinstance(term, Binder):
        bounds = (parts[0], parts[1]) if term.bounds else None
        return Binder(term.kind, term.var, bounds, parts[-1], span=term.span)
    return term


def replaced(term: Term, part: Term, other: Term) -> Term:
    """The term with `other` for a part, except under a binder of one of the part's variables."""
    if term == part:
        return other
    inside = [replaced(child, part, other) for child in children(term)]
    if isinstance(term, Binder) and any(term.var == one for one in subterms(part, other)):
        inside[-1] = term.body
    return with_children(term, inside)


def fits(term: Term, size: int) -> bool:
    """Whether the term has at most so many nodes when it is written out."""
    parts = [term]
    for part in islice(parts, size):
        parts += children(part)
    return len(parts) <= size


def subterms(*terms: Term, under_binders: bool = True) -> Iterator[Term]:
    """Every part of the terms, outermost and leftmost first. A shared part comes once."""
    seen: set[int] = set()
    pending = list(reversed(terms))
    while pending:
        term = pending.pop()
        if id(term) not in seen:
            seen.add(id(term))
            yield term
            if isinstance(term, (Op, Apply)):
                pending += term.args[::-1]
            elif isinstance(term, Binder):
                pending += reversed(children(term) if under_binders else term.bounds or ())


def parts_that(is_wanted: Callable[[Term], bool], *terms: Term) -> list[Term]:
    """The wanted parts of the terms that lie outside binders, each once."""
    return list(dict.fromkeys(filter(is_wanted, subterms(*terms, under_binders=False))))


def comparisons(*terms: Term) -> list[Op]:
    """The comparisons of numbers in the terms, outside binders."""
    parts = [part for part in subterms(*terms, under_binders=False) if isinstance(part, Op)]
    return [one for one in parts if one.op in COMPARISONS and sort_of(one.args[0]) is Sort.INT]


def size(term: Term) -> int:
    """How many symbols the term has when written out, however much its tree shares."""
    sizes: dict[int, int] = {}

    def count(part: Term) -> int:
        if id(part) not in sizes:
            sizes[id(part)] = 1 + sum([count(child) for child in children(part)])
        return sizes[id(part)]

    return count(term)


def is_element(term: Term) -> bool:
    return isinstance(term, Op) and term.op == "select"


def is_product(term: Term) -> bool:
    """Whether the term multiplies two unknowns."""
    is_multiplication = isinstance(term, Op) and term.op == "*"
    return is_multiplication and not any(isinstance(arg, Num) for arg in children(term))


def has_quantifier(term: Term) -> bool:
    return any(isinstance(part, Binder) and part.kind in QUANTIFIERS for part in subterms(term))


def is_division(term: Term) -> bool:
    return isinstance(term, Op) and term.op in ("/", "%")
