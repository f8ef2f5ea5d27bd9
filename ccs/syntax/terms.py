"""Process terms."""

from collections.abc import Iterable
from typing import Any

from ccs.syntax.actions import Action, Renaming
from ccs.syntax.expressions import Expression, Range
from ccs.syntax.nodes import Node, descendants


class Term(Node):
    def __str__(self) -> str:
        from ccs.syntax.printer import show

        return show(self)


class Nil(Term):
    """`0`"""


class Prefix(Term):
    """`a.P`"""

    action: Action
    body: Term


class Chain(Term):
    """Two or more parts under an operator that groups to the left.

    `(P + Q) + R` is stored as `P + Q + R`; `P + (Q + R)` keeps its brackets.
    """

    parts: tuple[Term, ...]

    @classmethod
    def normal(cls, fields: tuple[Any, ...]) -> tuple[Any, ...]:
        first = fields[0][0]
        return (first.parts + fields[0][1:],) if type(first) is cls else fields

    @classmethod
    def of(cls, parts: Iterable[Term]) -> Term:
        """The chain of any number of parts: `0` for none, the part itself for one."""
        given = tuple(parts)
        return cls(given) if len(given) > 1 else given[0] if given else NIL

    @property
    def left(self) -> Term:
        return self.of(self.parts[:-1])

    @property
    def right(self) -> Term:
        return self.parts[-1]


class Sum(Chain):
    """`P + Q`"""


class Par(Chain):
    """`P | Q`"""


class Restrict(Term):
    """`P \\ {a, b}` or `(νa, b)P`"""

    body: Term
    channels: tuple[Action, ...]


class Relabel(Term):
    """`P[new/old]`, which renames after the handshake."""

    body: Term
    renaming: Renaming


class Substitute(Term):
    """`P{new/old}`, which renames before it."""

    body: Term
    renaming: Renaming


class Link(Term):
    """`P ⌢ Q`"""

    left: Term
    right: Term


class Constant(Term):
    """`A`, or `B(n, k)`"""

    name: str
    arguments: tuple[Expression, ...]


class Rec(Term):
    """`rec x. P`"""

    variable: str
    body: Term


class ProcessVariable(Term):
    """The `x` of `rec x. P`, or a variable of a law."""

    name: str


class Input(Term):
    """`in(x: Bit).P`: a prefix with a binder among its values."""

    action: Action
    body: Term


class If(Term):
    """`if b then P else Q`. It is gone as soon as the values in `b` are known."""

    condition: Expression
    then: Term
    otherwise: Term


class Indexed(Term):
    """`sum i in R: P` or `par i in R: P`. It is written out as soon as `R` is known."""

    operator: str
    variable: str
    range: Range
    body: Term


class Fault(Term):
    """What stands where a value could not be computed. It is an error only if it is reached."""

    message: str
    mend: str


NIL = Nil()
STATIC = (Par, Restrict, Relabel, Link)  # the operators that are still there after a move
STATIC_NAMES = {Par: "`|`", Restrict: "restriction", Relabel: "relabelling", Link: "`>>`"}


def constant(name: str) -> Constant:
    return Constant(name, ())


def subterms(term: Term) -> list[Term]:
    """The terms right below this one, left to right."""
    return [child for child in term.children() if isinstance(child, Term)]


def operands(term: Term, operator: type[Chain]) -> list[Term]:
    """The parts of a sum or a composition, however it is bracketed. Any other term is one part."""
    if isinstance(term, operator):
        return [leaf for part in term.parts for leaf in operands(part, operator)]
    return [term]


def constants_in(term: Term) -> list[str]:
    return [node.name for node in descendants(term) if isinstance(node, Constant)]


def is_capitalised(name: str) -> bool:
    return name[:1].isupper()
