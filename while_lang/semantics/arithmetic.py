"""The built-in operations on values."""

import math
import operator
from collections.abc import Callable
from typing import Any

from while_lang.semantics.values import Array
from while_lang.syntax.terms import Term

MAX_BITS = 400_000  # the longest number that is computed: about 120,000 digits


class NoValue(Exception):
    """A term has no value that we could rely on."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason
        self.term: Term | None = None  # the innermost term without a value


class Fault(NoValue):
    """In a program this ends the run. In an assertion the value is unspecified."""


class TooHard(NoValue):
    """The value exists, but computing it is past our limits."""


def _too_long() -> TooHard:
    return TooHard(f"a number has more than {MAX_BITS * 3 // 10:,} digits")


def multiply(left: int, right: int) -> int:
    if left.bit_length() + right.bit_length() > MAX_BITS:
        raise _too_long()
    return left * right


def remainder(dividend: int, divisor: int) -> int:
    """Euclid's remainder, which is never negative."""
    if divisor == 0:
        raise Fault("division by zero")
    return dividend % abs(divisor)


def divide(dividend: int, divisor: int) -> int:
    return (dividend - remainder(dividend, divisor)) // divisor


def power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise Fault("a negative exponent")
    if (abs(base).bit_length() - 1) * exponent > MAX_BITS:
        raise _too_long()
    return int(base**exponent)


def factorial(number: int) -> int:
    if number < 0:
        raise Fault("the factorial of a negative number")
    if number * number.bit_length() > MAX_BITS:
        raise _too_long()
    return math.factorial(number)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": multiply,
    "/": divide,
    "%": remainder,
    "^": power,
    "!": factorial,
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
    "gcd": math.gcd,
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "not": operator.not_,
    "<==>": operator.eq,
    "select": Array.__getitem__,
    "store": Array.store,
    "const": lambda default: Array({}, default),
}
PARTIAL = ("/", "%", "^", "!")
