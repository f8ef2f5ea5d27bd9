"""Input text, and stretches of it that remember where they came from."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from prover.base.cleaning import clean


class Source:
    """One piece of input: a file, a pipe, or what was typed at the prompt.

    Parsers read `text`, which is free of pasting damage. Offsets count in `text`; lines, columns
    and quotations refer to `original`, which is what the user sees in the editor.
    """

    def __init__(self, text: str, name: str = "<input>", path: Path | None = None) -> None:
        self.name = name
        self.path = path
        self.original = re.sub("\r\n?", "\n", text.removeprefix("\ufeff"))
        self.text, self._origins = clean(self.original)

    @property
    def whole(self) -> Span:
        return Span(self, 0, len(self.text))

    def original_offset(self, offset: int) -> int:
        return offset if self._origins is None else self._origins[min(offset, len(self.text))]

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset, both from 1."""
        original = self.original_offset(offset)
        line = bisect_right(self._line_starts, original)
        return line, original - self._line_starts[line - 1] + 1

    def line_text(self, line: int) -> str:
        start = self._line_starts[line - 1]
        end = self.original.find("\n", start)
        return self.original[start : end if end >= 0 else None]

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(newline.end() for newline in re.finditer("\n", self.original))]


@dataclass(frozen=True, slots=True)
class Span:
    """The characters `start` to `end` (exclusive) of a source."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def original(self) -> str:
        """The text before cleaning: right for file names and prose."""
        offset = self.source.original_offset
        return self.source.original[offset(self.start) : offset(self.end)]

    @property
    def line(self) -> int:
        return self.source.position(self.start)[0]

    @property
    def column(self) -> int:
        return self.source.position(self.start)[1]

    def part(self, start: int, end: int | None = None) -> Span:
        """The span of `self.text[start:end]`, for offsets that are not negative."""
        stop = self.end if end is None else min(self.start + end, self.end)
        return Span(self.source, min(self.start + start, stop), stop)

    def until(self, offset: int) -> Span:
        """From this span's start to an offset of the source."""
        return Span(self.source, self.start, offset)

    def stripped(self) -> Span:
        text = self.text
        return self.part(len(text) - len(text.lstrip()), len(text.rstrip()))

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Match at the start, without copying. The match's offsets are the source's."""
        return pattern.match(self.source.text, self.start, self.end)

    def first_line(self) -> Span:
        newline = self.source.text.find("\n", self.start, self.end)
        return self if newline < 0 else self.until(newline)

    def first_word(self) -> tuple[Span, Span]:
        """The text up to the first blank, and the rest."""
        whole = self.stripped()
        length = len(whole.text.split(maxsplit=1)[0]) if whole.text else 0
        return whole.part(0, length), whole.part(length).stripped()
