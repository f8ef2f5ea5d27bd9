"""Exercise sheets"""

import re
from collections.abc import Iterator

from prover.base.commands import Call, Extent, command, rest_of_line
from prover.base.errors import InputError
from prover.base.language import Activity
from prover.base.results import Result, acknowledged, shown
from prover.base.source import Span

_SHEET = """hoare
exercise double points 2
"Complete the assignment."
hint "Add x to itself."
{ true } y := ?e { y = 2 * x }
answer e = x + x
end"""
_OPENED = f"{_SHEET}\nopen double"
_ANSWER = re.compile(r"\??(\w+)[ \t]*=(.*)", re.DOTALL)
_LONG_ANSWER = re.compile(r"[^\n=]*=[ \t]*(?:\n[ \t]*\S.*)*(?P<blank_line>\n)?")
_SHORT_ANSWER = re.compile(r".*(?:\n[ \t]+\S.*)*")


class OpenExercise(Activity):
    noun = "exercise"
    opened_by = "open"

    def __init__(self, name: str) -> None:
        self.name = name
        self.hints_given = 0

    def status(self) -> str:
        return self.name


def _measure_exercise(rest: Span) -> Extent:
    from prover.sheets.layout import measure_exercise

    return measure_exercise(rest)


def _measure_answer(rest: Span) -> Extent:
    """An answer goes on over indented lines; one that starts below its `=`, to a blank line."""
    if rest.first_line().text.rstrip().endswith("=") and (long := rest.match(_LONG_ANSWER)):
        return Extent(long.end(), finished=long["blank_line"] is not None)
    short = rest.match(_SHORT_ANSWER)
    return Extent(short.end() if short else rest.end)


@command("exercise", "NAME points N ... end", example=_SHEET, measure=_measure_exercise)
def exercise(call: Call) -> Iterator[Result]:
    """An exercise with holes, which earns its points if its checks hold with its answers put in."""
    from prover.sheets.working import score_exercise

    return score_exercise(call)


@command("exercises", example=f"{_SHEET}\nexercises", measure=rest_of_line)
def exercises(call: Call) -> Result:
    """List the exercises that are loaded, with their scores."""
    from prover.sheets.working import list_exercises

    call.no_argument()
    return list_exercises(call.session)


@command("open", "[NAME]", example=_OPENED, measure=rest_of_line, saved=False)
def open_exercise(call: Call) -> Result:
    """Show an exercise and start to answer it; with no name, the first that is not yet right."""
    from prover.sheets.working import chosen_exercise, lend_definitions, presentation

    session, attempt = call.session, chosen_exercise(call)
    session.activities[:] = [one for one in session.activities if not isinstance(one, OpenExercise)]
    lend_definitions(session, attempt)
    session.activities.insert(0, OpenExercise(attempt.exercise.name))
    return presentation(attempt.exercise)


@command("answer", "HOLE = TEXT", example=_SHEET, measure=_measure_answer, saved=False)
def answer(call: Call) -> Iterator[Result]:
    """Write an answer for the open exercise into the sheet's file, and check it.

    For an answer of several lines, press Enter after `=`, and end with an empty line.
    """
    from prover.sheets.working import answer_exercise

    if not any(isinstance(one, OpenExercise) for one in call.session.activities):
        mend = "In a file, move it above the `end` of its exercise. At the prompt, type `open`."
        raise InputError("this answer is in no exercise", call.span.first_line(), mend)
    found = call.argument.match(_ANSWER)
    if not found or not found[2].strip():
        raise InputError("this answer is not complete", call.span, "Write `answer HOLE = TEXT`.")
    hole, text = (Span(call.span.source, *found.span(group)).stripped() for group in (1, 2))
    return answer_exercise(call, call.activity(OpenExercise).name, hole, text)


@command("hint", example=f"{_OPENED}\nhint", during=OpenExercise, measure=rest_of_line, saved=False)
def hint(call: Call) -> Result:
    """Give the teacher's next hint for the open exercise."""
    opened = call.activity(OpenExercise)
    hints = call.session.exercises[opened.name].exercise.hints
    if not hints:
        return shown("this exercise has no hints")
    index = opened.hints_given % len(hints)
    opened.hints_given += 1
    return shown(f"hint {index + 1} of {len(hints)}: {hints[index]}")


@command(
    "close", example=f"{_OPENED}\nclose", during=OpenExercise, measure=rest_of_line, saved=False
)
def close(call: Call) -> Result:
    """Leave the open exercise."""
    call.session.activities.remove(call.activity(OpenExercise))
    return acknowledged("")
