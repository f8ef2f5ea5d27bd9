"""CCS as the interpreter sees it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, wraps
from typing import Self

from ccs.semantics.definitions import Definition, Definitions
from ccs.syntax import statements
from ccs.syntax.lexer import pattern
from ccs.syntax.parser import Parser
from ccs.syntax.words import COMMENT
from prover.base.blocks import Note
from prover.base.commands import Call, Command, Extent, Outcome, commands_in
from prover.base.errors import InputError
from prover.base.holes import Holes
from prover.base.language import Language
from prover.base.results import Result, acknowledged, rejected
from prover.base.source import Span


class Ccs(Language):
    name = "ccs"
    default_timeout = 60
    comment = re.compile(COMMENT)
    keywords = (
        *("tau", "nil", "rec", "nu", "if", "then", "else", "sum", "par", "agent", "prop"),
        *("tt", "ff", "not", "and", "or", "min", "max", "AG", "AF", "EG", "EF"),
    )

    def __init__(self) -> None:
        self.known = Definitions()
        self.pisa = False

    def parser(self, holes: Holes) -> Parser:
        return Parser(self.pisa, holes, self.known.note)

    def commands(self) -> Sequence[Command]:
        return _commands()

    def phrase(self) -> Command:
        return _definition()

    def starts_phrase(self, rest: Span) -> bool:
        head = rest.match(pattern(statements.HEAD))
        # `proof (a | b) = ...` is a command, and `size(n) = ...` a definition.
        return bool(head) and not (rest.match(pattern(r"[a-z-]+[ \t]+\(")) and self._names(rest))

    def _names(self, rest: Span) -> bool:
        return rest.first_line().first_word()[0].text in _command_names()

    def measure(self, rest: Span) -> Extent:
        return statements.measure(rest, _command_names())

    def definitions(self) -> Mapping[str, str]:
        known = self.known
        kinds: list[Mapping[str, Definition]] = [known.ranges, known.sets, known.formulas]
        return {
            name: definition.span.original.strip().removesuffix(";")
            for kind in (*kinds, known.processes)
            for name, definition in kind.items()
        }

    def copy(self) -> Self:
        twin = type(self)()
        twin.known, twin.pisa = self.known.copy(), self.pisa
        return twin

    def problems(self) -> Iterator[Result]:
        reported: set[tuple[str, Span | None]] = set()
        for name in self.known.processes:
            try:
                self.known.check([name])
            except InputError as error:
                if (error.message, error.span) not in reported:
                    reported.add((error.message, error.span))
                    yield rejected(error)
        if notes := self.known.new_notes():
            yield acknowledged("", *map(Note, notes))


@cache
def _commands() -> list[Command]:
    return [with_notes(command) for command in commands_in("ccs.commands")]


@cache
def _command_names() -> frozenset[str]:
    return frozenset(command.name for command in _commands() if command.during is None)


@cache
def _definition() -> Command:
    from ccs.defining import definition

    return with_notes(definition)


def with_notes(command: Command) -> Command:
    """The command, with our remarks on its input added to its result."""

    @wraps(command.run)
    def run(call: Call) -> Outcome:
        known = call.language(Ccs).known

        def noted(result: Result) -> Result:
            notes = [Note(text) for text in known.new_notes()]
            return replace(result, details=(*result.details, *notes)) if notes else result

        outcome = command.run(call)
        return noted(outcome) if isinstance(outcome, Result) else map(noted, outcome)

    return command._replace(run=run)
