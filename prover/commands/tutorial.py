"""The tutorial"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from prover.base.blocks import Block, Code, Text
from prover.base.commands import Call, Command, Run, Statement, command, rest_of_line
from prover.base.errors import InputError
from prover.base.language import Activity
from prover.base.results import Result, Verdict, aside
from prover.base.source import Source
from prover.interpreter.languages import HALVES
from prover.interpreter.reader import statements_of

if TYPE_CHECKING:
    from prover.interpreter.session import Session


class Lesson(NamedTuple):
    """One table of a language's tutorial.toml."""

    say: str
    solution: str
    command: str  # the learner is done when this command ...
    verdict: str  # ... gives this verdict,
    typed: str = ""  # on text that has this pattern once its blanks are dropped,
    then: str = ""  # and this script holds afterwards
    show: str = ""
    nudge: str = "That is not what this step asks for."


def lessons_of(language: str) -> list[Lesson]:
    import tomllib
    from importlib import resources

    file = resources.files(HALVES[language].package) / "tutorial.toml"
    return [Lesson(**table) for table in tomllib.loads(file.read_text(encoding="utf-8"))["lesson"]]


class Tutorial(Activity):
    noun = "tutorial"
    opened_by = "tutorial"

    def __init__(self, session: "Session") -> None:
        self._session = session
        self._lessons = lessons_of(session.language_name)
        self._index = 0

    @property
    def lesson(self) -> Lesson:
        return self._lessons[self._index]

    def status(self) -> str:
        return f"step {self._index + 1} of {len(self._lessons)}"

    def presented(self, lead: str = "") -> Result:
        blocks: list[Block] = [
            Text(" ".join(part.split())) for part in self.lesson.say.split("\n\n")
        ]
        blocks += [Code(self.lesson.show.strip())] if self.lesson.show else []
        return aside(lead + self.status().capitalize(), *blocks)

    def advance(self, lead: str = "") -> Result:
        if self._index + 1 < len(self._lessons):
            self._index += 1
            return self.presented(lead)
        self._session.activities.remove(self)
        other = next(half for half in HALVES if half != self._session.language_name)
        more = f"`tutorial {other}` has the other half, and `prove course DIR` has exercises."
        return aside(f"{lead}That was the last step.", Text(more))

    def observe(self, statement: Statement, results: Sequence[Result]) -> Iterator[Result]:
        lesson = self.lesson
        relevant = [result for result in results if result.command == lesson.command]
        if not relevant or self not in self._session.activities or self._is_in_a_proof():
            return
        result = relevant[-1]
        typed = "".join((result.span or statement.span).text.split())
        if result.verdict is Verdict.ERROR:
            return
        checks = self._session.copy().run(Source(lesson.then).whole)
        objection = next((check for check in checks if check.verdict is not Verdict.HOLDS), None)
        if objection and objection.verdict is Verdict.ERROR:
            yield aside(f"\nGo on: {objection.message}.")
        elif result.verdict == lesson.verdict and re.search(lesson.typed, typed) and not objection:
            yield self.advance("\nRight. ")
        else:
            yield aside(f"\nNot yet. {lesson.nudge} `solution` shows one way.")

    def _is_in_a_proof(self) -> bool:
        return self.lesson.command == "proof" and self._session.activities[-1] is not self


@command(
    "tutorial",
    "[hoare|ccs]",
    example="tutorial ccs",
    words=list(HALVES),
    measure=rest_of_line,
    saved=False,
)
def tutorial(call: Call) -> Result:
    """Take a guided ten minutes through one half, typing as you go."""
    session = call.session
    language = call.argument.text.lower().rstrip(";") or session.language_name
    if language not in HALVES:
        mend = "Write `tutorial hoare` or `tutorial ccs`."
        raise InputError(f"there is no tutorial `{language}`", call.argument, mend)
    session.switch(language)
    session.activities[:] = [one for one in session.activities if not isinstance(one, Tutorial)]
    session.activities.insert(0, started := Tutorial(session))
    keys = "`again` repeats a step, `solution` solves it, `next` skips it, and `stop` ends this."
    return started.presented(f"{HALVES[language].title}\n{keys}\n\n")


def _in_tutorial(name: str) -> Callable[[Run], Command]:
    example = f"tutorial\n{name}"
    return command(name, example=example, during=Tutorial, measure=rest_of_line, saved=False)


@_in_tutorial("again")
def again(call: Call) -> Result:
    """Show this step of the tutorial again."""
    return call.activity(Tutorial).presented()


@_in_tutorial("solution")
def solution(call: Call) -> Result:
    """Show what to type for this step."""
    return aside("Type this:", Code(call.activity(Tutorial).lesson.solution.strip()))


@_in_tutorial("next")
def next_step(call: Call) -> Result:
    """Skip this step. What it defines is defined for you."""
    opened = call.activity(Tutorial)
    if opened.lesson.then:
        for statement in statements_of(call.session, Source(opened.lesson.solution).whole):
            statement.command.run(call._replace(span=statement.span, argument=statement.argument))
    return opened.advance()


@_in_tutorial("stop")
def stop(call: Call) -> Result:
    """Leave the tutorial."""
    call.session.activities.remove(call.activity(Tutorial))
    return aside("The tutorial has ended.")
