"""Grades as plain data, which can cross between processes and go into every report."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from prover.base.results import Result, Verdict
from prover.render.text import plain_text
from prover.sheets.exercise import Exercise
from prover.sheets.marking import Attempt, as_number, complaint, points, summary


class ExerciseGrade(NamedTuple):
    name: str
    score: Fraction
    max_score: Fraction
    status: str  # correct, wrong, unanswered, or unknown: the teacher has to look
    mistake: str  # one line, for the teacher: it may tell of hidden checks
    feedback: str  # for the student

    @property
    def cell(self) -> str:
        """The score in a table, where `-` is unanswered and `?` is unknown."""
        if self.status == "unanswered" and not self.score:
            return "-"
        return points(self.score) + "?" * (self.status == "unknown")


class Grade(NamedTuple):
    student: str
    moodle_id: str
    exercises: Sequence[ExerciseGrade]
    problems: Sequence[str]

    @property
    def score(self) -> Fraction:
        return sum((one.score for one in self.exercises), Fraction())

    @property
    def max_score(self) -> Fraction:
        return sum((one.max_score for one in self.exercises), Fraction())

    @property
    def to_review(self) -> list[str]:
        """Why this grade may be too low."""
        undecided = [one for one in self.exercises if one.status == "unknown"]
        return [*self.problems, *(f"{one.name} is unknown: {one.mistake}" for one in undecided)]

    def feedback(self) -> str:
        heading = f"{self.student}: {points(self.score)} of {points(self.max_score)}"
        texts = [heading, *self.problems, *(one.feedback for one in self.exercises)]
        return "\n\n".join(texts) + "\n"

    def as_data(self) -> dict[str, Any]:
        return {
            "student": self.student,
            "score": as_number(self.score),
            "max_score": as_number(self.max_score),
            "exercises": [
                {
                    "name": one.name,
                    "score": as_number(one.score),
                    "max_score": as_number(one.max_score),
                    "feedback": one.feedback,
                    "status": one.status,
                }
                for one in self.exercises
            ],
            "review": self.to_review,
        }


def grade_of(attempt: Attempt) -> ExerciseGrade:
    wrong = [one for one in attempt.marks if one.result.verdict is not Verdict.HOLDS]
    undecided = [one for one in wrong if one.result.verdict is Verdict.UNKNOWN]
    tried = undecided or [one for one in wrong if not one.is_unanswered]
    status = "unknown" if undecided else "wrong" if tried else "unanswered" if wrong else "correct"
    mistake = " ".join(complaint(tried[0]).split())[:300] if tried else ""
    feedback = plain_text(summary(attempt.for_student()))
    exercise = attempt.exercise
    return ExerciseGrade(exercise.name, attempt.score, exercise.points, status, mistake, feedback)


def undecided_grade(exercise: Exercise, reason: str) -> ExerciseGrade:
    """The grade of an exercise whose marking had to be stopped from outside."""
    feedback = plain_text(Result(Verdict.UNKNOWN, f"{exercise.name}: {reason}"))
    return ExerciseGrade(exercise.name, Fraction(), exercise.points, "unknown", reason, feedback)
