"""Writes results to standard output, and remembers their verdicts for the exit status."""

import os
import shutil
import sys
from collections.abc import Iterable
from dataclasses import replace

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


def wants_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.getenv("TERM") != "dumb"


class Printer:
    def __init__(self, as_json: bool = False, only_ascii: bool = False) -> None:
        self.as_json = as_json
        self.only_ascii = only_ascii or "utf" not in (sys.stdout.encoding or "").lower()
        self.progress = ProgressLine()
        self.verdicts: list[Verdict] = []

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
            self.show(result, placed=True)

    def show(self, result: Result, placed: bool = False) -> None:
        self.progress.clear()
        if result.audience is Audience.EVERYONE:
            self.verdicts.append(result.verdict)
        if not self.as_json:
            self._write(self._layout().lines(result, placed))
        elif result.audience is Audience.EVERYONE:
            import json

            from prover.render.data import as_data

            print(json.dumps(as_data(result)), flush=True)
        elif any(isinstance(block, Note) for block in result.details):
            print(joined(self._layout().lines(result, placed)), file=sys.stderr)

    def _layout(self) -> Layout:
        if sys.stdout.isatty():
            return Layout(max(40, shutil.get_terminal_size().columns), True, self.only_ascii)
        return Layout(ascii=self.only_ascii)

    def _write(self, lines: list[Line]) -> None:
        if not lines:
            return
        if not wants_colour():
            print(joined(lines), flush=True)
            return
        from rich.console import Console
        from rich.text import Text

        styled = (
            Text.assemble(*((text, _STYLES.get(role, "")) for text, role in one)) for one in lines
        )
        Console(highlight=False).print(Text("\n").join(styled), soft_wrap=True)
