"""The lines that frame an exercise. They are found without parsing what stands between them,
so that a broken answer costs only its own exercise."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from prover.base.commands import Extent
from prover.base.source import Span

HEADER = re.compile(
    r"(?im)^[ \t]*exercise[ \t]+(?P<name>\w[\w.-]*)(?=[ \t]+points\b|[ \t]*(?:$|//|#))"
)
HOLE = re.compile(r"(?<![\w?])\?([^\W\d]\w*)")
_ANSWER = re.compile(r"(?im)^[ \t]*answer[ \t]+\??(?P<name>\w+)[ \t]*(?::=|=|:|$)")
_END = re.compile(r"(?im)^[ \t]*end[ \t]*;?[ \t]*(?:(?://|#).*)?$")
# No answer can hold such a line, so it ends the answer above it.
_SHEET_LINE = re.compile(
    r'(?im)^[ \t]*(?:part[ \t]+\w[\w.-]*[ \t]+points\b|hint[ \t]+"|"|hidden[ \t]+[^\s:=]'
    r"|require[ \t]+\?)|^(?!//|#)\S.*(?<![\w?])\?[^\W\d]"
)
_COMMENT = re.compile(r"(?m)//.*|^[ \t]*[#*].+")
_OPENER = re.compile(r"(?i)\b(?:do|then)\b")
_CLOSER = re.compile(r"(?i)\b(?:od|fi|done|end(?:if|while|w|for)?)\b")


class Entry(NamedTuple):
    """`answer name = text`."""

    name: str
    whole: Span
    text: Span

    @property
    def is_blank(self) -> bool:
        return not without_comments(self.text.text).strip(" \t\n.?_;")


def without_comments(text: str) -> str:
    return _COMMENT.sub("", text)


def holes_in(text: Span) -> list[str]:
    return list(dict.fromkeys(HOLE.findall(without_comments(text.text))))


def matches(pattern: re.Pattern[str], text: Span) -> Iterator[re.Match[str]]:
    return pattern.finditer(text.source.text, text.start, text.end)


def measure_exercise(rest: Span) -> Extent:
    """An exercise runs to its `end`, and never into the next exercise."""
    below = Span(rest.source, rest.first_line().end, rest.end)
    following = next(matches(HEADER, below), None)
    block = below.until(following.start() if following else rest.end)
    entries = list(answer_entries(block))
    if entries:
        closing = next(matches(_END, Span(block.source, entries[-1].whole.end, block.end)), None)
    else:
        closing = _closing_end(block, is_last=True)
    return Extent(closing.end() if closing else block.end, finished=closing is not None)


def body_of(exercise: Span) -> Span | None:
    """What stands between the header and `end`; None if there is no `end`."""
    last_line = exercise.source.text.rfind("\n", exercise.start, exercise.end) + 1
    if not last_line or not Span(exercise.source, last_line, exercise.end).match(_END):
        return None
    return Span(exercise.source, exercise.first_line().end, last_line)


def answer_entries(block: Span) -> Iterator[Entry]:
    starts = list(matches(_ANSWER, block))
    for start, following in zip(starts, [*starts[1:], None], strict=False):
        text = Span(block.source, start.end(), following.start() if following else block.end)
        if other := next(matches(_SHEET_LINE, text), None):
            text = text.until(other.start())
        if closing := _closing_end(text, is_last=not following and not other):
            text = text.until(closing.start())
        end = text.start + len(text.text.rstrip())
        whole = Span(block.source, start.start(), end)
        yield Entry(start["name"], whole, text.until(end).stripped())


def _closing_end(text: Span, is_last: bool) -> re.Match[str] | None:
    """The line `end` that closes the exercise, as opposed to a loop or an `if` of a program."""
    depth, position, candidate = 0, text.start, None
    for candidate in matches(_END, text):
        code = without_comments(text.source.text[position : candidate.start()])
        depth += len(_OPENER.findall(code)) - len(_CLOSER.findall(code))
        if depth <= 0:
            return candidate
        position = candidate.start()
    return candidate if is_last else None


def given_answers(block: Span) -> dict[str, Span]:
    """The answers that are filled in. Of two for one hole, the later counts."""
    return {entry.name: entry.text for entry in answer_entries(block) if not entry.is_blank}


def answers_by_exercise(submission: Span) -> Mapping[str, Mapping[str, Span]]:
    """All that is read from a submission. Answers above the first exercise are under ""."""
    headers = list(matches(HEADER, submission))
    starts = [submission.start, *(header.end() for header in headers)]
    ends = [*(header.start() for header in headers), submission.end]
    found: dict[str, dict[str, Span]] = {}
    for name, start, end in zip(["", *(h["name"] for h in headers)], starts, ends, strict=True):
        found.setdefault(name, {}).update(given_answers(Span(submission.source, start, end)))
    return found
