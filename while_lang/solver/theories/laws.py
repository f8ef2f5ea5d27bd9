"""The laws of the built-in operations that Z3 is told. The tests try each on the evaluator.

A law is used wherever its patterns match. Those of level 1 are tried first.
"""

from functools import cache

from prover.base.source import Source
from while_lang.solver.theories.matching import Law
from while_lang.syntax.parsing.parser import Parser

_DIVISION = "y != 0 ==> x = y * (x / y) + x % y and 0 <= x % y < abs(y)"
_QUOTIENT = "0 <= x - q * y < abs(y) ==> x / y = q and x % y = x - q * y"
_SMALL_DIVIDEND = "(0 <= x < y ==> x / y = 0 and x % y = x) and (x = y != 0 ==> x % y = 0)"
_SQUARED = "y != 0 and m >= 0 and n = 2 * m {} ==> z * x^n % y = {} * (x * x % y)^m % y"

# operation: (level, patterns, law)
LAWS = {
    "!": [
        (1, "n!", "(n = 0 ==> n! = 1) and (n > 0 ==> n! = n * (n - 1)!)"),
        (1, "n!", "n >= 0 ==> n! >= 1 and n! >= n"),
        (2, "n!, m!", "0 <= m < n ==> n * m! <= n!"),
        (3, "n! % k", "1 <= k <= n ==> n! % k = 0"),
    ],
    "^": [
        (1, "x^n", "(n = 0 ==> x^n = 1) and (n > 0 ==> x^n = x * x^(n - 1))"),
        (1, "x^n", "n >= 0 ==> (x >= 1 ==> x^n >= 1) and (x = 1 ==> x^n = 1)"),
        (1, "x^n", "n = 1 ==> x^n = x"),
        (1, "x^n, (x * x)^m", "m >= 0 and n = 2 * m ==> x^n = (x * x)^m"),
        (1, "x^n, (x * x)^m", "m >= 0 and n = 2 * m + 1 ==> x^n = x * (x * x)^m"),
        (2, "x^n, y^m", "m >= 0 and y = x * x and n = 2 * m ==> x^n = y^m"),
        (2, "x^n, y^m", "m >= 0 and y = x * x and n = 2 * m + 1 ==> x^n = x * y^m"),
        (2, "x^n", "n >= 0 ==> (x >= 2 ==> x^n > n) and (x != 0 ==> x^n != 0)"),
        (2, "x^n", "n >= 0 ==> (x >= 0 or n % 2 = 0 ==> x^n >= 0)"),
        (2, "x^n", "n >= 0 and x = -1 ==> x^n = 1 - 2 * (n % 2)"),
        (2, "x^n, y^m", "m >= 0 and x = y and n = 2 * m ==> x^n = y^m * y^m"),
        (2, "x^n, y^m", "0 <= m < n and 1 <= y = x ==> x * y^m <= x^n"),
        (2, "x^n, y^m", "0 <= m <= n and 1 <= y <= x ==> y^m <= x^n"),
        (2, "x^(n + m)", "n >= 0 and m >= 0 ==> x^(n + m) = x^n * x^m"),
        (2, "x^(n - m)", "n >= m >= 0 ==> x^n = x^(n - m) * x^m"),
        (2, "x^(n * m)", "n >= 0 and m >= 0 ==> x^(n * m) = (x^n)^m = (x^m)^n"),
        (3, "x^n, y^m", "n = m >= 0 ==> (x * y)^n = x^n * y^m"),
        (2, "(x * y)^n", "n >= 0 ==> (x * y)^n = x^n * y^n"),
    ],
    "gcd": [
        (1, "gcd(a, b)", "gcd(a, b) = gcd(b, a) = gcd(a - b, b) = gcd(a, b - a) >= 0"),
        (1, "gcd(a, b)", "a = 0 or b = 0 or a = b ==> gcd(a, b) = max(abs(a), abs(b))"),
        (1, "gcd(a, b)", "a != 0 and b != 0 ==> 1 <= gcd(a, b) <= min(abs(a), abs(b))"),
        (1, "gcd(a, b), c % d", "d != 0 ==> gcd(c, d) = gcd(d, c % d)"),
        (2, "gcd(a, b)", "gcd(a, b) = gcd(abs(a), abs(b))"),
        (1, "gcd(a, b), c % d", "d = gcd(a, b) != 0 and (c = a or c = b) ==> c % d = 0"),
        (2, "gcd(a, b)", "a % 2 = 0 = b % 2 ==> gcd(a, b) = 2 * gcd(a / 2, b / 2)"),
        (2, "gcd(a, b)", "a % 2 = 0 and b % 2 = 1 ==> gcd(a, b) = gcd(a / 2, b)"),
        (2, "gcd(a, b)", "a % 2 = 1 and b % 2 = 0 ==> gcd(a, b) = gcd(a, b / 2)"),
        (3, "gcd(k * a, k * b)", "gcd(k * a, k * b) = abs(k) * gcd(a, b)"),
        (3, "gcd(a, b)", "b != 0 ==> gcd(a, b) = gcd(b, a % b)"),
        (3, "gcd(a, b)", "a != 0 or b != 0 ==> a % gcd(a, b) = 0 = b % gcd(a, b)"),
        (3, "gcd(a, b), c % d", "d != 0 and a % d = 0 = b % d ==> gcd(a, b) % d = 0"),
        (2, "gcd(a, b), c % d", "d > gcd(a, b) > 0 ==> a % d != 0 or b % d != 0"),
        (1, "gcd(b, a - q * b)", "gcd(b, a - q * b) = gcd(a, b)"),
        (1, "gcd(b, a - b * q)", "gcd(b, a - b * q) = gcd(a, b)"),
        (1, "gcd(a - q * b, b)", "gcd(a - q * b, b) = gcd(a, b)"),
    ],
    "/": [
        (1, "x / y", _DIVISION),
        (1, "x / y, q * y", _QUOTIENT),
        (1, "x / y, y * q", _QUOTIENT),
        (1, "n! / m!", "0 <= m <= n ==> n! = m! * (n! / m!)"),
        (1, "n! / m!", "0 < m <= n ==> n! / (m - 1)! = m * (n! / m!)"),
        (2, "x / y", _SMALL_DIVIDEND),
        (2, "x / y", "x >= 0 and y > 0 ==> 0 <= x / y <= x and (y > 1 and x > 0 ==> x / y < x)"),
        (2, "x * z / y", "y != 0 ==> (y = x ==> x * z / y = z) and (y = z ==> x * z / y = x)"),
    ],
    "%": [
        (1, "x % y", _DIVISION),
        (1, "x % y, q * y", _QUOTIENT),
        (1, "x % y, y * q", _QUOTIENT),
        (2, "x % y", "y != 0 ==> (x - x % y) % y = 0"),
        (3, "x % y, q * z", _QUOTIENT),
        (3, "x % y, z * q", _QUOTIENT),
        (2, "(x + q * y) % y", "y != 0 ==> (x + q * y) % y = x % y"),
        (2, "(y * q + x) % y", "y != 0 ==> (y * q + x) % y = x % y"),
        (2, "(q * y + x) % y", "y != 0 ==> (q * y + x) % y = x % y"),
        (2, "(x - z) % y", "y != 0 ==> ((x - z) % y = 0 <==> x % y = z % y)"),
        (3, "x % y, z % y", "y != 0 ==> ((x - z) % y = 0 <==> x % y = z % y)"),
        (1, "z * x^n % y, z * (x * x % y)^m % y", _SQUARED.format("", "z")),
        (1, "z * x^n % y, z * x % y * (x * x % y)^m % y", _SQUARED.format("+ 1", "z * x % y")),
        (2, "x % y", _SMALL_DIVIDEND),
        (2, "x * z % y", "y != 0 and (y = x or y = z) ==> x * z % y = 0"),
        (2, "x % y, z % w", "y = w != 0 and z = x + y ==> z % w = x % y"),
        (2, "x % y, z % w", "y = w > 0 and z = x + 1 ==> z % w = x % y + 1 or z % w = 0"),
        (2, "x % y, z % w", "y = w > 0 and z = x + 1 ==> (z % w = 0 <==> x % y = y - 1)"),
        (1, "(x % y) * z % y", "y != 0 ==> (x % y) * z % y = x * z % y"),
        (1, "z * (x % y) % y", "y != 0 ==> z * (x % y) % y = x * z % y"),
        (1, "(x % y + z) % y", "y != 0 ==> (x % y + z) % y = (x + z) % y"),
        (3, "x * z % y", "y != 0 ==> x * z % y = (x % y) * z % y = x * (z % y) % y"),
        (3, "x * z % y", "y != 0 ==> x * z % y = (x % y) * (z % y) % y"),
        (3, "(x + z) % y", "y != 0 ==> (x + z) % y = (x % y + z) % y = (x % y + z % y) % y"),
    ],
}


@cache
def laws_of(operation: str, level: int) -> list[Law]:
    """The laws of an operation, up to a level."""
    return [_read(patterns, law) for own, patterns, law in LAWS[operation] if own <= level]


@cache
def _read(patterns: str, law: str) -> Law:
    parser = Parser({})
    return Law(parser.variant(Source(patterns).whole), parser.assertion(Source(law).whole))
