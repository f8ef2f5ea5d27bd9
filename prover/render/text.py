"""Results as lines of text. Each piece has a role, which a terminal may turn into colour."""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from prover.base.blocks import Block, Code, Excerpt, Note, Table, Text, Tree
from prover.base.results import Audience, Result, Verdict
from prover.base.source import Span
from prover.render.characters import harmless, padded, to_ascii, width
from prover.render.trees import tree_lines

_INDENT = "  "
_EXCERPT_CHARACTERS = 100
_HEADING_CHARACTERS = 72


class Piece(NamedTuple):
    text: str
    role: str = ""  # a verdict, or "place", "code", "note" or "header"


Line = list[Piece]


class Layout(NamedTuple):
    columns: int = 100
    wrap: bool = False  # only on a terminal: in a pipe a sentence stays on one line, for grep
    ascii: bool = False

    def spell(self, text: str) -> str:
        return to_ascii(harmless(text)) if self.ascii else harmless(text)

    def lines(self, result: Result, placed: bool = False) -> list[Line]:
        """A result's lines, led by its file and line if `placed`."""
        lines = [self._heading(result, result.span)] if placed and result.span else []
        word = "" if result.verdict is Verdict.DONE else f"{result.verdict}: "
        if result.audience is not Audience.EVERYONE and result.verdict is Verdict.UNPROVED:
            word = "no: "
        if result.message or word:
            lines += self._paragraph(Piece(word, result.verdict), result.message, "")
        for block in result.details:
            lines += self._block(block)
        for key in ("mend", "advice"):
            if advice := result.evidence.get(key):
                lines += self._block(Text(advice))
        return lines

    def _heading(self, result: Result, span: Span) -> Line:
        if result.verdict is Verdict.ERROR:
            return [Piece(self.spell(f"{result.file}:{span.line}:{span.column}:"), "place")]
        quoted = " ".join(span.part(0, 4 * _HEADING_CHARACTERS).text.split())
        if len(quoted) > _HEADING_CHARACTERS:
            quoted = quoted[: _HEADING_CHARACTERS - 4].rstrip() + " ..."
        return [Piece(self.spell(f"{result.file}:{span.line}: {quoted}"), "place")]

    def _block(self, block: Block) -> Iterator[Line]:
        match block:
            case Text(text):
                yield from self._paragraph(Piece(""), text, _INDENT)
            case Note(text):
                yield from self._paragraph(Piece("note: ", "note"), text, _INDENT)
            case Code(text):
                for line in self.spell(text).split("\n"):
                    yield [Piece(2 * _INDENT + line if line else "", "code")]
            case Table():
                yield from self._table(block)
            case Excerpt(span):
                yield from self._excerpt(span)
            case Tree():
                for line in tree_lines(block, self.columns - len(_INDENT), self.spell):
                    yield [Piece(_INDENT + line, "code")]

    def _paragraph(self, lead: Piece, text: str, indent: str) -> Iterator[Line]:
        rows = [indent + row if row else "" for row in (lead.text + self.spell(text)).split("\n")]
        if self.wrap:
            wrapper = textwrap.TextWrapper(
                self.columns - 1,
                subsequent_indent=_INDENT,
                break_long_words=False,
                break_on_hyphens=False,
            )
            rows = [part for row in rows for part in wrapper.wrap(row) or [""]]
        yield [Piece(rows[0][: len(indent)]), lead, Piece(rows[0][len(indent + lead.text) :])]
        yield from ([Piece(row)] for row in rows[1:])

    def _table(self, table: Table) -> Iterator[Line]:
        rows = [table.header, *table.rows] if table.header else table.rows
        cells = [[self.spell(cell).replace("\n", " ") for cell in row] for row in rows]
        count = max(map(len, cells), default=0)
        sizes = [max(width(row[i]) for row in cells if i < len(row)) for i in range(count)]
        for index, row in enumerate(cells):
            parts = [padded(cell, size) for cell, size in zip(row, sizes, strict=False)]
            text = 2 * _INDENT + "  ".join(parts).rstrip()
            role = "header" if table.header and index == 0 else ""
            if self.wrap and width(text) > self.columns and len(row) > 1 and not table.header:
                yield [Piece(2 * _INDENT + "  ".join(parts[:-1]).rstrip())]
                text = 4 * _INDENT + row[-1]
            yield [Piece(text, role)]

    def _excerpt(self, span: Span) -> Iterator[Line]:
        line, column = span.source.position(span.start)
        text = span.source.line_text(line).replace("\t", " ")
        before = text[: column - 1]
        marked = text[column - 1 :][: min(len(span.original), _EXCERPT_CHARACTERS)].rstrip()
        after = text[len(before) + len(marked) :]
        if len(before) > _EXCERPT_CHARACTERS:
            before = "... " + before[-_EXCERPT_CHARACTERS // 2 :]
        if len(after) > _EXCERPT_CHARACTERS:
            after = after[: _EXCERPT_CHARACTERS // 2] + " ..."
        before, marked, after = map(self.spell, (before, marked, after))
        margin = f"{_INDENT}{line} | "
        yield [Piece(margin, "place"), Piece((before + marked + after).rstrip())]
        carets = " " * width(before) + "^" * max(1, width(marked))
        yield [Piece("| ".rjust(len(margin)), "place"), Piece(carets, Verdict.ERROR)]


def joined(lines: list[Line]) -> str:
    return "\n".join("".join(piece.text for piece in line) for line in lines)


def plain_text(result: Result, placed: bool = False) -> str:
    return joined(Layout().lines(result, placed))
