"""What exercise sheets ask of a language: which answers are fair, and what they are made of."""

import operator
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import ClassVar, NamedTuple

from prover.base.commands import Call
from prover.base.errors import InputError
from prover.base.results import Result, Verdict
from prover.base.source import Span

_BOUND = re.compile(r"(<=|≤|>=|≥|=|<|>)\s*(\d{1,9})\s*;?$")
_COMPARISONS = {
    **dict.fromkeys(("<=", "≤"), operator.le),
    **dict.fromkeys((">=", "≥"), operator.ge),
    **{"=": operator.eq, "<": operator.lt, ">": operator.gt},
}


class Defined(NamedTuple):
    """The phrase of an answer that is a set of definitions."""

    names: Sequence[str]
    asked: Sequence[str]  # those that the sheet lists after `define`


class Answer(NamedTuple):
    """An answer that has been read as a phrase of its hole's kind."""

    name: str
    kind: str
    span: Span
    phrase: object  # a syntax tree, or Defined


class Rules(NamedTuple):
    """One exercise, as its examiner sees it."""

    allowed: Collection[str]  # the words after `allow`
    answers: Mapping[str, Answer]  # those read so far


class UnfairAnswer(InputError):
    """An answer that reads well, but takes a way round the exercise."""


# `require ?x NAME ARGUMENT`. The call's argument is ARGUMENT; the verdict is holds or fails.
Demand = Callable[[Answer, Call], Result]


class Examiner(ABC):
    """Making one also turns off whatever help of its language the exercise does not allow."""

    definition_commands: ClassVar[Collection[str]]  # all that a set of definitions may hold

    @abstractmethod
    def vet(self, answer: Answer) -> None:
        """Raise UnfairAnswer if the answer is not allowed, wherever it is used."""

    @abstractmethod
    def vet_check(self, command: str, call: Call) -> None:
        """Raise UnfairAnswer if a check that holds was won by a trick."""

    @abstractmethod
    def symbols(self, answer: Answer) -> Sequence[str]:
        """The names and operators of the answer as the printer spells them, whatever was typed."""

    @abstractmethod
    def demands(self) -> Mapping[str, Demand]:
        """What a teacher can require of this language's answers."""


def judged(is_met: bool, message: str) -> Result:
    return Result(Verdict.HOLDS if is_met else Verdict.FAILS, message)


def within_bound(answer: Answer, quantity: str, value: int, bound: Span) -> Result:
    """The verdict on a demand such as `depth <= 2`."""
    found = bound.match(_BOUND)
    if not found:
        raise InputError("a bound is missing", bound, "Add one: `<= 3`, `= 3` or `>= 3`.")
    message = f"`{answer.name}` has {quantity} {value}; the exercise asks for {found[1]} {found[2]}"
    return judged(_COMPARISONS[found[1]](value, int(found[2])), message)


def listed(words: Span) -> list[str]:
    """The items of `a, b c`."""
    return words.text.replace(",", " ").split()
