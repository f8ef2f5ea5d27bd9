"""One run of the interpreter. Files, pipes, `-e`, the prompt and the grader all use it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from prover.base.blocks import Code
from prover.base.commands import Call, Statement
from prover.base.errors import InputError
from prover.base.files import read_source
from prover.base.holes import NO_HOLES, Holes
from prover.base.language import Activity, Language
from prover.base.limits import MAX_LOAD_DEPTH, Budget, Limits
from prover.base.results import Audience, Result, Verdict, aside, rejected
from prover.base.source import Source, Span
from prover.base.words import counted
from prover.interpreter.guard import allow_deep_recursion, deadline, stopped
from prover.interpreter.languages import DEFAULT, language_of_suffix, new_language
from prover.interpreter.reader import next_statement, statements_of
from prover.interpreter.table import CommandTable
from prover.interpreter.transcript import Transcript
from prover.proofs.derivation import Derivation

if TYPE_CHECKING:
    from prover.sheets.marking import Attempt

_OPPOSITE = {Verdict.HOLDS: Verdict.FAILS, Verdict.FAILS: Verdict.HOLDS}
_MOST_LISTED = 40


class Session:
    def __init__(
        self, limits: Limits | None = None, watcher: Callable[[Budget], None] | None = None
    ) -> None:
        allow_deep_recursion()
        self.limits = limits or Limits()
        self.watcher = watcher
        self.language_name = DEFAULT
        self.settled = False  # until then, the first statement of either language picks it
        self.activities: list[Activity] = []  # innermost last
        self.holes: Holes = NO_HOLES
        self.may_use_files = True
        self.at_prompt = False  # a person typed this, and can try again after a wrong step
        self.stopping = False  # Ctrl-C or `quit`: what is left of the input is dropped
        self.has_quit = False
        self.last_error_in = ""  # the command of a script's latest result, if that was an error
        self.derivation: Derivation | None = None
        self.exercises: dict[str, Attempt] = {}  # those met so far, for `open` and the grader
        self.names_are_final = False  # in an exercise, no answer may replace a definition
        self.table = CommandTable(self)
        self.transcript = Transcript()
        self._languages: dict[str, Language] = {}
        self._defined_at: dict[tuple[str, str], Span] = {}
        self._open_files: list[Path] = []

    @property
    def language(self) -> Language:
        return self.half(self.language_name)

    def half(self, name: str) -> Language:
        if name not in self._languages:
            self._languages[name] = new_language(name)
        return self._languages[name]

    def switch(self, name: str) -> None:
        self.language_name, self.settled = name, True

    def copy(self) -> Session:
        """A session with the same definitions, whose changes stay its own."""
        twin = Session(self.limits, self.watcher)
        twin.language_name, twin.settled = self.language_name, self.settled
        twin.holes, twin.may_use_files = self.holes, self.may_use_files
        twin.names_are_final = self.names_are_final
        twin._languages = {name: half.copy() for name, half in self._languages.items()}
        twin._defined_at = dict(self._defined_at)
        return twin

    def define(self, name: str, at: Span) -> None:
        """Claim a name, just before it is bound. Twice in one file is an error."""
        key = (self.language_name, name)
        if earlier := self._defined_at.get(key):
            if self.names_are_final and earlier.source is not at.source:
                raise InputError(f"the sheet defines `{name}` too", at, "Choose another name.")
            if earlier.source is at.source and not self.at_prompt:
                message = f"`{name}` is defined twice, on line {earlier.line} and on line {at.line}"
                raise InputError(message, at, "Rename one of them, or delete one.")
            self.release(name)
        self._defined_at[key] = at

    def release(self, name: str) -> bool:
        """Let a name be defined again. False if it never was."""
        if self._defined_at.pop((self.language_name, name), None) is None:
            return False
        self.transcript.add(self.language_name, f"redefine {name}")
        return True

    def setup_script(self) -> Callable[[], str]:
        """The definitions and settings so far, as a script that is only written out on demand."""
        return partial(self.transcript.setup, len(self.transcript), self.language_name)

    def run(self, text: Span) -> Iterator[Result]:
        """Run statement after statement. An error in one does not stop the rest."""
        try:
            for statement in statements_of(self, text):
                yield from self.execute(statement)
        except Exception as cause:  # from the reader: statements guard themselves
            yield replace(stopped(cause, text, self._budget()), command="input", span=text)

    def execute(self, statement: Statement, record: bool = True) -> Iterator[Result]:
        language, open_before = self.language_name, list(self.activities)
        results = []
        for result in self._guarded(statement):
            results.append(result)
            yield result
        if results:
            is_error = results[-1].verdict is Verdict.ERROR and not self.at_prompt
            self.last_error_in = statement.command.name if is_error else ""
        if record and statement.command.saved and not any(map(_is_refusal, results)):
            is_quiet = all(result.audience is Audience.PROMPT for result in results)
            is_setup = is_quiet and not statement.command.during and self.activities == open_before
            self.transcript.add(language, statement.span, is_setup)
        for activity in open_before:
            yield from activity.observe(statement, results)

    def _guarded(self, statement: Statement) -> Iterator[Result]:
        budget = self._budget()
        try:
            with deadline(budget):
                call = Call(self, statement.span, statement.argument, budget)
                outcome = statement.command.run(call)
            # What a generator such as `load` runs is timed statement by statement.
            for result in [outcome] if isinstance(outcome, Result) else outcome:
                yield _attributed(result, statement)
        except (Exception, KeyboardInterrupt) as cause:
            self.stopping |= isinstance(cause, KeyboardInterrupt)
            yield _attributed(stopped(cause, statement.span, budget), statement)

    def _budget(self) -> Budget:
        seconds = self.limits.timeout or (self.language.default_timeout if self.settled else 60)
        return Budget(seconds, self.limits.max_states, self.watcher)

    def run_file(self, path: Path, named_at: Span | None = None) -> Iterator[Result]:
        """Run a file's statements. Raises InputError if it cannot be read."""
        source = read_source(path, named_at)
        if path.resolve() in self._open_files:
            raise InputError(f"{path} loads itself", named_at, "Remove this line.")
        if len(self._open_files) >= MAX_LOAD_DEPTH:
            raise InputError(f"files load one another more than {MAX_LOAD_DEPTH} deep", named_at)
        self._open_files.append(path.resolve())
        try:
            yield from self.run_script(source)
        finally:
            self._open_files.pop()

    def run_script(self, source: Source) -> Iterator[Result]:
        """Run a whole file's text, ours or another tool's, in the language that its name picks."""
        if language := language_of_suffix(source.name):
            self.switch(language)
        else:
            was_settled, self.settled = self.settled, False
            next_statement(self, source.whole)
            self.settled |= was_settled
        was_at_prompt, self.at_prompt = self.at_prompt, False
        try:
            foreign = self.language.foreign_statements(source) if self.settled else None
            if foreign is not None:
                yield from self._run_foreign(foreign, source)
            elif next_statement(self, source.whole):
                yield from self.run(source.whole)
            else:
                mend = "Write a triple, a definition or a command in it, and save it."
                raise InputError("there is nothing to check in this file", source.whole, mend)
        except InputError as error:
            yield replace(rejected(error, source.whole.part(0, 0)), command="load")
        finally:
            self.at_prompt = was_at_prompt

    def _run_foreign(self, statements: Iterable[Statement], source: Source) -> Iterator[Result]:
        for statement in statements:
            if self.stopping:
                return
            yield from self.execute(statement, record=False)
        if source.path:
            self.transcript.add(self.language_name, f'load "{source.path.resolve()}"')

    def close(self) -> Iterator[Result]:
        """The input has ended: report the proofs and games that are still open."""
        while self.activities:
            yield from self.activities.pop().abandon()

    def listing(self) -> Iterator[Result]:
        """What a file that checks nothing has to say: its problems, and its definitions."""
        for language in self._languages.values():
            yield from (replace(problem, command="load") for problem in language.problems())
            if texts := list(language.definitions().values()):
                more = len(texts) - _MOST_LISTED
                lines = texts[:_MOST_LISTED] + ([f"... and {more:,} more"] if more > 0 else [])
                yield aside(counted(len(texts), "definition"), Code("\n".join(lines)))


def _is_refusal(result: Result) -> bool:
    """What does not belong in a saved script: an error, a stopped check, a step turned down."""
    turned_down = result.audience is Audience.PROMPT and result.verdict is Verdict.UNPROVED
    return turned_down or result.verdict is Verdict.ERROR or "interrupted" in result.evidence


def _attributed(result: Result, statement: Statement) -> Result:
    if statement.negated and result.verdict in _OPPOSITE:
        result = replace(result, verdict=_OPPOSITE[result.verdict])
    elif statement.negated and result.verdict is Verdict.DONE:
        message = f"`not` needs a yes-or-no question, and `{statement.command.name}` is none"
        raise InputError(message, statement.span.part(0, len("not")), "Leave `not` out.")
    if result.command and result.span:
        return result
    command = result.command or statement.command.name
    return replace(result, command=command, span=result.span or statement.span)
