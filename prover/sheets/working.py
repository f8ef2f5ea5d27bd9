"""Working through a sheet: scoring its exercises as they are met, and answering them."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from prover.base.blocks import Block, Code, Table, Text
from prover.base.commands import Call
from prover.base.errors import InputError, did_you_mean
from prover.base.examiner import Rules
from prover.base.files import read_source
from prover.base.results import Result, Verdict, aside, rejected, shown
from prover.base.source import Span
from prover.interpreter.languages import HALVES
from prover.interpreter.reader import statements_of
from prover.interpreter.session import Session
from prover.sheets.exercise import Exercise, Part, read_exercise
from prover.sheets.layout import HEADER, holes_in, matches
from prover.sheets.marking import Attempt, mark, points, summary
from prover.sheets.mistakes import unread_answer
from prover.sheets.rewriting import find_exercise, write_answer

_SETTLED = (Verdict.HOLDS, Verdict.UNKNOWN)  # a handout cannot judge what is checked in hiding


def score_exercise(call: Call) -> Iterator[Result]:
    session, source = call.session, call.span.source
    try:
        yield _scored(call)
    except InputError as error:
        yield rejected(error)
    if not any(matches(HEADER, Span(source, call.span.end, len(source.text)))):
        here = [one for one in session.exercises.values() if one.exercise.span.source is source]
        unread = len(list(matches(HEADER, source.whole))) - len(here)
        total = _total(here) + (f", and {unread} more to mend first" if unread > 0 else "")
        yield replace(aside(total), span=source.whole.part(0, 0))


def _scored(call: Call) -> Result:
    session, source = call.session, call.span.source
    context = session.copy()
    exercise = read_exercise(call.span, context)
    earlier = session.exercises.get(exercise.name)
    if earlier and earlier.exercise.span.source is source:
        message = f"exercise `{exercise.name}` is on line {earlier.exercise.span.line} too"
        raise InputError(message, call.span.first_line(), "Rename one of them, or delete one.")
    attempt = session.exercises[exercise.name] = mark(exercise, context, exercise.answers)
    session.stopping |= context.stopping
    result = summary(attempt)
    missing = result.evidence.get("unanswered")
    if missing and (why := unread_answer(exercise, missing)):
        result = replace(result, details=[*result.details, Text(why)])
    return result if result.span else replace(result, span=call.span.first_line())


def _total(attempts: list[Attempt]) -> str:
    score = sum((one.score for one in attempts), Fraction())
    most = sum((one.exercise.points for one in attempts), Fraction())
    return f"score: {points(score)} of {points(most)}"


def list_exercises(session: Session) -> Result:
    attempts = list(_known(session).values())
    rows = [
        (one.exercise.name, f"{points(one.score)} of {points(one.exercise.points)}", _state(one))
        for one in attempts
    ]
    return shown(_total(attempts), Table((), rows), Text("`open NAME` shows one."))


def _state(attempt: Attempt) -> str:
    if all(one.is_unanswered for one in attempt.marks):
        return "not answered yet"
    return "correct" if attempt.verdict is Verdict.HOLDS else attempt.verdict


def _worth(amount: Fraction) -> str:
    return f"{points(amount)} point{'s' * (amount != 1)}"


def _known(session: Session) -> dict[str, Attempt]:
    if not session.exercises:
        mend = "Type `load sheet.ex`; `prove course DIR` gives you the shipped sheets."
        raise InputError("no exercise sheet is loaded", mend=mend)
    return session.exercises


def chosen_exercise(call: Call) -> Attempt:
    """The exercise that the argument names, or the first that is unanswered or wrong."""
    known, name = _known(call.session), call.argument.text.rstrip(";")
    if not name:
        unfinished = (one for one in known.values() if one.verdict not in _SETTLED)
        return next(unfinished, next(iter(known.values())))
    if name not in known:
        mend = did_you_mean(name, known) or "`exercises` lists them."
        raise InputError(f"there is no exercise `{name}`", call.argument, mend)
    return known[name]


def lend_definitions(session: Session, attempt: Attempt) -> None:
    """Define the exercise's own names at the prompt, so that the student can experiment."""
    scratch = attempt.context.copy()
    items = [item for part in attempt.exercise.sections for item in part.items]
    was_at_prompt, session.at_prompt = session.at_prompt, True
    for item in items:
        if item.kind == "statements" and not item.is_hidden:
            scratch.switch(item.language or scratch.language_name)
            for statement in statements_of(scratch, item.argument):
                if statement.command.name in HALVES:
                    scratch.switch(statement.command.name)
                session.switch(scratch.language_name)
                defining = scratch.language.examiner(Rules((), {})).definition_commands
                if statement.command.name in defining and not holes_in(statement.span):
                    list(session.execute(statement))
    session.at_prompt = was_at_prompt


def presentation(exercise: Exercise) -> Result:
    blocks = [block for part in exercise.sections for block in _presented(part)]
    answers = exercise.answers
    lines = [f"answer {n} = {answers[n].text if n in answers else '...'}" for n in exercise.holes]
    blocks += [
        Text("Type each answer like this, and it goes into the file:"),
        Code("\n".join(lines)),
    ]
    if exercise.hints:
        blocks.append(Text("`hint` gives the teacher's hints, one at a time."))
    return shown(f"{exercise.name}, for {_worth(exercise.points)}", *blocks)


def _presented(part: Part) -> Iterator[Block]:
    if part.name:
        yield Text(f"Part {part.name}, for {_worth(part.points)}")
    yield from map(Text, part.prose)
    if visible := [item.whole.original.strip() for item in part.items if not item.is_hidden]:
        yield Code("\n".join(visible))


def answer_exercise(call: Call, name: str, hole: Span, text: Span) -> Iterator[Result]:
    attempt = call.session.exercises[name]
    exercise, path = attempt.exercise, attempt.exercise.span.source.path
    if hole.text not in exercise.holes:
        mend = f"Its holes are: {', '.join(exercise.holes)}."
        raise InputError(f"`{name}` has no hole `{hole.text}`", hole, mend)
    if path is None or not call.session.may_use_files:
        raise InputError("this exercise is in no file", call.span, "Save the sheet and `load` it.")
    write_answer(path, name, hole.text, text)
    exercise = read_exercise(find_exercise(read_source(path), name), attempt.context)
    attempt = call.session.exercises[name] = mark(exercise, attempt.context, exercise.answers)
    attempt.context.stopping = False
    result = summary(attempt)
    yield replace(result, details=[*result.details, Text(f"The answer is saved in {path}.")])
