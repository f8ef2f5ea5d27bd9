"""Writes commands.md from the command table: `python docs/reference.py`."""

from pathlib import Path

from prover.base.commands import Command
from prover.commands.help import grouped, usage
from prover.interpreter.languages import HALVES, new_language
from prover.interpreter.table import shared_commands

PAGE = Path(__file__).with_name("commands.md")
_OPENING = """# Command reference

`help COMMAND` says more about each, with an example. `python docs/reference.py` writes this page
from the same table.
"""


def reference() -> str:
    sections = {f"At the `{name}>` prompt": new_language(name).commands() for name in HALVES}
    lines = [_OPENING]
    for heading, commands in {**sections, "At either prompt": shared_commands()}.items():
        lines.append(f"## {heading}\n")
        for title, group in grouped(commands).items():
            lines += [f"| {title} | |", "| --- | --- |", *map(_row, group), ""]
    return "\n".join(lines)


def _row(command: Command) -> str:
    where = f"In an open {command.during.noun}. " if command.during else ""
    cells = (f"`{usage(command)}`", where + command.summary)
    return f"| {' | '.join(cell.replace('|', chr(92) + '|') for cell in cells)} |"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
