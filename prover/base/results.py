"""What a check returns. Checks never print."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from typing import Any

from prover.base.blocks import Block, Excerpt
from prover.base.errors import InputError
from prover.base.source import Span


class Verdict(StrEnum):
    HOLDS = "holds"
    DONE = "done"
    FAILS = "fails"
    UNPROVED = "unproved"
    UNKNOWN = "unknown"
    ERROR = "error"


class Audience(Enum):
    EVERYONE = auto()  # an answer: in the text, in JSON and in the exit status
    READER = auto()  # an aside, such as the open goals: in the text alone
    PROMPT = auto()  # an acknowledgement, such as "P is defined": at the prompt alone


@dataclass(frozen=True)
class Result:
    """The answer to one triple, proof or command.

    The message is one line that can stand alone. The evidence is JSON data for programs, and the
    details explain it to people. The interpreter fills in `command` and `span` if they are unset.
    """

    verdict: Verdict
    message: str
    evidence: Mapping[str, Any] = field(default_factory=dict)
    details: Sequence[Block] = ()
    audience: Audience = Audience.EVERYONE
    command: str = ""
    span: Span | None = None

    @property
    def file(self) -> str:
        return self.span.source.name if self.span else ""

    @property
    def line(self) -> int:
        return self.span.line if self.span else 0


def shown(message: str, *details: Block, **evidence: object) -> Result:
    """The result of a command that only shows something."""
    return Result(Verdict.DONE, message, evidence, details)


def aside(message: str, *details: Block) -> Result:
    return Result(Verdict.DONE, message, {}, details, Audience.READER)


def acknowledged(message: str, *details: Block) -> Result:
    """The result of a definition or a setting. In a file, only its notes are shown."""
    return Result(Verdict.DONE, message, {}, details, Audience.PROMPT)


def rejected(error: InputError, fallback: Span | None = None) -> Result:
    """The result for bad input; `fallback` says where, if the error does not."""
    span = error.span or fallback
    evidence: dict[str, object] = {"column": span.column} if span else {}
    if error.mend:
        evidence["mend"] = error.mend
    details = (Excerpt(span),) if span and span.source.text.strip() else ()
    return Result(Verdict.ERROR, error.message, evidence, details, span=span)


def exit_status(verdicts: Iterable[Verdict]) -> int:
    """An error (2) beats a "no" (1), which beats `unknown` (3)."""
    seen = set(verdicts)
    if Verdict.ERROR in seen:
        return 2
    if seen & {Verdict.FAILS, Verdict.UNPROVED}:
        return 1
    return 3 if Verdict.UNKNOWN in seen else 0
