"""One self-contained HTML page about a class. It has no script, and loads nothing."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import mean, median, mode

from prover.grading.grades import ExerciseGrade, Grade
from prover.render.html import Html, tag
from prover.sheets.marking import points

_STATUSES = ("correct", "wrong", "unknown", "unanswered")
_MOST_MISTAKES = 15
_PARTICULARS = re.compile(r"`[^`]*`|-?\d+")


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
    rows = [tag("tr", tag("th", g.student), _sentence(why)) for g in grades for why in g.to_review]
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
    """Mistakes are alike if their messages differ only in what they quote, and in numbers."""
    alike: dict[tuple[str, str], list[str]] = {}
    for one in (one for column in by_exercise for one in column if one.status == "wrong"):
        check, _, why = one.mistake.rpartition("` fails: ")
        alike.setdefault((one.name, check + _PARTICULARS.sub("", why)), []).append(one.mistake)
    commonest = sorted(alike.items(), key=lambda group: -len(group[1]))[:_MOST_MISTAKES]
    rows = [
        tag("tr", tag("td", str(len(texts))), tag("th", name), _sentence(mode(texts)))
        for (name, _), texts in commonest
    ]
    table = _table(["Students", "Exercise", "For example"], rows)
    return [tag("h2", "Commonest mistakes"), table] if rows else []


def _sentence(text: str) -> Html:
    parts = enumerate(text.split("`"))
    return tag("td", *(tag("code", part) if index % 2 else part for index, part in parts))


def _student_row(grade: Grade) -> Html:
    cells = (tag("td", one.cell, class_=one.status, title=one.status) for one in grade.exercises)
    return tag("tr", tag("th", grade.student), *cells, tag("td", points(grade.score)))
