"""Mistakes that are known by their look, most of them habits from other languages."""

import re

from prover.base.errors import InputError
from prover.base.source import Span

_FOR = "Write `for i := lo to hi do C od`."

# The text just before the token that was rejected, the text from it on, the message and the mend.
_SLIPS = [
    (r"[\w\]]\s*", r"\+\+|--", "there is no `++` or `--`", "Write `i := i + 1` or `i := i - 1`."),
    (r"[\w\]]\s*\+", r"\+", "there is no `++`", "Write `i := i + 1`."),
    ("", r"[-+*/%]=(?!=)", "there is no `+=` or the like", "Write it out: `x := x + 1`."),
    ("", r":\s+=|=:", "assignment is written `:=`", "Write `:=`, with no blank inside."),
    (r"\w\s*", "<-|←", "an arrow does not assign", "Write `:=`."),
    ("=", "[<>]", "the `=` comes last", "Write `<=` or `>=`."),
    (r"[<>!]\s+", "=", "a blank splits this comparison", "Write `<=`, `>=` or `!=`."),
    ("/|=", "=", "this is no comparison", "Write `=` for equal, and `!=` for different."),
    ("/", r"\*", "comments are not written `/* */`", "Start a comment with `//` or `#`."),
    ("", r"/\*", "comments are not written `/* */`", "Start a comment with `//` or `#`."),
    (r"\d", r"[.,]\d", "there are only integers", "Write whole numbers, with digits alone."),
    (r"\b\d+", r"[^\W\d]|\(", "a `*` is missing", "Write products out: `2 * x`."),
    (r"\b\d+[^\W\d]\w*\s*", "", "a `*` is missing", "Write products out: `2 * x`."),
    (r"\)", r"\(", "a `*` is missing", "Write products out: `(a + b) * (c + d)`."),
    ("", "&", "`&` is no operator", "Write `and`."),
    ("", r"\|", "`|` is no operator", "Write `or`; for an absolute value, `abs(x)`."),
    ("", "~", "`~` is no operator", "Write `not`, or `!=` for different."),
    ("", r"\?\W", "there is no `? :`", "Write `if B then e else e`."),
    ("", "[\"']", "there are no strings", "Use integers, and start a comment with `//`."),
    (r"\w", r"\.(length|size)", "arrays have no length", "Keep it in a variable `n`."),
    (r"\w\[[^\]\[]*", ",", "an array has one index", "Write `a[i * n + j]`."),
    (r"\]", r"\[", "an array has one index", "Write `a[i * n + j]`."),
    (r"=\s*", r"\[|\{[^}]*,", "an array cannot be listed", "Take its elements one by one: `a[0]`."),
    (
        r"^\s*",
        r"[\[(]",
        "an assertion stands in braces",
        "Write `{ P } C { Q }`, or `total { P }`.",
    ),
    (r"\b(int|var|let|bool|integer)\s+", r"\w", "variables are not declared", "Write `x := 0`."),
    (r"\b(elif|elsif|elseif)\b\s*", "", "there is no `elif`", "Write `else if B then C fi fi`."),
    (r"\b(return|print)\b\s*", "", "there is no such command", "Leave the result in a variable."),
    (r"\b(break|continue)\b\s*", "", "there is no such command", "Put the test in the guard."),
    (r"\bbegin\s+", "", "there is no `begin`", "Leave it out: `od` and `fi` end blocks."),
    (r"\bfor\s*", r"\(", "this is C's `for`", _FOR),
    (r"\bfor\s+\w+\s*", r"=|in\b|from\b", "a `for` starts with `:=`", _FOR),
    ("", r"downto\b", "a `for` only counts up", "Write a `while` loop to count down."),
    (r"\b(sum|product|count)\s+", r"\w+\s*[=:]", "the range is missing", "Write `i in lo..hi:`."),
    (
        r"(\bforall|\bexists|∀|∃)[^:.}]*(\.\.[^:}]*)?",
        "(?![:.])",
        "a quantifier needs a `:` before its body",
        "Write `forall i in lo..hi: P`, or `forall i: P`.",
    ),
]


def known_slip(whole: Span, offset: int, at: Span) -> InputError | None:
    """The error to show `at` a place, if the text around the offset has the look of a slip."""
    text = whole.source.text
    before, after = text[max(whole.start, offset - 80) : offset], text[offset : whole.end][:80]
    for ending, beginning, message, mend in _SLIPS:
        if re.match(f"(?i){beginning}", after) and re.search(rf"(?i)(?:{ending})\Z", before):
            return InputError(message, at, mend)
    return None
