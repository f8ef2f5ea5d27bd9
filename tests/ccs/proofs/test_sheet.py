"""The bisimilarity sheet takes right answers unlike its own, and no shortcuts."""

import re

import pytest

from tests.support import ROOT, results

SHEET = (ROOT / "exercises" / "sheets" / "08-bisimilarity.ex").read_text(encoding="utf-8")


def earns_points(exercise, answers):
    task = re.search(rf"(?ms)^exercise {exercise} .*?(?=^answer )", SHEET).group()
    entries = "".join(f"answer {answer}\n" for answer in answers)
    return results(f"ccs\n{task}{entries}end\n", "t.ex")[0].verdict == "holds"


@pytest.mark.parametrize(
    ("exercise", "answers", "is_right"),
    [
        ("lossy-line", ["r = {(Wire, Line)} + Id"], False),
        ("two-clocks", ["r = {}"], False),
        ("two-clocks", ["r = {(Two, Three)} up to ~"], False),
        (
            "two-keys",
            [
                "r = {(Hook | Hook, Desk), (Bare | Hook, OneGone), (Hook | Bare, OneGone),"
                " (Bare | Bare, BothGone)} + Id"
            ],
            True,
        ),
        ("win-the-game", ["attack = auto"], False),
        ("win-the-game", ["attack = rule formula [coin][coffee][coin]<coffee>tt"], False),
        ("one-way", ["p = 0", "q = 0"], False),
        ("one-way", ["p = c.(a + b)", "q = c.a + c.(b + a)"], True),
        ("without-parallel", ["p = Pair"], False),
        ("smallest", ["p = Worker"], False),
        ("smallest", ["p = rec x. job.'done.x"], False),
        ("tau-laws", ["chain = rule moves\nrule answer\nrule answer\nrule answer"], False),
        ("tau-laws", ["chain = rule tau2\nrule TAU1\nrule tau3"], True),
        (
            "relay",
            ["chain = rule expand\nrule expand\nrule tau1\nrule MOVES\nrule answer\nrule answer"],
            False,
        ),
        ("relay", ["chain = rule expand\nrule expand\nrule tau1\nrule par-nil, res"], True),
    ],
)
def test_answers(exercise, answers, is_right):
    assert earns_points(exercise, answers) == is_right
