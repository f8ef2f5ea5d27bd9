"""Where a statement ends. This looks at tokens alone, so it also works on broken input."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from prover.base.commands import Extent, rest_of_line
from prover.base.source import Span
from while_lang.syntax.parsing.tokens import CLOSERS, Token, tokens

_TRIPLE_OPENING = re.compile(r"(?i)\{|total(?:\s|(?://|#)[^\n]*)*+(?:\{|\Z)")
_COMMAND_NAME = re.compile(r"(?i:rule[ \t]+)?[\w-]*")
_ON_THIS_LINE = re.compile(r"[ \t]*(?!//|#)\S")
_TRIPLE_ON_THIS_LINE = re.compile(r"(?i)[ \t]*(total\b|\{)")
# A line that starts like this begins a new statement, even if the one before is not finished.
_STATEMENT = re.compile(
    r"(?i)(?:function|predicate|lemma|valid|total|set|run|wp|sp|vc|outline|tree|hint|proof|rule"
    r"|qed|auto|load|hoare|ccs|exercise|answer)(?=[ \t]+[\w{(?]|\s*\{|[ \t]*(?:\n|$))"
    r"(?![ \t]+(?:\w+[ \t]+in|and|or|do|then|else|mod|div|invariant|variant|od|fi)\b)"
)
_COMMAND_WORDS = ("skip", "if", "while", "for", "repeat", "assert", "assume", "HOLE")
_ASSIGNMENT = re.compile(r"\s*(?::=|\[|,)")
_SURE_ASSIGNMENT = re.compile(r"\w+[ \t]*:=")
_JOINERS = {
    *("+", "-", "*", "/", "%", "^", "=", "!=", "<", "<=", ">", ">=", "and", "or", "==>", "<==>"),
    *("then", "else", "fi", "by", "with", "variant", "invariant", ":", ",", ")"),
}
_END_OF_INPUT = Token("", 0, 0, 2, False)


def starts_program_or_triple(rest: Span) -> bool:
    return bool(rest.match(_TRIPLE_OPENING) or rest.match(_SURE_ASSIGNMENT))


def measure_statement(rest: Span) -> Extent:
    """A triple, or else a command whose argument is a formula."""
    if rest.match(_TRIPLE_OPENING):
        return _triple(rest)
    first = next(tokens(rest), _END_OF_INPUT)
    if _starts_command(first, rest):
        return _triple(rest)._replace(finished=True)  # a program that lacks its precondition
    argument = _argument(rest)
    return _formula(argument) if argument.match(_ON_THIS_LINE) else Extent(argument.start)


def measure_triple(rest: Span) -> Extent:
    """A command that may be followed by a triple, which then starts on the same line."""
    argument = _argument(rest)
    return _triple(argument) if argument.match(_TRIPLE_ON_THIS_LINE) else rest_of_line(rest)


def measure_to_post(rest: Span) -> Extent:
    """A command that is followed by `C { Q }` or by a triple, on this line or the next."""
    return _triple(_argument(rest))


def measure_program(rest: Span) -> Extent:
    """A command that is followed by a program, which ends with a line that does not go on."""
    argument = _argument(rest)
    if not argument.match(_ON_THIS_LINE):
        return Extent(argument.start)
    blocks, last = _Blocks(), None
    for piece in _pieces(argument):
        if last and piece.breaks:
            complete = last.completes and not blocks.open and not blocks.wants_command
            if _interrupts(piece, rest) or (complete and piece.kind not in {";", *_JOINERS}):
                return Extent(last.end)
        blocks.read(piece)
        last = piece
    finished = bool(last and last.completes and not blocks.open and not blocks.wants_command)
    return Extent(last.end if last else argument.start, finished)


def _argument(rest: Span) -> Span:
    name = rest.match(_COMMAND_NAME)
    return Span(rest.source, name.end() if name else rest.start, rest.end)


def _formula(rest: Span) -> Extent:
    depth, waiting, last = 0, 0, None  # open brackets, and conditionals that lack their `else`
    for piece in _pieces(rest):
        if last:
            goes_on = depth > 0 or not last.completes or piece.kind in _JOINERS
            if piece.breaks and (piece.kind == "assertion" or _interrupts(piece, rest)):
                return Extent(last.end)
            if piece.kind == ";" or (piece.breaks and not goes_on):
                return Extent(last.end)
        depth += (piece.kind in ("(", "[")) - (piece.kind in (")", "]"))
        waiting += (piece.kind == "if") - (piece.kind == "else")
        last = piece
    finished = not last or (last.completes and depth <= 0 and waiting <= 0)
    return Extent(last.end if last else rest.start, finished)


def _triple(rest: Span) -> Extent:
    blocks, last, after_assertion = _Blocks(), None, False
    for piece, following in pairwise(chain(_pieces(rest), [_END_OF_INPUT])):
        if last and _is_next_statement(piece, following, after_assertion, blocks, rest):
            return Extent(last.end)
        blocks.read(piece)
        after_assertion = piece.kind == "assertion" or (after_assertion and piece.kind == ";")
        last = piece
    finished = bool(last and after_assertion and blocks.has_command and not blocks.open)
    return Extent(last.end if last else rest.start, finished and bool(last and last.completes))


def _is_next_statement(
    piece: Token, following: Token, after_assertion: bool, blocks: "_Blocks", rest: Span
) -> bool:
    if piece.kind == "assertion":
        leads_a_command = not blocks.wants_command and _starts_command(following, rest)
        if after_assertion:
            return leads_a_command or (piece.breaks == 2 and not blocks.is_indented(piece, rest))
        return leads_a_command and piece.breaks == 2
    if piece.kind == "end" and not blocks.open:
        return True  # it closes an exercise
    if not after_assertion or blocks.open or not blocks.has_command:
        return bool(piece.breaks) and _interrupts(piece, rest)
    if _starts_command(piece, rest):
        return piece.breaks == 2 and not blocks.wants_command
    if piece.kind in (";", "else", "until", "}", *CLOSERS):
        return False
    return bool(piece.breaks) or _interrupts(piece, rest)


def _starts_command(token: Token, rest: Span) -> bool:
    if token.kind == "NAME":
        return bool(_ASSIGNMENT.match(rest.source.text, token.end, rest.end))
    return token.kind in _COMMAND_WORDS


def _interrupts(token: Token, rest: Span) -> bool:
    text = rest.source.text
    at_margin = text[token.start - 1] == "\n" or text[token.start : token.end].lower() == "total"
    return at_margin and bool(_STATEMENT.match(text, token.start, rest.end))


class _Blocks:
    """Follows the nesting of commands."""

    def __init__(self) -> None:
        self.open: list[str] = []
        self.wants_command = True
        self.has_command = False
        self._conditionals = 0  # expressions `if B then e` that still lack their `else`

    def is_indented(self, piece: Token, rest: Span) -> bool:
        """Whether a piece is set in under an open block, and so cannot start a statement."""
        return bool(self.open) and rest.source.text[piece.start - 1] != "\n"

    def read(self, piece: Token) -> None:
        kind = piece.kind
        if kind == "assertion" or (kind == "NAME" and not self.has_command and self.wants_command):
            return
        if kind == "if" and not self.wants_command:
            self._conditionals += 1
        elif kind in ("if", "while", "for", "repeat"):
            self.open.append(kind)
        elif kind in (*CLOSERS, "until") and self.open:
            self.open.pop()
        in_expression = self._conditionals > 0 and kind in ("then", "else")
        if kind == ";" or (kind == "else" and in_expression):
            self._conditionals = self._conditionals - 1 if kind == "else" else 0
        self.wants_command = kind in (";", "do", "repeat", "then", "else") and not in_expression
        self.has_command = True


def _pieces(rest: Span) -> Iterator[Token]:
    """The tokens, with each `{ ... }` as one: an assertion, or braces around something else."""
    opening: Token | None = None
    kind, depth, last = "", 0, _END_OF_INPUT
    for token in tokens(rest):
        starts_assertion = token.kind == "{" and last.kind not in ("in", "invariant")
        if opening and (starts_assertion or (token.breaks and _interrupts(token, rest))):
            yield opening._replace(kind="braces", end=last.end)
            opening = None
        if opening:
            depth += (token.kind == "{") - (token.kind == "}")
            kind = "braces" if token.kind == ";" else kind
            if depth == 0:
                yield opening._replace(kind=kind, end=token.end, completes=True)
                opening = None
        elif token.kind == "{":
            opening, kind, depth = token, "assertion" if starts_assertion else "braces", 1
        else:
            yield token
        last = token
    if opening:
        yield opening._replace(kind="braces", end=last.end)
