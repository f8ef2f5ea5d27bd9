"""An exercise, read into its prose, its parts, their items and its answers."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from prover.base.errors import InputError
from prover.base.examiner import listed
from prover.base.source import Span
from prover.interpreter.reader import next_statement
from prover.interpreter.session import Session
from prover.sheets.layout import Entry, answer_entries, body_of, holes_in, matches

_TITLE = re.compile(
    r"(?i)[ \t]*(?P<word>exercise|part)[ \t]+(?P<name>\w[\w.-]*)"
    r"(?:[ \t]+points?[ \t]+(?P<points>\d{1,6}(?:\.\d{1,4})?))?[ \t]*(?:(?://|#).*)?$"
)
_PROSE = re.compile(r'(?s)"(?P<text>.*?)"[ \t]*(?://[^\n]*)?(?=\n|\Z)')
_DIRECTIVE = re.compile(
    r'(?m)^[ \t]*(?P<hidden>hidden[ \t]+(?![:=]))?(?:(?P<quote>(?P<hint>hint[ \t]+)?(?="))'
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


def read_exercise(span: Span, session: Session) -> Exercise:
    """The session only tells where a statement of its language ends."""
    name, points = _title(span.first_line())
    body = body_of(span)
    if body is None:
        mend = "Put `end` on a line of its own below its last answer."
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
        message = f"the parts of `{name}` add up to {float(exercise.points):g} points"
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
            exercise.sections[-1].items.append(Item("statements", plain, plain))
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
        exercise.allowed.extend(listed(_before_comment(line)))
    else:
        name, points = _title(Span(rest.source, directive.start("word"), line.end))
        exercise.parts.append(Part(name, Fraction(1) if points is None else points, [], [], []))
    return line.end


def _never_hidden(directive: re.Match[str], rest: Span) -> None:
    if directive["hidden"]:
        word = Span(rest.source, *directive.span("hidden")).stripped()
        raise InputError("only checks, definitions and demands can be hidden", word, "Remove it.")


def _read_item(directive: re.Match[str], rest: Span, session: Session) -> Item:
    kind, hole = directive["word"] or "statements", None
    if directive["word"]:
        named = rest.match(_NAMED_HOLE)
        if not named:
            raise InputError("the hole has no name", rest.first_line(), f"Write `{kind} ?name`.")
        hole = Span(rest.source, *named.span(1))
        rest = Span(rest.source, named.end(), rest.end)
    if kind in ("statements", "decide"):
        argument = _one_statement(rest, session)
        end = argument.end
    else:
        argument, end = _before_comment(rest.first_line()), rest.first_line().end
    whole = Span(rest.source, directive.start(), end)
    return Item(kind, whole, argument, hole, bool(directive["hidden"]))


def _one_statement(rest: Span, session: Session) -> Span:
    below = Span(rest.source, rest.first_line().end, rest.end)
    following = next(matches(_DIRECTIVE, below), None)
    statement = next_statement(session, rest.until(following.start()) if following else rest)
    if statement is None:
        raise InputError("a check is missing here", rest.first_line(), "Put it on the same line.")
    # Whatever shares the statement's last line goes with it, so that a handout keeps none of it.
    return rest.until(Span(rest.source, statement.span.stripped().end, rest.end).first_line().end)


def _before_comment(line: Span) -> Span:
    return line.part(0, len(line.text.partition("//")[0])).stripped()
