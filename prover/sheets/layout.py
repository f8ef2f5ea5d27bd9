"""The lines that frame an exercise. They are found without parsing what stands between them,
so that a broken answer costs only its own exercise."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from prover.base.commands import Extent
from prover.base.source import Span
from prover.interpreter.languages import HALVES

# A header that is a little damaged still starts an exercise; a line of prose does not.
HEADER = re.compile(
    r"(?im)^[ \t]*exercise[ \t]+(?P<name>\w[\w.-]*)"
    r'(?=[ \t]+(?:points?\b|\d)|[ \t]*(?:$|//|[#:("]))'
)
_HOLE = re.compile(r"(?<![\w?])\?(\w+)")
_ANSWER = re.compile(r"(?im)^[ \t]*answer[ \t]+\??(?P<name>\w+)[ \t]*(?::=|=|:|$)")
_END = re.compile(r"(?im)^[ \t]*end(?:[ \t]+exercise)?[ \t;.]*(?:(?://|#).*)?$")
# No answer can hold such a line, so it ends the answer above it.
_SHEET_LINE = re.compile(
    r'(?im)^[ \t]*(?:part[ \t]+\w[\w.-]*[ \t]*(?:$|points?\b)|hint[ \t]+"|"|hidden[ \t]+[\w{]'
    rf"|(?:{'|'.join(HALVES)})[ \t]*(?:$|//|#))"
    r"|^(?![ \t]*\*)(?:(?!//|#).)*?(?<![\w?])\?\w"
)
_REMARK = re.compile(r"//.*|(?<![\w'])#.*")
_COMMENT = re.compile(rf"(?m){_REMARK.pattern}|^[ \t]*\*.+")
_COMMAND = re.compile(r"(?i):=|\bskip\b")
_OPENER = re.compile(r"(?i)\b(?:do|then)\b")
_CLOSER = re.compile(r"(?i)\b(?:od|fi|done|end(?:if|while|w|for)?)\b")


class Entry(NamedTuple):
    """`answer name = text`."""

    name: str
    whole: Span
    text: Span
    closed_at: int | None  # just past the exercise's `end`, if that comes next

    @property
    def is_blank(self) -> bool:
        return not _COMMENT.sub("", self.text.text).strip(" \t\n.?_;")


def holes_in(text: Span) -> list[str]:
    return list(dict.fromkeys(_HOLE.findall(_COMMENT.sub("", text.text))))


def trimmed(text: Span) -> Span:
    """Without the comments and `;` at its end."""
    blanked = _REMARK.sub(lambda remark: " " * len(remark[0]), text.text)
    return text.part(0, len(blanked.rstrip("; \t\n")))


def matches(pattern: re.Pattern[str], text: Span) -> Iterator[re.Match[str]]:
    return pattern.finditer(text.source.text, text.start, text.end)


def measure_exercise(rest: Span) -> Extent:
    """An exercise runs to its `end`, and never into the next exercise."""
    below = Span(rest.source, rest.first_line().end, rest.end)
    following = next(matches(HEADER, below), None)
    block = below.until(following.start() if following else rest.end)
    for entry in answer_entries(block):
        if entry.closed_at:
            return Extent(entry.closed_at)
        below = Span(rest.source, entry.whole.end, block.end)
    closing = _closing_end(below.until(block.end), _last_end(block))
    return Extent(closing.end() if closing else block.end, finished=closing is not None)


def body_of(exercise: Span) -> Span | None:
    """What stands between the header and `end`; None if there is no `end`."""
    last_line = exercise.source.text.rfind("\n", exercise.start, exercise.end) + 1
    if not last_line or not Span(exercise.source, last_line, exercise.end).match(_END):
        return None
    return Span(exercise.source, exercise.first_line().end, last_line)


def answer_entries(block: Span) -> Iterator[Entry]:
    starts, last_end = list(matches(_ANSWER, block)), _last_end(block)
    for start, following in zip(starts, [*starts[1:], None], strict=False):
        text = Span(block.source, start.end(), following.start() if following else block.end)
        if other := next(matches(_SHEET_LINE, text), None):
            text = text.until(other.start())
        if closing := _closing_end(text, last_end):
            text = text.until(closing.start())
        end = text.start + len(text.text.rstrip())
        whole = Span(block.source, start.start(), end)
        closed_at = closing.end() if closing else None
        yield Entry(start["name"], whole, text.until(end).stripped(), closed_at)


def _last_end(block: Span) -> int:
    return max((line.start() for line in matches(_END, block)), default=-1)


def _closing_end(text: Span, last_end: int) -> re.Match[str] | None:
    """The line `end` that closes the exercise, as opposed to a loop or an `if` of a program."""
    depth, position, is_program = 0, text.start, False
    for candidate in matches(_END, text):
        code = _COMMENT.sub("", text.source.text[position : candidate.start()])
        depth += len(_OPENER.findall(code)) - len(_CLOSER.findall(code))
        is_program = is_program or bool(_COMMAND.search(code))
        if depth <= 0 or not is_program or candidate.start() == last_end:
            return candidate
        position = candidate.start()
    return None


def given_answers(submission: Span) -> Iterator[tuple[str, Entry]]:
    """All that is read from a submission: each answer that is filled in, with the name of the
    exercise above it, or "". Of two for one hole, the later counts.

    Those below an `end` come first, so that an exercise that has lost its header cannot replace
    the answers of the one above.
    """
    headers = list(matches(HEADER, submission))
    starts = [submission.start, *(header.end() for header in headers)]
    ends = [*(header.start() for header in headers), submission.end]
    for name, start, end in zip(["", *(h["name"] for h in headers)], starts, ends, strict=True):
        entries = list(answer_entries(Span(submission.source, start, end)))
        inside = next((count for count, one in enumerate(entries, 1) if one.closed_at), 0)
        for entry in entries[inside:] + entries[:inside]:
            if not entry.is_blank:
                yield name, entry
