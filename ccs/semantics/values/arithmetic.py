"""Computing with values."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import NoReturn

from ccs.syntax.expressions import (
    FALSE,
    TRUE,
    Enumeration,
    Expression,
    Interval,
    Operation,
    Range,
    Value,
    Variable,
)
from ccs.syntax.printer import show_expression, show_range
from prover.base.errors import InputError, LimitReached
from prover.base.limits import MAX_NUMBER_DIGITS, MAX_RANGE_SIZE

_MAX_BITS = int(MAX_NUMBER_DIGITS * 3.32)

_ON_NUMBERS: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "-": lambda a, b=None: -a if b is None else a - b,
    "*": operator.mul,
    "/": lambda a, b: (a - a % abs(b)) // b,
    "%": lambda a, b: a % abs(b),
    "^": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "abs": abs,
    "min": min,
    "max": max,
}
_SETTLED_BY = {"and": FALSE, "or": TRUE}
FUNCTIONS = {"abs": 1, "min": 2, "max": 2}  # and how many arguments each takes


def simplify(expression: Expression, known: Mapping[str, Value]) -> Expression:
    """The expression with the known values put in: a value, if it has no other variables."""
    if type(expression) is Variable:
        return known.get(expression.name, expression)
    if type(expression) is not Operation:
        return expression
    name, operands = expression.operator, expression.operands
    first = simplify(operands[0], known)
    if len(operands) == 1:
        return _apply(name, [first]) if isinstance(first, Value) else Operation(name, (first,))
    if name in _SETTLED_BY and first == _SETTLED_BY[name]:
        return first
    last = operands[1] if type(operands[1]) is int else simplify(operands[1], known)
    if type(first) is int and type(last) is int and name in _ON_NUMBERS:
        return _calculate(name, first, last)
    if isinstance(first, Value) and isinstance(last, Value):
        return _apply(name, [first, last])
    return Operation(name, (first, last))


def _apply(name: str, values: Sequence[Value]) -> Value:
    if name in ("=", "!="):
        return _word((values[0] == values[1]) == (name == "="))
    if name in ("not", "and", "or"):
        truths = [is_true(value) for value in values]
        return _word(not truths[0] if name == "not" else truths[1])
    if name not in _ON_NUMBERS:  # a tag, as in `'out(done(job))`, makes a new word
        return f"{name}({values[0]})"
    numbers = [value for value in values if isinstance(value, int)]
    if len(numbers) < len(values):
        _fault(name, values, "needs numbers", "Words can only be compared, with `=` and `!=`.")
    return _calculate(name, *numbers)


def _calculate(name: str, *numbers: int) -> Value:
    if name in ("/", "%") and numbers[1] == 0:
        _fault(name, numbers, "divides by zero", "Guard it with an `if`.")
    if name == "^":
        if numbers[1] < 0:
            _fault(name, numbers, "has a negative exponent", "Guard it with an `if`.")
        _require_small((numbers[0].bit_length() - 1) * numbers[1])
    result = _ON_NUMBERS[name](*numbers)
    if type(result) is bool:
        return TRUE if result else FALSE
    _require_small(result.bit_length())
    return result


def _require_small(bits: int) -> None:
    if bits > _MAX_BITS:
        message = f"a number has grown past the limit of {MAX_NUMBER_DIGITS:,} digits"
        raise LimitReached(message, "Keep values small, with `%` or an `if`.")


def _fault(name: str, values: Sequence[Value], complaint: str, mend: str) -> NoReturn:
    raise InputError(f"`{show_expression(Operation(name, tuple(values)))}` {complaint}", mend=mend)


def _word(truth: bool) -> Value:
    return TRUE if truth else FALSE


def is_true(value: Value) -> bool:
    if value not in (TRUE, FALSE):
        mend = "Compare it with something, as in `n > 0`."
        raise InputError(f"a condition must be true or false, and this one is `{value}`", mend=mend)
    return value == TRUE


def members(values: Range) -> Sequence[Value] | None:
    """The values of a range, or None while it still has variables."""
    match values:
        case Interval(int(low), int(high)):
            if high - low >= MAX_RANGE_SIZE:
                message = f"a range may hold at most {MAX_RANGE_SIZE:,} values, and this has more"
                raise InputError(message, mend="Two or three values usually show the same.")
            return range(low, high + 1)
        case Interval(str(), _) | Interval(_, str()):
            mend = "List words in braces, as in `{easy, hard}`."
            raise InputError(f"the ends of `{show_range(values)}` must be numbers", mend=mend)
        case Enumeration(listed):
            known = [member for member in listed if isinstance(member, Value)]
            return list(dict.fromkeys(known)) if len(known) == len(listed) else None
    return None
