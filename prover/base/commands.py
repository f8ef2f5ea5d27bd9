"""Commands. Each is declared once; dispatch, help, completion and the manual read that."""

from __future__ import annotations

import importlib
import inspect
import pkgutil
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from prover.base.errors import InputError
from prover.base.holes import Holes
from prover.base.limits import Budget
from prover.base.results import Result
from prover.base.source import Span

if TYPE_CHECKING:
    from prover.base.language import Activity, Language
    from prover.interpreter.session import Session

L = TypeVar("L", bound="Language")
A = TypeVar("A", bound="Activity")

Outcome = Result | Iterable[Result]
Run = Callable[["Call"], Outcome]


class Extent(NamedTuple):
    """Where a statement ends in its source. At the prompt, an unfinished one asks for more."""

    end: int
    finished: bool = True


Measure = Callable[[Span], Extent]

_LINE = re.compile(r'(?:"[^"\n]*"|(?![ \t](?://|#))[^\n])*')


def rest_of_line(rest: Span) -> Extent:
    """The extent of a command that takes words or file names: to the line's end or its comment."""
    line = rest.match(_LINE)
    return Extent(line.end() if line else rest.start)


class Command(NamedTuple):
    name: str
    arguments: str  # as the help shows them: "P Q". The word FILE turns on completion of paths
    summary: str
    description: str
    example: str  # a whole script, which the tests run
    run: Run
    during: type[Activity] | None = None  # it exists only while such an activity is open
    words: Sequence[str] = ()  # offered by completion, beside the defined names
    measure: Measure | None = None  # where it ends, if not where the language's statements do
    saved: bool = True  # whether `save` writes it


def command(
    name: str,
    arguments: str = "",
    *,
    example: str,
    during: type[Activity] | None = None,
    words: Sequence[str] = (),
    measure: Measure | None = None,
    saved: bool = True,
) -> Callable[[Run], Command]:
    """Declare a command. Its docstring is its help: a one-line summary, then any more."""

    def declare(run: Run) -> Command:
        summary, _, description = inspect.cleandoc(run.__doc__ or "").partition("\n\n")
        script = inspect.cleandoc(example)
        return Command(
            name, arguments, summary, description, script, run, during, words, measure, saved
        )

    return declare


def commands_in(package: str) -> list[Command]:
    """The commands that a package's modules declare. Each module is one group of the help.

    The modules that the package lists as `FIRST_IN_HELP` lead, and the rest follow by name.
    """
    found: list[Command] = []
    folder = importlib.import_module(package)
    names = [entry.name for entry in pkgutil.iter_modules(folder.__path__)]
    for name in dict.fromkeys([*getattr(folder, "FIRST_IN_HELP", ()), *names]):
        module = importlib.import_module(f"{package}.{name}")
        found += [
            value
            for value in vars(module).values()
            if isinstance(value, Command) and value.run.__module__ == module.__name__
        ]
    return found


class Statement(NamedTuple):
    """A command as it stands in the input."""

    command: Command
    span: Span
    argument: Span  # what follows the command's name; all of a triple or a definition
    negated: bool = False
    finished: bool = True


class Call(NamedTuple):
    """All that a command's function gets."""

    session: Session
    span: Span
    argument: Span
    budget: Budget

    @property
    def holes(self) -> Holes:
        return self.session.holes

    def language(self, kind: type[L]) -> L:
        """The current language, which holds its own definitions."""
        language = self.session.language
        if not isinstance(language, kind):
            raise InputError(f"this needs the `{kind.name}>` prompt", mend=f"Type `{kind.name}`.")
        return language

    def activity(self, kind: type[A]) -> A:
        """The open activity of a command that was declared with `during=kind`."""
        return next(one for one in reversed(self.session.activities) if isinstance(one, kind))

    def no_argument(self) -> None:
        if self.argument.text.strip(" ;"):
            raise InputError("this command takes no argument", self.argument, "Leave it out.")

    def path(self, name: Span) -> Path:
        """The file that the user named, relative to the script that names it.

        Every command that reads or writes a file comes through here, so that grading can refuse.
        """
        if not self.session.may_use_files:
            raise InputError("an exercise cannot read or write files", name)
        written = name.original.strip().removesuffix(";").strip().strip('"“”')
        if not written or "\0" in written:
            raise InputError("a file name is missing", name, "Put one after the command.")
        path = Path(written)
        if path.parts[:1] == ("~",):
            path = path.expanduser()
        script = name.source.path
        return script.parent / path if script else path
