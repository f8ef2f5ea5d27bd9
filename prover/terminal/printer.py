"""Writes results out, and remembers their verdicts for the exit status."""

import os
import shutil
import sys
from collections.abc import Iterable
from dataclasses import replace
from typing import TextIO

from prover.base.blocks import Note
from prover.base.results import Audience, Result, Verdict, exit_status
from prover.render.text import Layout, Line, joined
from prover.terminal.progress import ProgressLine

_STYLES = {
    "holds": "bold green",
    "fails": "bold red",
    "error": "bold red",
    "unproved": "bold yellow",
    "unknown": "bold magenta",
    "note": "yellow",
    "place": "dim",
    "code": "cyan",
    "header": "bold",
}


class Printer:
    def __init__(
        self, as_json: bool = False, only_ascii: bool = False, stream: TextIO | None = None
    ) -> None:
        self.stream = stream or sys.stdout
        self.as_json = as_json
        self.only_ascii = only_ascii or "utf" not in (self.stream.encoding or "").lower()
        self.progress = ProgressLine()
        self.verdicts: list[Verdict] = []

    @property
    def has_colour(self) -> bool:
        return self.stream.isatty() and not os.getenv("NO_COLOR") and os.getenv("TERM") != "dumb"

    @property
    def exit_status(self) -> int:
        return exit_status(self.verdicts)

    def report(self, results: Iterable[Result]) -> None:
        """Print the results of a script, each under its file and line."""
        for result in results:
            if result.audience is Audience.PROMPT:
                notes = [block for block in result.details if isinstance(block, Note)]
                if not notes:
                    continue
                result = replace(result, message="", details=notes)
            self.show(result, placed=not _is_about_whole_file(result))

    def show(self, result: Result, placed: bool = False) -> None:
        self.progress.clear()
        if result.audience is Audience.EVERYONE:
            self.verdicts.append(result.verdict)
        if not self.as_json:
            self._write(self._layout().lines(result, placed))
        elif result.audience is Audience.EVERYONE:
            import json

            from prover.render.data import as_data

            print(json.dumps(as_data(result)), file=self.stream, flush=True)
        elif any(isinstance(block, Note) for block in result.details):
            print(joined(self._layout().lines(result, placed)), file=sys.stderr)

    def _layout(self) -> Layout:
        if self.stream.isatty():
            return Layout(max(40, shutil.get_terminal_size().columns), True, self.only_ascii)
        return Layout(ascii=self.only_ascii)

    def _write(self, lines: list[Line]) -> None:
        if not lines:
            return
        if not self.has_colour:
            print(joined(lines), file=self.stream, flush=True)
            return
        from rich.console import Console
        from rich.text import Text

        styled = (
            Text.assemble(*((text, _STYLES.get(role, "")) for text, role in one)) for one in lines
        )
        Console(file=self.stream, highlight=False).print(Text("\n").join(styled), soft_wrap=True)


def _is_about_whole_file(result: Result) -> bool:
    is_empty = result.span is not None and result.span.start == result.span.end
    return is_empty and result.audience is Audience.READER
