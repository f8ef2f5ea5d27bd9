"""What the REPL's editor needs to know about a text, as functions that touch no terminal."""

import re
from collections.abc import Iterator
from pathlib import Path

from prover.base.source import Source
from prover.interpreter.languages import HALVES
from prover.interpreter.reader import statements_of
from prover.interpreter.session import Session

_LAST_WORD = re.compile(r"(?:[^\W\d][\w'^-]*)?$")
_TOKEN = re.compile(
    r"(?P<hole>\?\w+)|(?P<number>\d+)|(?P<output>'[^\W\d]\w*)|(?P<word>[^\W\d][\w']*(?:-[a-z]+)*)"
    r"|(?P<brace>[{}])|(?P<operator>[^\w\s(),.;])|\s+|."
)


def prompt_text(session: Session) -> str:
    status = f" [{session.activities[-1].status()}]" if session.activities else ""
    return f"{session.language_name}{status}> "


def is_finished(session: Session, text: str) -> bool:
    """Whether Enter submits. Two empty lines always do, so that nobody is stuck in a mistake."""
    if re.search(r"\n[ \t]*\n[ \t]*$", text):
        return True
    finished = True
    before = session.language_name, session.settled
    try:
        for statement in statements_of(session, Source(text).whole):
            if statement.command.name in HALVES:
                session.switch(statement.command.name)
            finished = statement.finished
    finally:
        session.language_name, session.settled = before
    return finished


def completions(session: Session, before: str) -> tuple[str, list[str]]:
    """The text before the cursor that is being completed, and what it can become."""
    line = re.sub(r"^\s*(not\s+)*", "", before.rpartition("\n")[2])
    name, space, argument = line.partition(" ")
    found = _LAST_WORD.search(line)
    word = found.group() if found else ""
    if not space and "\n" not in before:
        return word, _starting_with(word, session.table.names())
    command = session.table.find(name)
    candidates = [*session.language.definitions(), *(command.words if command else ())]
    if command and command.name == "help":
        candidates = [one.name for one in session.table.declared()]
    elif command and command.during:
        candidates += session.activities[-1].words()
    elif command and command.arguments.startswith("FILE"):
        return argument.lstrip(), _paths(argument.lstrip())
    elif command and "FILE" in command.arguments and " " in argument.lstrip():
        return argument.rpartition(" ")[2], _paths(argument.rpartition(" ")[2])
    return word, _starting_with(word, candidates + list(session.language.keywords) * bool(word))


def _starting_with(word: str, candidates: list[str]) -> list[str]:
    return sorted({candidate for candidate in candidates if candidate.startswith(word)})


def _paths(typed: str) -> list[str]:
    folder, slash, start = typed.rpartition("/")
    try:
        entries = list(Path(folder + slash).expanduser().iterdir())
        names = [entry.name + "/" * entry.is_dir() for entry in entries]
    except (OSError, RuntimeError, ValueError):
        return []
    visible = [name for name in _starting_with(start, names) if start or name[0] != "."]
    return [folder + slash + name for name in visible]


def highlighted(session: Session, line: str) -> Iterator[tuple[str, str]]:
    """The pieces of a line, each with its kind."""
    language, is_first = session.language, True
    for token in _TOKEN.finditer(line):
        kind, text = token.lastgroup or "", token.group()
        if line.startswith("//", token.start()) or (
            is_first and language.comment.match(line, token.start())
        ):
            yield "comment", line[token.start() :]
            return
        if kind == "word" and is_first and session.table.find(text.lower()):
            kind = "command"
        elif kind == "word":
            kind = "keyword" if text in language.keywords else "name" * text[0].isupper()
        is_first &= text.isspace() or text == "not"
        yield kind, text
