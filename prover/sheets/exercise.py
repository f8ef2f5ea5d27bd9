"""An exercise, read into its prose, its parts, their items and its answers."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from prover.base.errors import InputError, did_you_mean
from prover.base.examiner import listed
from prover.base.source import Span
from prover.interpreter.languages import HALVES
from prover.interpreter.reader import next_statement, statements_of
from prover.interpreter.session import Session
from prover.sheets.layout import Entry, answer_entries, body_of, holes_in, matches, trimmed

MORE_IS_CHECKED = "// The teacher checks more than is shown here."
_PERMISSIONS = ("inference", "auto", "assume")
_TITLE = re.compile(
    r"(?i)[ \t]*(?P<word>exercise|part)[ \t]+(?P<name>\w[\w.-]*)"
    r"(?:[ \t]+points?[ \t]+(?P<points>\d{1,6}(?:\.\d{1,4})?))?[ \t]*(?:(?://|#).*)?$"
)
# A text that lacks its closing mark must not swallow the checks down to the next one.
_PROSE = re.compile(r'(?m)"(?P<text>(?:.|\n(?![ \t]*hint[ \t]+"))*?)"[ \t]*(?:(?://|#).*)?$')
_DIRECTIVE = re.compile(
    r'(?m)^[ \t]*(?P<hidden>hidden[ \t]+(?=[\w{"]))?(?:(?P<quote>(?P<hint>hint[ \t]+)?(?="))'
    r"|(?P<word>(?:part|allow)(?=[ \t]+\w)|(?:require|define|steps|decide)(?=[ \t]+\?))"
    r"|(?(hidden)|(?!)))"
)
_NAMED_HOLE = re.compile(r"[ \t]+(\?\w+)[ \t]*:?")


class Item(NamedTuple):
    """Something to run: "statements", or a line led by `require`, `define`, `steps` or `decide`."""

    kind: str
    whole: Span
    argument: Span
    hole: Span | None = None
    is_hidden: bool = False
    language: str = ""  # the one in which its statements start, if it has any


class Part(NamedTuple):
    name: str  # empty for what all parts share, and for the one part of a plain exercise
    points: Fraction
    prose: list[str]
    items: list[Item]
    entries: list[Entry]

    @property
    def holes(self) -> list[str]:
        used = [name for item in self.items for name in holes_in(item.whole)]
        return list(dict.fromkeys(used))


class Exercise(NamedTuple):
    name: str
    span: Span
    shared: Part
    parts: list[Part]
    hints: list[str]
    allowed: list[str]

    @property
    def points(self) -> Fraction:
        return sum((part.points for part in self.parts), Fraction())

    @property
    def sections(self) -> list[Part]:
        return [self.shared, *self.parts]

    @property
    def holes(self) -> list[str]:
        """The names that can be answered. A handout may have entries for holes that it hides."""
        names = [[*part.holes, *(entry.name for entry in part.entries)] for part in self.sections]
        return list(dict.fromkeys(name for group in names for name in group))

    @property
    def answers(self) -> dict[str, Span]:
        entries = [entry for part in self.sections for entry in part.entries]
        return {entry.name: entry.text for entry in entries if not entry.is_blank}

    @property
    def hides_checks(self) -> bool:
        """Whether this is a handout's copy, from which hidden lines were taken."""
        return MORE_IS_CHECKED in self.span.text


def read_exercise(span: Span, context: Session) -> Exercise:
    session = context.copy()  # it runs nothing, and only tells where statements end
    name, points = _title(span.first_line())
    body = body_of(span)
    if body is None:
        mend = "Put `end` on a line of its own, below its last answer."
        raise InputError(f"exercise `{name}` has no `end`", span.first_line(), mend)
    exercise = Exercise(name, span, Part("", Fraction(), [], [], []), [], [], [])
    position = body.start
    for entry in answer_entries(span):
        _read_items(Span(span.source, position, entry.whole.start), exercise, session)
        exercise.sections[-1].entries.append(entry)
        position = entry.whole.end
    _read_items(Span(span.source, position, body.end), exercise, session)
    if not exercise.parts:
        only = exercise.shared._replace(points=Fraction(1) if points is None else points)
        return exercise._replace(shared=Part("", Fraction(), [], [], []), parts=[only])
    if points not in (None, exercise.points):
        message = f"the points of the parts of `{name}` add up to {float(exercise.points):g}"
        raise InputError(message, span.first_line(), "Correct the total, or leave it out.")
    return exercise


def _title(line: Span) -> tuple[str, Fraction | None]:
    title = line.match(_TITLE)
    if not title:
        word = line.first_word()[0].text
        raise InputError(
            f"this {word} line is not complete", line, f"Write `{word} NAME points 2`."
        )
    return title["name"], Fraction(title["points"]) if title["points"] else None


def _read_items(text: Span, exercise: Exercise, session: Session) -> None:
    while True:
        directive = next(matches(_DIRECTIVE, text), None)
        plain = text.until(directive.start()) if directive else text
        if plain.text.strip():
            language = _follow_language(plain, session)
            exercise.sections[-1].items.append(Item("statements", plain, plain, language=language))
        if directive is None:
            return
        rest = Span(text.source, directive.end(), text.end)
        if directive["quote"] is not None:
            end = _read_prose(directive, rest, exercise)
        elif directive["word"] in ("part", "allow"):
            end = _read_setting(directive, rest, exercise)
        else:
            item = _read_item(directive, rest, session)
            exercise.sections[-1].items.append(item)
            end = item.whole.end
        text = Span(text.source, end, text.end)


def _follow_language(text: Span, session: Session) -> str:
    """The language in which these statements start. The session is left in that of their end.

    What only the other language can read picks that one, so exercises can stand in any order.
    """
    guessing = session.copy()
    guessing.settled = False
    first = next_statement(guessing, text)
    if first is None:
        return ""
    is_readable = session.settled and (
        session.table.find(first.command.name) or session.language.starts_phrase(first.span)
    )
    if guessing.settled and not is_readable:
        session.switch(guessing.language_name)
    language = session.language_name
    for statement in statements_of(session, text):
        if statement.command.name in HALVES:
            session.switch(statement.command.name)
    return language


def _read_prose(directive: re.Match[str], rest: Span, exercise: Exercise) -> int:
    _never_hidden(directive, rest)
    prose = rest.match(_PROSE)
    if not prose:
        mend = 'Put `"` at the end of its last line.'
        raise InputError("this text has no closing quotation mark", rest.first_line(), mend)
    text = Span(rest.source, *prose.span("text")).original
    flowing = "\n".join(" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", text))
    (exercise.hints if directive["hint"] else exercise.sections[-1].prose).append(flowing)
    return prose.end()


def _read_setting(directive: re.Match[str], rest: Span, exercise: Exercise) -> int:
    _never_hidden(directive, rest)
    line = rest.first_line()
    if directive["word"] == "allow":
        for word in listed(trimmed(line)):
            if word.islower() and (mend := did_you_mean(word, _PERMISSIONS)):
                raise InputError(f"there is no `{word}` to allow", line.stripped(), mend)
            exercise.allowed.append(word)
    else:
        name, points = _title(Span(rest.source, directive.start("word"), line.end))
        exercise.parts.append(Part(name, Fraction(1) if points is None else points, [], [], []))
    return line.end


def _never_hidden(directive: re.Match[str], rest: Span) -> None:
    if directive["hidden"]:
        word = Span(rest.source, *directive.span("hidden")).stripped()
        raise InputError("only checks, definitions and demands can be hidden", word, "Remove it.")


def _read_item(directive: re.Match[str], rest: Span, session: Session) -> Item:
    kind, hole, language = directive["word"] or "statements", None, ""
    if directive["word"]:
        named = rest.match(_NAMED_HOLE)
        if not named:
            raise InputError("the hole has no name", rest.first_line(), f"Write `{kind} ?name`.")
        hole = Span(rest.source, *named.span(1))
        rest = Span(rest.source, named.end(), rest.end)
    if kind in ("statements", "decide"):
        language = _follow_language(rest.first_line(), session)
        argument = _one_statement(rest, session)
        end = argument.end
    else:
        argument, end = trimmed(rest.first_line()).stripped(), rest.first_line().end
    whole = Span(rest.source, directive.start(), end)
    return Item(kind, whole, argument, hole, bool(directive["hidden"]), language)


def _one_statement(rest: Span, session: Session) -> Span:
    below = Span(rest.source, rest.first_line().end, rest.end)
    following = next(matches(_DIRECTIVE, below), None)
    statement = next_statement(session, rest.until(following.start()) if following else rest)
    if statement is None:
        raise InputError("a check is missing here", rest.first_line(), "Put it on the same line.")
    # Whatever shares the statement's last line goes with it, so that a handout keeps none of it.
    return rest.until(Span(rest.source, statement.span.stripped().end, rest.end).first_line().end)
