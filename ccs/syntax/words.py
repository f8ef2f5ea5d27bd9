"""How names are spelt, and where one stands in a statement."""

import re
import unicodedata
from collections.abc import Container
from functools import cache
from itertools import count

from prover.base.source import Span

_LETTER = r"[^\W\d_]"
_MARK = r"\u0300-\u036f"
# A name stops before the `->` of a transition, and before `!=`.
NAME_GOES_ON = rf"[\w'^#?{_MARK}]|!(?!=)|-(?!-?>)"
NAME = rf"{_LETTER}(?:{NAME_GOES_ON})*+"
VARIABLE = rf"{_LETTER}[\w'{_MARK}]*+"  # in an expression, `-` and `^` are operators
COMMENT = r"(?://|[#*])[^\n]*"
BLANK = rf"(?:\s+|{COMMENT})*+"

_MACRON = "\u0304"

pattern = cache(re.compile)  # most of the patterns are not needed for most scripts


def skip_blanks(rest: Span) -> Span:
    """What follows the blanks and comments at the start of a span."""
    blank = rest.match(pattern(BLANK))
    return Span(rest.source, blank.end() if blank else rest.start, rest.end)


def without_bar(name: str) -> tuple[str, bool]:
    """A name without its overbar, and whether it had one."""
    if name.isascii():
        return name, False
    letters = unicodedata.normalize("NFD", name)
    return unicodedata.normalize("NFC", letters.replace(_MACRON, "")), _MACRON in letters


def fresh_name(wish: str, taken: Container[str]) -> str:
    names = (f"{wish}{number or ''}" for number in count())
    return next(name for name in names if name not in taken)


def locate(name: str, within: Span, not_after: str = "") -> Span:
    """The first place where a name stands in a span, outside comments; else the whole span."""
    for comment in (COMMENT, "//.*"):  # a `*` may also multiply
        use = rf"{comment}|(?<![\w{not_after}])({re.escape(name)})(?![\w'])"
        for found in re.finditer(use, within.text):
            if found.group(1):
                return within.part(*found.span())
    return within


def line_defining(name: str, after: Span) -> int | None:
    """The first line below a span that starts to define the name."""
    head = re.compile(rf"(?m)^[ \t]*(?:agent\s+)?{re.escape(name)}(?:\([^()\n]*\))?\s*(?:[=≝≜]|:=)")
    found = head.search(after.source.text, after.end)
    return after.source.position(found.start())[0] if found else None


def is_one_edit_from(word: str, other: str) -> bool:
    """Whether a letter added, dropped, changed or swapped, or just case, tells two names apart.

    Names of one letter are all one edit apart, so for them only case counts.
    """
    if abs(len(word) - len(other)) > 1:
        return False
    if word.lower() == other.lower():
        return True
    if max(len(word), len(other)) == 1:
        return False
    if min(len(word), len(other)) > 2:
        word, other = word.lower(), other.lower()
    same = 0
    while word[same : same + 1] == other[same : same + 1]:
        same += 1
    one, two = word[same:], other[same:]
    swapped = one[:2] == two[1::-1] and one[2:] == two[2:]
    return swapped or one[1:] in (two, two[1:]) or one == two[1:]
