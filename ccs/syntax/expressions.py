"""The values that processes pass, the expressions that compute them, and ranges of them."""

from ccs.syntax.nodes import Node

Value = int | str  # a number, or a word of a range such as `easy`; `true` and `false` are words
TRUE, FALSE = "true", "false"
BRACKETS = "()"  # as parsed, the operator of `(x)`: `in((x))` takes just x, and `in(x)` anything


class Variable(Node):
    name: str


class Operation(Node):
    """An operator or a function, in its plain spelling: `+`, `<=`, `and`, `max`."""

    operator: str
    operands: "tuple[Expression, ...]"


Expression = Value | Variable | Operation


class Interval(Node):
    """`low..high`, both ends included."""

    low: Expression
    high: Expression


class Enumeration(Node):
    """`{easy, hard}`"""

    members: tuple[Expression, ...]


class RangeName(Node):
    name: str


Range = Interval | Enumeration | RangeName


class Binder(Node):
    """The `x: Bit` of an input."""

    variable: str
    range: Range
