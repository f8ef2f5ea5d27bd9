"""The sheets on transition systems, logic and modelling do not fall to lazy or wrong answers."""

import re

import pytest

from tests.support import ROOT, results

SHEETS = ["06-transition-systems", "07-traces", "09-hml", "10-temporal-properties", "11-modelling"]
ANSWER = re.compile(r"^answer (\w+) =(.*(?:\n  .*)*)", re.MULTILINE)


def text_of(name):
    return (ROOT / "exercises" / "sheets" / f"{name}.ex").read_text(encoding="utf-8")


def scores(text):
    marked = [r.evidence for r in results(text, "sheet.ex") if "name" in r.evidence]
    return {evidence["name"]: evidence["score"] for evidence in marked}


@pytest.mark.parametrize("name", SHEETS)
@pytest.mark.parametrize("lazy", ["tt", "ff", "0", "eps", "yes", "no"])
def test_a_lazy_answer_earns_nothing(name, lazy):
    def replaced(answer):
        defined = re.findall(r"^\s*([A-Z]\w*) =", answer[2], re.MULTILINE)
        return f"answer {answer[1]} = " + ("\n  ".join(f"{one} = 0" for one in defined) or lazy)

    assert set(scores(ANSWER.sub(replaced, text_of(name))).values()) == {0}


@pytest.mark.parametrize(
    ("exercise", "right", "wrong"),
    [
        ("peterson", "'write[2](1).'write[0](1)", "'write[0](1).'write[2](1)"),
        ("philosophers", "'up[0].'up[2].eat", "'up[2].'up[0].eat"),
        ("philosophers", "'up[2].eat[2].'down[0].'down[2]", "eat[2].'down[0]"),
        ("four-prisoners", "if k = 2 then", "if k = 1 then"),
        ("four-prisoners-in-the-dark", "if k = 5 then", "if k = 4 then"),
        ("four-prisoners-in-the-dark", "if k = 5 then", "if k = 6 then"),
        ("two-prisoners-in-the-dark", "lit.'off.Watch", "lit.'claim.0"),
    ],
)
def test_a_well_known_mistake_is_caught(exercise, right, wrong):
    others = rf"(?ms)^exercise (?!{exercise} ).*?^end$"
    text = re.sub(others, "", text_of("11-modelling"))
    assert right in text
    assert scores(text.replace(right, wrong))[exercise] == 0
