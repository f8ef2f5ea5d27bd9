"""Where a statement ends: at `;`, or at the end of a line unless it plainly goes on."""

import re
from collections.abc import Container

from ccs.syntax.words import NAME, pattern, skip_blanks
from prover.base.commands import Extent
from prover.base.source import Span

DEFINES = r"(?:≝|≜|:=|=\s*def\b(?=\s+[^\s.+|;])|=(?![=>]|'?[\w-]+=>))"
# The left side of a definition: a leading word, the name, its parameters, min or max.
HEAD = (
    rf"(?:(?P<lead>agent|prop)\s+)?(?P<name>{NAME})(?:[ \t]*\((?P<parameters>[^()\n]*)\))?"
    rf"(?:[ \t]+(?P<kind>(?i:min|max)))?\s*{DEFINES}"
)

_PIECE = rf'[ \t]*(?:({NAME})|("[^"\n]*"|\|=|==>|=>|->|>>|//|\s|\S))'
_OPERATOR_FIRST = (
    r"[+|\\.,)\]}⌢⁀⌒◠∧∨→⇒⊨&]|>>|==?>|/\\|\[[^\]\n]*/|\{[^}\n]*/"
    r"|(?:else|then|and|or)\b(?![.'^-]|\s*=)"
)
_NEEDS_MORE = {*"+|\\.,:=≝≜⌢⁀⌒◠'¬∧∨→⇒⊨&◇□", ">>", "|=", "==>", "=>", "->", "then", "else"}
_NEEDS_MORE_IN_FORMULA = {*">]⟩⟫⟧", "and", "or", "not", "AG", "AF", "EG", "EF"}
_OPENS_EXPRESSION = r"(?<![\w'])(?:if\b(?!\s*[.+|\\);,/}>\]])|(?:sum|par)\s+\S+\s*(?:in\b|∈))"


def measure(rest: Span, commands: Container[str]) -> Extent:
    """The extent of the statement at the start of `rest`."""
    return _Scan(rest, commands).extent()


class _Scan:
    def __init__(self, rest: Span, commands: Container[str]) -> None:
        self._rest, self._commands = rest, commands
        head = rest.match(pattern(HEAD))
        self._end = head.end() if head else rest.start  # of the last piece that counts
        self._last = "=" if head else ""
        self._open: list[bool] = []  # for each open bracket, whether it holds an expression
        self._in_formula = bool(head and (head["kind"] or head["lead"] == "prop"))
        self._in_condition = False  # between `if` and `then`, or `sum` and its colon
        self._is_range = not head and bool(rest.match(pattern(r"(?:range|values)\s")))

    def extent(self) -> Extent:
        text, limit, at = self._rest.source.text, self._rest.end, self._end
        while piece := pattern(_PIECE).match(text, at, limit):
            word, at = piece[1] or piece[2], piece.end()
            if word == ";":
                return Extent(self._end)
            if word in ("//", "#") or (word == "*" and not self._computing()):
                at = Span(self._rest.source, at, limit).first_line().end
            elif word == "\n":
                following = skip_blanks(Span(self._rest.source, at, limit))
                if following.start == limit:
                    break
                if not self._goes_on(following):
                    return Extent(self._end)
                at = following.start
            elif not word.isspace():
                self._take(word, at - len(word))
        return Extent(self._end, not self._unfinished())

    def _take(self, word: str, start: int) -> None:
        text = self._rest.source.text
        if word in "([{":
            after_name = start == self._end and (self._last[-1:].isalnum() or self._last in "']")
            self._open.append(after_name or self._computing())
        elif word in ")]}":
            self._open[-1:] = []
        elif word in ("|=", "⊨"):
            self._in_formula = True
        elif word in ("if", "sum", "par"):
            self._in_condition |= bool(pattern(_OPENS_EXPRESSION).match(text, start))
        elif word in ("then", ":"):
            self._in_condition = False
        self._last, self._end = word, start + len(word)

    def _computing(self) -> bool:
        return self._in_condition or self._is_range or any(self._open[-1:])

    def _unfinished(self) -> bool:
        in_formula = self._in_formula and self._last in _NEEDS_MORE_IN_FORMULA
        return bool(self._open) or self._in_condition or self._last in _NEEDS_MORE or in_formula

    def _goes_on(self, line: Span) -> bool:
        if line.match(pattern(_OPERATOR_FIRST)):
            return True
        return self._unfinished() and not self._starts_statement(line)

    def _starts_statement(self, line: Span) -> bool:
        """Whether a line is plainly no part of a term, so that a broken one ends before it."""
        if head := line.match(pattern(HEAD)):
            return not self._computing() or head["name"][0].isupper()
        command = line.match(_COMMAND)
        return bool(command and command[1] in self._commands)


_COMMAND = re.compile(r"(?:not\s+)*([a-z][a-z-]*)[ \t]+[^\s.+|\\)=<>]")
