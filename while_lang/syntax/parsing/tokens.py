"""Text to tokens. Every spelling of a word or symbol gets the kind that the grammar knows."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from prover.base.source import Span

_SPELLINGS = {
    "=": "== ≡",
    "!=": "<> ≠",
    "<=": "≤",
    ">=": "≥",
    "*": "× ·",
    "/": "÷",
    "^": "**",
    "and": "&& ∧ /\\",
    "or": "|| ∨ \\/",
    "not": "¬",
    "==>": "-> => → ⇒ ⟹ ⟶",
    "<==>": "<-> <=> ↔ ⇔ ⟺ ⟷",
    "forall": "∀",
    "exists": "∃",
    "in": "∈",
    "sum": "Σ",
    "product": "Π",
    "true": "⊤",
    "false": "⊥",
    "..": "...",
    ":": "::",
}
_SYMBOLS = {other: kind for kind, others in _SPELLINGS.items() for other in others.split()}
_SYMBOLS |= {symbol: symbol for symbol in "= != <= >= * / ^ ==> <==> .. := : . < > + - % !".split()}  # noqa: SIM905
_SYMBOLS |= {symbol: symbol for symbol in "()[]{},;"}

RESERVED = (
    *("skip", "if", "then", "else", "fi", "while", "do", "od", "repeat", "until", "for"),
    *("assert", "assume", "invariant", "variant"),
    *("true", "false", "not", "and", "or", "forall", "exists"),
)
_WORDS = {word: word for word in RESERVED}
_WORDS |= {"endif": "fi", "endwhile": "od", "endw": "od", "endfor": "od"}
# These are keywords only after a finished phrase. Elsewhere they are good names.
_FOLLOWERS = {word: word for word in ("end", "to", "in", "by", "with")}
_FOLLOWERS |= {"done": "od", "mod": "%", "div": "/", "decreases": "variant"}
_FOLDS = ("sum", "product", "count")

CLOSERS = ("fi", "od", "end")
_ENDINGS = {"NAME", "NUMBER", "HOLE", "ANY", ")", "]", "}", "true", "false", "skip", *CLOSERS}

_NAME = r"[^\W\dΣΠ][\w']*+"
_TOKEN = re.compile(
    rf"""(?P<gap>(?:\s|//[^\n]*|\#[^\n]*)*+)
    (?: (?P<END>(?i:end[ \t]+(?:if|while|for))\b)
      | (?P<NAME>{_NAME}) | (?P<NUMBER>[0-9]+) | (?P<HOLE>\?\w+'*)
      | (?P<SYMBOL>!(?===)|{"|".join(map(re.escape, sorted(_SYMBOLS, key=len, reverse=True)))})
      | (?P<STRAY>.) )""",
    re.VERBOSE,
)
_BLANK_LINE = re.compile(r"\n[ \t]*\n")
_ASSIGNED = re.compile(r"[ \t]*(?::=|,)")
_INDEXED = re.compile(r"\[")
_BINDS = re.compile(rf"\s+{_NAME}\s*(?:(?i:in)\b|∈)")


class Token(NamedTuple):
    kind: str  # a keyword or symbol of the grammar, NAME, NUMBER, HOLE, ANY or STRAY
    start: int
    end: int
    breaks: int  # before it: 0 for the same line, 1 for a new line, 2 for a blank line
    completes: bool  # whether a phrase can end with it


def tokens(span: Span) -> Iterator[Token]:
    """The tokens of a span, read only as far as they are asked for."""
    text, offset = span.source.text, span.start
    last = Token("", offset, offset, 0, False)
    while found := _TOKEN.match(text, offset, span.end):
        start, offset = found.end("gap"), found.end()
        kind, gap = found.lastgroup or "", found.group("gap")
        if kind == "NAME":
            kind = _word(text[start:offset].lower(), last, text, offset)
        elif kind == "END":
            kind = "fi" if text[offset - 1] in "fF" else "od"
        elif kind == "SYMBOL":
            kind = _SYMBOLS[text[start:offset]]
            if not last.completes:
                kind = {"*": "ANY", "!": "not"}.get(kind, kind)
        breaks = 0 if "\n" not in gap else 2 if _BLANK_LINE.search(gap) else 1
        last = Token(kind, start, offset, breaks, kind in _ENDINGS or kind == "!")
        yield last


def _word(word: str, last: Token, text: str, end: int) -> str:
    if word in _FOLLOWERS and not _ASSIGNED.match(text, end):
        closes = word in {";": ("end", "done", "with"), "": ("with",)}.get(last.kind, ())
        if last.completes or (closes and not _INDEXED.match(text, end)):
            return _FOLLOWERS[word]
    if word in _FOLDS and _BINDS.match(text, end):
        return word
    return _WORDS.get(word, "NAME")
