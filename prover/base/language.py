"""What the interpreter asks of a language, and of an activity such as a proof or a game."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, Self

from prover.base.commands import Command, Extent, Statement
from prover.base.results import Result
from prover.base.source import Source, Span

if TYPE_CHECKING:
    from prover.base.examiner import Examiner, Rules


class Language(ABC):
    """One half of the interpreter. An instance holds one session's definitions and settings."""

    name: ClassVar[str]
    default_timeout: ClassVar[float]
    comment: ClassVar[re.Pattern[str]]  # one comment, where a statement could start
    keywords: ClassVar[Sequence[str]]  # for highlighting and completion

    @abstractmethod
    def commands(self) -> Sequence[Command]:
        """The statements that start with their name."""

    @abstractmethod
    def phrase(self) -> Command:
        """The statement that has no name: a triple, or a process definition.

        It also gets any input that is no command, and says what is wrong with it.
        """

    @abstractmethod
    def starts_phrase(self, rest: Span) -> bool:
        """Whether the input surely starts with a phrase, even if its first word names a command."""

    @abstractmethod
    def measure(self, rest: Span) -> Extent:
        """Where the statement at the start of `rest`, command name included, ends.

        This never raises. A broken statement ends where the next one seems to start, so that a
        file goes on after an error. The work is proportional to the statement, not to `rest`.
        """

    @abstractmethod
    def definitions(self) -> Mapping[str, str]:
        """Each defined name, with text that defines it."""

    @abstractmethod
    def copy(self) -> Self:
        """A language with the same definitions and settings, whose changes stay its own."""

    @abstractmethod
    def examiner(self, rules: Rules) -> Examiner:
        """What judges this language's answers in one exercise."""

    def foreign_statements(self, source: Source) -> Iterable[Statement] | None:
        """The statements of another tool's file, or None if the source is one of our scripts."""
        return None

    def problems(self) -> Iterable[Result]:
        """What is wrong with the definitions as a whole. Asked of a file that checks nothing."""
        return ()


class Activity(ABC):
    """A dialogue that lasts several statements. While it is open, its commands come first."""

    noun: ClassVar[str]  # "proof"
    opened_by: ClassVar[str]  # the command that starts one

    @abstractmethod
    def status(self) -> str:
        """A few words for the prompt, such as "2 goals"."""

    def words(self) -> Iterable[str]:
        """More words for completion, such as the names of rules."""
        return ()

    def bare_line(self) -> Command | None:
        """The command that takes a line which names none, such as the number of a move."""
        return None

    def observe(self, statement: Statement, results: Sequence[Result]) -> Iterable[Result]:
        """What to add after a statement that ran while this was open."""
        return ()

    def abandon(self) -> Iterable[Result]:
        """What to report if the input ends while this is open."""
        return ()
