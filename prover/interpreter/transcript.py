"""The statements that a session has run, kept so that `save` can write a script that replays."""

from prover.base.source import Span


class Transcript:
    def __init__(self) -> None:
        self._entries: list[tuple[str, Span | str]] = []

    def add(self, language: str, statement: Span | str) -> None:
        self._entries.append((language, statement))

    def script(self) -> str:
        lines: list[str] = []
        current = None
        for language, statement in self._entries:
            if language != current:
                lines += ["", language] if lines else [language]
                current = language
            text = statement if isinstance(statement, str) else statement.original.strip()
            # A blank line keeps a triple's last assertion apart from the next triple's first.
            lines += [text, ""] if text.endswith("}") or "\n" in text else [text]
        return "".join(f"{line}\n" for line in lines)
