"""The statements that a session has run, kept so that `save` can write a script that replays."""

from collections.abc import Iterable
from typing import NamedTuple

from prover.base.source import Span


class _Entry(NamedTuple):
    language: str
    statement: Span | str
    is_setup: bool  # a definition or a setting, as opposed to a check


class Transcript:
    def __init__(self) -> None:
        self._entries: list[_Entry] = []

    def __len__(self) -> int:
        return len(self._entries)

    def add(self, language: str, statement: Span | str, is_setup: bool = True) -> None:
        self._entries.append(_Entry(language, statement, is_setup))

    def script(self) -> str:
        return _written(self._entries)

    def setup(self, count: int, language: str) -> str:
        """One language's definitions and settings among the first `count` statements."""
        wanted = [e for e in self._entries[:count] if e.is_setup and e.language == language]
        return _written(wanted) or f"{language}\n"


def _written(entries: Iterable[_Entry]) -> str:
    lines: list[str] = []
    current = None
    for language, statement, _ in entries:
        if language != current:
            lines += ["", language] if lines and lines[-1] else [language]
            current = language
        text = statement if isinstance(statement, str) else statement.original.strip()
        # A blank line keeps a triple's last assertion apart from the next triple's first.
        lines += [text, ""] if text.startswith(("{", "total")) or "\n" in text else [text]
    return "".join(f"{line}\n" for line in lines)
