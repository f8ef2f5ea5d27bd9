"""Marking one exercise. A student at home and the grader both come through `mark`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from prover.base.blocks import Block, Note, Text
from prover.base.results import Audience, Result, Verdict
from prover.base.source import Span
from prover.interpreter.session import Session
from prover.sheets.exercise import Exercise, Part
from prover.sheets.mistakes import in_sheet_terms
from prover.sheets.sitting import Sitting

_WORST_FIRST = (Verdict.ERROR, Verdict.FAILS, Verdict.UNPROVED, Verdict.UNKNOWN, Verdict.HOLDS)


class Mark(NamedTuple):
    """How one part went: `result` holds, or is the first thing that is wrong with it."""

    part: Part
    result: Result
    is_hidden: bool = False  # the result is that of a check which the student may not see

    @property
    def score(self) -> Fraction:
        return self.part.points if self.result.verdict is Verdict.HOLDS else Fraction()

    @property
    def is_unanswered(self) -> bool:
        return "unanswered" in self.result.evidence

    def for_student(self) -> Mark:
        if not self.is_hidden:
            return self
        undecided = self.result.verdict is Verdict.UNKNOWN
        message = f"a hidden check {'could not be decided' if undecided else 'is not met'}"
        return Mark(self.part, Result(Verdict.UNKNOWN if undecided else Verdict.FAILS, message))


class Attempt(NamedTuple):
    """An exercise, the definitions in force above it, and the marks of the answers in its file."""

    exercise: Exercise
    context: Session
    marks: Sequence[Mark]

    @property
    def score(self) -> Fraction:
        return sum((one.score for one in self.marks), Fraction())

    @property
    def verdict(self) -> Verdict:
        return min((one.result.verdict for one in self.marks), key=_WORST_FIRST.index)

    def for_student(self) -> Attempt:
        """With nothing of the hidden checks in it."""
        return self._replace(marks=[one.for_student() for one in self.marks])


def mark(exercise: Exercise, context: Session, answers: Mapping[str, Span]) -> Attempt:
    marks = [_mark_part(exercise, part, context, answers) for part in exercise.parts]
    return Attempt(exercise, context, marks)


def _mark_part(
    exercise: Exercise, part: Part, context: Session, answers: Mapping[str, Span]
) -> Mark:
    needed = [*exercise.shared.holes, *part.holes] or [entry.name for entry in part.entries]
    if missing := [name for name in dict.fromkeys(needed) if name not in answers]:
        message = f"not answered yet: {', '.join(missing)}"
        return Mark(part, Result(Verdict.UNPROVED, message, {"unanswered": missing}))
    sitting = Sitting(context, answers, exercise.allowed)
    items, has_held = [*exercise.shared.items, *part.items], False
    for item, result in sitting.run(items):
        if result.verdict is Verdict.HOLDS:
            has_held |= result.audience is Audience.EVERYONE
        elif result.audience is Audience.EVERYONE and result.verdict is not Verdict.DONE:
            context.stopping |= sitting.session.stopping
            if sitting.blames_answer(result):
                return Mark(part, result)
            is_error = result.verdict is Verdict.ERROR
            return Mark(part, in_sheet_terms(result) if is_error else result, item.is_hidden)
    if unfinished := next(sitting.session.close(), None):
        return Mark(part, unfinished, items[-1].is_hidden)
    if has_held:
        return Mark(part, Result(Verdict.HOLDS, "correct"))
    if exercise.hides_checks:
        return Mark(part, Result(Verdict.UNKNOWN, "answered; only the teacher's copy can check it"))
    advice = "Add a triple or a yes-or-no command, such as `valid`, `check` or `bisim`."
    return Mark(part, Result(Verdict.UNKNOWN, "nothing is checked here", {"advice": advice}))


def points(amount: Fraction | float) -> str:
    return f"{float(amount):.10g}"


def as_number(amount: Fraction) -> int | float:
    return int(amount) if amount.denominator == 1 else float(amount)


def summary(attempt: Attempt) -> Result:
    """One result for the whole exercise, which explains each part that lost its points."""
    exercise = attempt.exercise
    wrong = [one for one in attempt.marks if one.result.verdict is not Verdict.HOLDS]
    evidence = {
        **(wrong[0].result.evidence if wrong else {}),
        "name": exercise.name,
        "score": as_number(attempt.score),
        "max_score": as_number(exercise.points),
    }
    for key in ("mend", "advice"):  # the details say it, beside the part that it belongs to
        evidence.pop(key, None)
    message = f"{exercise.name}: {points(attempt.score)} of {points(exercise.points)}"
    if all(one.is_unanswered for one in attempt.marks):
        missing = [name for one in wrong for name in one.result.evidence["unanswered"]]
        message += f", not answered yet: {', '.join(dict.fromkeys(missing))}"
        return Result(attempt.verdict, message, evidence)
    details = [block for one in wrong for block in explanation(one)]
    if exercise.hides_checks and not wrong:
        details.append(Text("That is for the checks shown here; the teacher has more."))
    errors = (one.result.span for one in wrong if one.result.verdict is Verdict.ERROR)
    return replace(Result(attempt.verdict, message, evidence, details), span=next(errors, None))


def explanation(wrong: Mark) -> list[Block]:
    result = wrong.result
    advice = [Text(result.evidence[key]) for key in ("mend", "advice") if key in result.evidence]
    details = [block for block in result.details if not isinstance(block, Note)]
    return [Text(complaint(wrong)), *details, *advice]


def complaint(wrong: Mark) -> str:
    """What is wrong with a part, in one line."""
    result = wrong.result
    lead = f"Part {wrong.part.name}: " if wrong.part.name else ""
    check = result.span.text.strip() if result.span and result.verdict is not Verdict.ERROR else ""
    if (
        check
        and "\n" not in check
        and result.command not in ("triple", "proof", "require", "decide")
    ):
        lead += f"`{check}` {'is undecided' if result.verdict is Verdict.UNKNOWN else 'fails'}: "
    # How far a check came differs from run to run, and feedback should not.
    return lead + result.message.removesuffix(result.evidence.get("progress", ""))
