"""One self-contained HTML page about a class. It has no script, and loads nothing."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import mean, median

from prover.grading.grades import ExerciseGrade, Grade
from prover.render.html import Html, tag
from prover.sheets.marking import points

_STATUSES = ("correct", "wrong", "unknown", "unanswered")
_MISTAKES_PER_EXERCISE = 3


def html_report(title: str, grades: Sequence[Grade]) -> str:
    scores = [float(grade.score) for grade in grades]
    by_exercise = list(zip(*(grade.exercises for grade in grades), strict=True))
    head = tag(
        "head",
        Html('<meta charset="utf-8"><meta name="viewport" content="width=device-width">'),
        tag("title", f"Grades for {title}"),
        tag("style", Html(Path(__file__).with_suffix(".css").read_text(encoding="utf-8"))),
    )
    overview = (
        f"{len(grades)} submissions. Mean {mean(scores):.1f} and median {points(median(scores))}"
        f" of {points(grades[0].max_score)}."
    )
    body = tag(
        "body",
        tag("h1", f"Grades for {title}"),
        tag("p", overview),
        *_to_review(grades),
        tag("h2", "Scores by exercise"),
        tag("p", *(Html(tag("span", s, class_=f"key {s}") + " ") for s in _STATUSES)),
        _table(["Exercise", "Students", "Mean score"], map(_chart_row, by_exercise), "chart"),
        *_commonest_mistakes(by_exercise),
        tag("h2", "Students"),
        _table(["Student", *(e[0].name for e in by_exercise), "Total"], map(_student_row, grades)),
        tag("h2", "Feedback"),
        *(tag("details", tag("summary", g.student), tag("pre", g.feedback())) for g in grades),
    )
    return f"<!doctype html>\n{tag('html', head, body, lang='en')}\n"


def _table(headings: Sequence[str], rows: Iterable[Html], style: str = "") -> Html:
    head = tag("thead", tag("tr", *(tag("th", heading) for heading in headings)))
    return tag("div", tag("table", head, tag("tbody", *rows), class_=style), class_="scroll")


def _to_review(grades: Sequence[Grade]) -> list[Html]:
    rows = [tag("tr", tag("th", g.student), tag("td", why)) for g in grades for why in g.to_review]
    return [tag("h2", "To look at by hand"), _table(["Student", "Why"], rows)] if rows else []


def _chart_row(column: Sequence[ExerciseGrade]) -> Html:
    counts = Counter(one.status for one in column)
    segments = (
        tag("span", str(count), class_=status, style=f"flex: {count}", title=f"{count} {status}")
        for status in _STATUSES
        if (count := counts[status])
    )
    average = f"{mean(float(one.score) for one in column):.1f} of {points(column[0].max_score)}"
    bar = tag("div", *segments, class_="bar")
    return tag("tr", tag("th", column[0].name), tag("td", bar), tag("td", average))


def _commonest_mistakes(by_exercise: Sequence[Sequence[ExerciseGrade]]) -> list[Html]:
    common = [
        (count, column[0].name, mistake)
        for column in by_exercise
        for mistake, count in Counter(
            one.mistake for one in column if one.status == "wrong"
        ).most_common(_MISTAKES_PER_EXERCISE)
    ]
    rows = [
        tag("tr", tag("td", str(count)), tag("th", name), tag("td", mistake))
        for count, name, mistake in sorted(common, key=lambda row: -row[0])
    ]
    table = _table(["Students", "Exercise", "Mistake"], rows)
    return [tag("h2", "Commonest mistakes"), table] if rows else []


def _student_row(grade: Grade) -> Html:
    cells = (tag("td", one.cell, class_=one.status, title=one.status) for one in grade.exercises)
    return tag("tr", tag("th", grade.student), *cells, tag("td", points(grade.score)))
