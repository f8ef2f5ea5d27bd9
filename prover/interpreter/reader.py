"""Finds the next statement of the input, and the command that it calls."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NoReturn

from prover.base.commands import Call, Command, Measure, Statement, rest_of_line
from prover.base.errors import InputError, did_you_mean
from prover.base.source import Span
from prover.interpreter.languages import HALVES, language_of_opening

if TYPE_CHECKING:
    from prover.interpreter.session import Session

_BLANK = re.compile(r"(?:[\s;]+|(?://|#)[^\n]*)*")
_NOT = re.compile(r"(?i)not\b[ \t]*(?=\S)")
_WORD = re.compile(r"[A-Za-z]+(?:-[A-Za-z]+)*(?![\w'^])")
_PROMPT = re.compile(rf"(?:{'|'.join(HALVES)})(?: \[[^\]\n]*\])?>[ \t]*")
# Lines that belong somewhere else: a pattern, the fault and the mend.
_STRAYS = (
    (r"(?m)end[ \t]*$", "this `end` closes nothing", "Remove it, or add the `exercise` line."),
    (
        r'"|(hidden|part|require|allow)[ \t]+[\w?{]',
        "this line belongs inside an exercise",
        "Move it between `exercise` and `end`, or make it a comment with `//`.",
    ),
    (
        r"(?m)(clear|cls|ls|pwd)[ \t]*$|(prover?|cd|cat|python3?)[ \t]+[\w./~-]",
        "this is a command for the shell",
        "Here, `load FILE` runs a file, Ctrl-L clears the screen, and Ctrl-D leaves.",
    ),
)


def statements_of(session: Session, text: Span) -> Iterator[Statement]:
    """Each statement is read only when the one before has run, which may change the language."""
    while not session.stopping and (statement := next_statement(session, text)):
        yield statement
        text = Span(text.source, statement.span.end, text.end)


def next_statement(session: Session, rest: Span) -> Statement | None:
    """The statement at the start of `rest`, or None if only blanks and comments are left.

    In a session that has not settled on a language, the statement may pick one.
    """
    rest = _past_comments(session, rest)
    if rest.start == rest.end:
        return None
    if session.settled and session.language.starts_phrase(rest):
        return _phrase(session, rest, rest, negated=False)
    body, negated = rest, False
    while prefix := body.match(_NOT):
        body, negated = Span(body.source, prefix.end(), body.end), not negated
    word = body.match(_WORD)
    name = word.group().lower() if word else ""
    if session.settled and session.language.starts_phrase(body):
        return _phrase(session, rest, body, negated)
    if word and (found := session.table.find(name)):
        measure = found.measure or session.language.measure
        return _measured(found, measure, rest, body, word.end(), negated)
    return _unnamed(session, rest, body, name, negated)


def _past_comments(session: Session, rest: Span) -> Span:
    """Skip blanks, comments, and the prompts of a pasted transcript."""
    while True:
        blank = rest.match(_BLANK)
        rest = Span(rest.source, blank.end() if blank else rest.start, rest.end)
        skipped = rest.match(_PROMPT)
        if not skipped and rest.start < rest.end:
            if not session.settled:
                _settle(session, rest)
            skipped = rest.match(session.language.comment) if session.settled else None
        if not skipped:
            return rest
        rest = Span(rest.source, skipped.end(), rest.end)


def _settle(session: Session, rest: Span) -> None:
    """Pick the language by content, unless the statement is one that every language has."""
    while prefix := rest.match(_NOT):
        rest = Span(rest.source, prefix.end(), rest.end)
    word = rest.match(_WORD)
    name = word.group().lower() if word else ""
    if chosen := language_of_opening(rest):
        session.switch(chosen)
    elif not session.table.is_shared(name) and (owners := session.table.halves_with(name)):
        session.switch(owners[0])


def _unnamed(session: Session, rest: Span, body: Span, name: str, negated: bool) -> Statement:
    """A statement that starts with no command in scope."""
    if session.activities and (bare := session.activities[-1].bare_line()):
        return _measured(bare, bare.measure or rest_of_line, rest, body, body.start, negated)
    here, at = session.language_name, body.part(0, len(name) or 1)
    if waiting := session.table.activities_with(name):
        if any(kind.opened_by == session.last_error_in for kind in waiting):
            # The steps of a proof that could not start would only repeat its error.
            skipped = Command(name, "", "", "", "", lambda _: (), saved=False)
            return _measured(skipped, rest_of_line, rest, rest, rest.start)
        nouns = " or ".join(dict.fromkeys(kind.noun for kind in waiting))
        mend = f"Start one with `{waiting[0].opened_by}`."
        error = InputError(f"`{name}` needs an open {nouns}", at, mend)
        return _refusal(name, error, rest_of_line, rest)
    for pattern, message, mend in _STRAYS:
        if body.match(re.compile(pattern)):
            return _refusal(name or "input", InputError(message, at, mend), rest_of_line, rest)
    other = language_of_opening(body) or next(iter(session.table.halves_with(name)), here)
    if other != here:
        message = f"this belongs to {HALVES[other].title}, but the prompt is `{here}>`"
        error = InputError(message, at, f"Put the line `{other}` before it.")
        return _refusal(name or "input", error, session.half(other).measure, rest)
    if len(name) > 2 and (mend := did_you_mean(name, session.table.names())):
        after = body.first_line().text[len(name) :].lstrip()
        if not after.startswith((":=", "=", ".", ",")):
            error = InputError(f"there is no command `{at.text}`", at, mend)
            return _refusal(name, error, session.language.measure, rest)
    return _phrase(session, rest, body, negated)


def _phrase(session: Session, rest: Span, body: Span, negated: bool) -> Statement:
    language = session.language
    return _measured(language.phrase(), language.measure, rest, body, body.start, negated)


def _refusal(name: str, error: InputError, measure: Measure, rest: Span) -> Statement:
    def refuse(_: Call) -> NoReturn:
        raise error

    refusal = _measured(Command(name, "", "", "", "", refuse), measure, rest, rest, rest.start)
    return refusal._replace(finished=True)


def _measured(
    command: Command, measure: Measure, rest: Span, body: Span, argument: int, negated: bool = False
) -> Statement:
    extent = measure(body)
    end = max(extent.end, argument, body.start + 1)
    arguments = Span(rest.source, argument, end).stripped()
    return Statement(command, rest.until(end), arguments, negated, extent.finished)
