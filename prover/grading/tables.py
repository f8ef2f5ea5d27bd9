"""Grades as tables: for the terminal, for a spreadsheet, and in Moodle's grading worksheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from prover.base.blocks import Block, Code, Table, Text
from prover.base.errors import InputError
from prover.base.results import Result, shown
from prover.base.words import counted
from prover.grading.grades import Grade
from prover.render.characters import harmless
from prover.sheets.marking import points

# Moodle writes its headings in the teacher's language.
_GRADE = ("grade", "valutazione", "voto", "bewertung", "note", "calificación", "nota", "cijfer")
_MAXIMUM = re.compile(r"(?i)m[aá]x|massim|bestwertung|bestnote")
_COMMENTS = re.compile(r"(?i)feedback|comment|kommentar|comentario")
_MOST_EXERCISE_COLUMNS = 12


def class_table(grades: Sequence[Grade]) -> Result:
    names = [one.name for one in grades[0].exercises]
    numbered = sum(map(len, names)) > 60 or len(names) > _MOST_EXERCISE_COLUMNS
    headings = [str(n) for n in range(1, len(names) + 1)] if numbered else names
    rows = [[g.student, *(one.cell for one in g.exercises), points(g.score)] for g in grades]
    blocks: list[Block] = [Table(["student", *headings, "total"], rows)]
    if numbered:
        blocks.append(Text(", ".join(f"{n} {name}" for n, name in enumerate(names, 1))))
    if review := [f"{grade.student}: {why}" for grade in grades for why in grade.to_review]:
        blocks += [Text("To look at by hand (a ? scores 0 so far):"), Code("\n".join(review))]
    mean = sum((grade.score for grade in grades), Fraction()) / len(grades)
    count = counted(len(grades), "submission")
    return shown(f"{count}, mean {float(mean):.1f} of {points(grades[0].max_score)}", *blocks)


def grades_csv(grades: Sequence[Grade]) -> str:
    names = [_inert(one.name) for one in grades[0].exercises]
    rows = [
        [
            _inert(grade.student),
            points(grade.score),
            points(grade.max_score),
            *(points(one.score) for one in grade.exercises),
            _inert("; ".join(grade.to_review)),
        ]
        for grade in grades
    ]
    return _written([["student", "score", "max_score", *names, "review"], *rows])


def _inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    text = harmless(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _written(rows: Iterable[Sequence[str]], delimiter: str = ",") -> str:
    """With a byte-order mark, without which Excel misreads accents."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return "\ufeff" + text.getvalue()


class Worksheet(NamedTuple):
    """Moodle's grading worksheet. Its first column holds each participant's number."""

    rows: list[list[str]]
    delimiter: str
    grade: int
    maximum: int | None
    comments: int | None

    def filled(self, grades: Sequence[Grade]) -> tuple[str, list[str]]:
        """The worksheet with the grades put in, and the students who are not in it.

        Scores are scaled to its maximum. A grade that needs a look is left empty, not set too low.
        """
        rows, missing = [list(row) for row in self.rows], []
        for grade in grades:
            matching = [row for row in rows[1:] if _is_row_of(row, grade)]
            if len(matching) != 1:
                missing.append(grade.student)
                continue
            row = matching[0]
            row += [""] * (len(rows[0]) - len(row))
            if not any(one.status == "unknown" for one in grade.exercises):
                row[self.grade] = self._scaled(grade, row)
            if self.comments is not None:
                scores = (
                    f"{one.name} {one.cell}/{points(one.max_score)}" for one in grade.exercises
                )
                row[self.comments] = _inert(", ".join(scores))
        return _written(rows, self.delimiter), missing

    def _scaled(self, grade: Grade, row: list[str]) -> str:
        if self.maximum is None or not grade.max_score:
            return points(grade.score)
        maximum = row[self.maximum].strip()
        if not re.fullmatch(r"\d{1,9}([.,]\d{1,9})?", maximum):
            message = f"the worksheet's maximum for {grade.student} is `{maximum}`, not a number"
            raise InputError(message, mend="Download the worksheet again, and leave it as it is.")
        score = grade.score / grade.max_score * Fraction(maximum.replace(",", "."))
        return f"{float(score):.2f}".replace(".", "," if "," in maximum else ".")


def _is_row_of(row: list[str], grade: Grade) -> bool:
    if grade.moodle_id:
        return bool(row) and re.findall(r"\d+", row[0])[-1:] == [grade.moodle_id]
    return len(row) > 1 and row[1].strip().casefold() == grade.student.casefold()


def read_worksheet(text: str, name: str) -> Worksheet:
    for delimiter in ",;\t":
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
        except csv.Error:
            continue
        headings = [cell.strip().casefold() for cell in rows[0]] if rows else []
        if grade := [index for index, cell in enumerate(headings) if cell in _GRADE]:
            after = list(enumerate(headings))[grade[0] + 1 :]
            maximum = next((at for at, cell in enumerate(headings) if _MAXIMUM.search(cell)), None)
            comments = next((index for index, cell in after if _COMMENTS.search(cell)), None)
            return Worksheet(rows, delimiter, grade[0], maximum, comments)
    mend = "Use Moodle's `Download grading worksheet`, with the site's language set to English."
    raise InputError(f"{name} has no `Grade` column in its first row", mend=mend)
