"""CCS as the interpreter sees it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, wraps
from itertools import islice
from typing import TYPE_CHECKING, Self

from ccs.semantics.names.definitions import (
    Definition,
    Definitions,
    FormulaDefinition,
    ProcessDefinition,
    RangeDefinition,
    title_of,
)
from ccs.semantics.names.resolution import Resolver
from ccs.syntax.formulas import Named
from ccs.syntax.reading import long_runs, statements
from ccs.syntax.reading.parser import Parser
from ccs.syntax.words import COMMENT, pattern
from prover.base.blocks import Note
from prover.base.commands import Call, Command, Extent, Outcome, Statement, commands_in
from prover.base.errors import InputError, LimitReached
from prover.base.holes import Holes
from prover.base.language import Language
from prover.base.results import Result, acknowledged, rejected
from prover.base.source import Source, Span

if TYPE_CHECKING:
    from prover.base.examiner import Examiner, Rules

_MOST_PROBLEMS = 50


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
        self.workbench_depth = 0  # a file that a Workbench script inputs is such a script too

    def parser(self, holes: Holes) -> Parser:
        return Parser(self.pisa, holes, self.known.note)

    def commands(self) -> Sequence[Command]:
        return _commands()

    def phrase(self) -> Command:
        return _definition()

    def starts_phrase(self, rest: Span) -> bool:
        head = rest.match(pattern(statements.HEAD))
        if head and not head["lead"] and head["name"] in _command_names():
            # `proof (a | b) = ...` and `set max = ...` are commands; `size(n) = ...` is none.
            return not rest.match(pattern(r"[a-z-]+\s+[(\w]"))
        return bool(head)

    def measure(self, rest: Span) -> Extent:
        if run := rest.match(pattern(long_runs.RUN)):
            return Extent(run.end())
        return statements.measure(rest, _command_names())

    def definitions(self) -> Mapping[str, str]:
        texts: dict[str, str] = {}
        for one in self.known.everything():
            key = title_of(one) if one.name in texts else one.name
            texts[key] = one.span.original.strip().removesuffix(";")
        return texts

    def copy(self) -> Self:
        twin = type(self)()
        twin.known, twin.pisa = self.known.copy(), self.pisa
        return twin

    def foreign_statements(self, source: Source) -> Iterator[Statement] | None:
        from ccs.formats.foreign import statements_of

        return statements_of(self, source)

    def problems(self) -> Iterator[Result]:
        errors = islice(self._errors(), _MOST_PROBLEMS)
        yield from map(rejected, {(one.message, one.span): one for one in errors}.values())
        if notes := self.known.new_notes():
            yield acknowledged("", *map(Note, notes))

    def _errors(self) -> Iterator[InputError]:
        for definition in self.known.everything():
            try:
                self._check(definition)
            except LimitReached:
                continue  # no fault of the input; a command that needs it will say so
            except InputError as error:
                yield error

    def _check(self, definition: Definition) -> None:
        match definition:
            case ProcessDefinition(name):
                self.known.check_alone(name)
            case RangeDefinition(_, values, span):
                Resolver(self.known, span).range(values)
            case FormulaDefinition(name, (), _, _, span):
                from ccs.logic.formulas.names import expand

                expand(Named(name, ()), self.known, span)

    def examiner(self, rules: Rules) -> Examiner:
        from ccs.answers.examiner import CcsExaminer

        return CcsExaminer(self, rules)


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
