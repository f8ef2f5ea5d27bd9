"""Splits text into the tokens of grammar.lark.

What a piece of text means depends on where it stands: `*` multiplies or starts a comment, `sum`
is a keyword or an action. So the parser says which tokens it can take, and the lexer gives the
first reading that is among them.
"""

from collections.abc import Container
from typing import NamedTuple

from ccs.syntax.words import BLANK, NAME, VARIABLE, pattern
from prover.base.source import Span

END, UNKNOWN = "$END", "?"


HOLES = {
    "PROCESS_HOLE": "process",
    "FORMULA_HOLE": "formula",
    "VALUE_HOLE": "expression",
    "ACTION_HOLE": "action",
}


class Token(NamedTuple):
    kind: str
    value: str  # in its plain spelling
    span: Span


_SPELLINGS = {
    "'": "¯ ‾",
    ">>": "⌢ ⁀ ⌒ ◠",
    "0": "∅ 𝟘",
    "tau": "τ",
    "tt": "true True ⊤",
    "ff": "false False ⊥",
    "and": "∧ && & /\\ AND",
    "or": "∨ || \\/ OR",
    "not": "¬ ! ~ NOT",
    "==>": "=> -> → ⇒ ⟹ implies",
    "=": "==",
    "!=": "≠ <>",
    "<=": "≤",
    ">=": "≥",
    "<": "⟨",
    ">": "⟩",
    "*": "× ·",
    "/": "div",
    "%": "mod",
    "in": "∈",
    "..": "...",
    "◇": "◊ ⋄ ♢",
    "□": "◻ ☐",
    "sum": "Σ",
    "par": "Π",
    "min": "mu μ",
    "max": "nu ν",
}
_PLAIN = {odd: plain for plain, odds in _SPELLINGS.items() for odd in odds.split()}

# Each plain spelling with its readings, likeliest first.
_READINGS = {
    "'": "CO",
    ".": "_DOT",
    "0": "_ZERO _EMPTY",
    "+": "ADD _PLUS",
    "-": "MINUS _EXCEPT",
    "|": "_BAR",
    ">>": "_LINK",
    "\\": "_RESTRICT",
    "(": "_LPAREN",
    ")": "_RPAREN",
    "[": "_LBRACKET _RELABEL",
    "]": "_RBRACKET",
    "{": "_LBRACE _SUBSTITUTE",
    "}": "_RBRACE",
    "<": "COMPARE _LANGLE",
    ">": "COMPARE _RANGLE",
    ",": "_COMMA",
    ":": "_COLON",
    "..": "_TO",
    "/": "TIMES _SLASH",
    "^": "POWER",
    "and": "AND _BOTH",
    "or": "OR _EITHER",
    "not": "NOT _NEGATION",
    "==>": "_IMPLIES",
    "◇": "_DIAMOND",
    "□": "_BOX",
    "if": "_IF",
    "then": "_THEN",
    "else": "_ELSE",
    "rec": "_REC",
    "in": "_IN",
    "U": "_UNTIL",
    **dict.fromkeys(["*", "%"], "TIMES"),
    **dict.fromkeys(["=", "!=", "<=", ">="], "COMPARE"),
    **dict.fromkeys(["sum", "par"], "INDEXED"),
    **dict.fromkeys(["tt", "ff"], "TRUTH"),
    **dict.fromkeys(["min", "max"], "FIXED_POINT"),
    **dict.fromkeys(["AG", "AF", "EG", "EF"], "TEMPORAL"),
    **dict.fromkeys(["A", "E"], "PATHS"),
}
_PISA = {"_BAR", "_RESTRICT", "_RELABEL", "_SUBSTITUTE"}
_DOUBLED = {"⟪": "<", "⟫": ">", "⟦": "[", "⟧": "]", "≪": "<", "≫": ">"}

# A word is one of these keywords only if the right thing follows; otherwise it is a name.
_CHANNEL = rf"['¬]?{NAME}(?:\[[^\]\n]*\])*"
_MUST_FOLLOW = {
    "_IF": r"(?!\s*(?:[.+|\\);]|\Z))",
    "_REC": rf"\s+{NAME}",
    "INDEXED": rf"\s*{VARIABLE}\s*(?:in\b|∈)",
    "FIXED_POINT": rf"\s*{NAME}",
    "TEMPORAL": r"(?!\s*(?:[);,]|(?:and|or)\s|\Z))",  # in CAAL, `AG` is a fine variable
    "PATHS": r"\s*[(\[]",
    "_SUBSTITUTE": rf"\s*{_CHANNEL}\s*/",
    "_DOT": r"(?!\.?[/\\])",  # the start of a file's path
    "_BAR": r"(?!=)",
}
_RELABELLING = rf"\[\s*{_CHANNEL}\s*/\s*{_CHANNEL}\s*(?:,[^\n]*?)?\](?![.(])"
_NEW = (
    r"\(\s*(?:ν|nu(?=[\s{]))(?=\s*(?:\{|[^\W\d_][^.+|()]*\)))"
    r"|\(v(?= ?[^\W\d_][\w', -]*\)[(\w'¬∅])"  # `(va)P`, as scans have it
)
_REC_DOT = rf"rec\.(?=({NAME})[ \t]+(?!else\b)[(¬'\w][^\n]*?\b\1\b)"  # Gnesi's `rec.x P`
_BEFORE_TRUTH = r"[^\s()◇□<\[]+?(?=(?:tt|ff)\s*(?:[)∧∨;]|and\b|or\b|\Z))"  # as in `◇αtt`
_BLANK_IN_EXPRESSION = r"(?:\s+|(?://|#)[^\n]*)*+"


class Lexer:
    def __init__(self, span: Span, pisa: bool = False) -> None:
        self.position = span.start
        self._source, self._text, self._end = span.source, span.source.text, span.end
        self._pisa = pisa
        self._halfway = False  # through a symbol such as ⟪, which stands for two

    def next(self, accepted: Container[str]) -> Token:
        """The next token. Its kind is UNKNOWN if none of its readings is accepted."""
        computing = "TIMES" in accepted or "VARIABLE" in accepted
        start = self._after(_BLANK_IN_EXPRESSION if computing else BLANK, self.position)
        if start >= self._end:
            return Token(END, "", Span(self._source, self.position, self.position))
        attached, self.position = start == self.position, start
        kind, value, end = self._word(accepted, computing) or self._symbol(accepted, attached)
        self.position = start if self._halfway else end
        return Token(kind, value, Span(self._source, start, end))

    def _after(self, expected: str, start: int) -> int:
        """Where a pattern that matches at `start` ends, or -1."""
        found = pattern(expected).match(self._text, start, self._end)
        return found.end() if found else -1

    def _word(self, accepted: Container[str], computing: bool) -> tuple[str, str, int] | None:
        start = self.position
        if (end := self._after("[0-9]+", start)) > 0:
            digits = self._text[start:end]
            kind = "NUMBER" if computing else "_ZERO" if digits == "0" else UNKNOWN
            return kind if kind in accepted else UNKNOWN, digits, end
        if self._text.startswith("rec.", start) and self._after(_REC_DOT, start) > 0:
            return "_REC_DOT" if "_REC_DOT" in accepted else UNKNOWN, "rec", start + len("rec.")
        if self._text[start] in "μνΣΠ" and (keyword := self._keyword(start + 1, accepted)):
            return keyword
        if (end := self._after(VARIABLE if computing else NAME, start)) < 0:
            return None
        if keyword := self._keyword(end, accepted):
            return keyword
        if computing:
            return "VARIABLE" if "VARIABLE" in accepted else UNKNOWN, self._text[start:end], end
        return self._name(end, accepted)

    def _name(self, end: int, accepted: Container[str]) -> tuple[str, str, int]:
        start, text = self.position, self._text
        # `◇a` and `◇_L` have a subscript; `◇X` has none.
        if "SUBSCRIPT" in accepted and (not text[start].isupper() or text[start - 1] == "_"):
            short = self._after(_BEFORE_TRUTH, start)
            end = short if short > 0 else end
            return "SUBSCRIPT", text[start:end], end
        # As the argument of a named formula, `c[1]` and `in(1)` can only be actions.
        is_action = "NAME" in accepted and self._after(r"\[|\(-?[0-9]", end) > 0
        kinds = ["NAME"] if is_action else ["FORMULA_NAME", "NAME"]
        return next((kind for kind in kinds if kind in accepted), UNKNOWN), text[start:end], end

    def _keyword(self, end: int, accepted: Container[str]) -> tuple[str, str, int] | None:
        """The text up to `end` as a keyword or an operator, if it can be one here."""
        text = self._text[self.position : end]
        plain = _PLAIN.get(text, text)
        for kind in _READINGS.get(plain, "").split():
            if self._own(kind) in accepted and self._after(_MUST_FOLLOW.get(kind, ""), end) >= 0:
                return self._own(kind), plain, end
        return None

    def _own(self, kind: str) -> str:
        """The token as the notation in force has it."""
        return f"_PISA{kind}" if self._pisa and kind in _PISA else kind

    def _symbol(self, accepted: Container[str], attached: bool) -> tuple[str, str, int]:
        start = self.position
        char = self._text[start]
        if kind := self._bracket_of_name(char, accepted) if attached else None:
            return kind, char, start + 1
        if char == "(" and "_NU" in accepted and (end := self._after(_NEW, start)) > 0:
            return "_NU", "(", end
        if char == "?" and (end := self._after(r"\?\w+", start)) > 0:
            kinds = ["ACTION_HOLE"] if self._text.startswith(".", end) else []
            holes = [kind for kind in (*kinds, *HOLES) if kind in accepted]
            return holes[0] if holes else UNKNOWN, self._text[start:end], end
        if char == "¬" and "CO" in accepted and not self._negates(accepted):
            return "CO", "'", start + 1
        if char in _DOUBLED:
            fitting = [kind for kind in _READINGS[_DOUBLED[char]].split() if kind in accepted]
            self._halfway = bool(fitting) and not self._halfway
            return fitting[0] if fitting else UNKNOWN, _DOUBLED[char], start + 1
        for end in range(min(start + 3, self._end), start, -1):
            if found := self._keyword(end, accepted):
                subscripted = found[0] in ("_DIAMOND", "_BOX") and self._after("_", end) > 0
                return found[0], found[1], end + subscripted
        return UNKNOWN, char, start + 1

    def _negates(self, accepted: Container[str]) -> bool:
        """Whether a `¬` that could start an action is the negation of a formula instead."""
        return "_NEGATION" in accepted and self._text[self.position - 1] != "_"

    def _bracket_of_name(self, char: str, accepted: Container[str]) -> str | None:
        """Arguments and indices follow their name with no space."""
        if char == "(" and "_ARGUMENTS" in accepted:
            return "_ARGUMENTS"
        if char == "[" and "_INDEX" in accepted:
            relabels = self._after(_RELABELLING, self.position) > 0
            return None if relabels and self._own("_RELABEL") in accepted else "_INDEX"
        return None
