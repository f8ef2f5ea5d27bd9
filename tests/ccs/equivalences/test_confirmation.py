"""No difference is reported on the word of a search alone."""

import pytest

from ccs.equivalences.explaining.distinguishing import Strategy
from prover.base.errors import LimitReached
from tests.support import results, verdicts


@pytest.fixture
def no_time_for_formulas(monkeypatch):
    def give_up(*_):
        raise LimitReached("too slow")

    monkeypatch.setattr(Strategy, "formula", give_up)


@pytest.mark.parametrize("question", ["bisim", "wbisim", "leq simulation"])
def test_without_a_formula_a_trace_confirms_the_difference(no_time_for_formulas, question):
    [result] = results(f"{question} (a.b) (a.c)", "t.ccs")
    assert (result.verdict, result.evidence["trace"]) == ("fails", ["a", "b"])


@pytest.mark.parametrize("question", ["bisim", "wbisim", "leq simulation"])
def test_without_either_the_answer_is_unknown(no_time_for_formulas, question):
    [result] = results(f"{question} (a.(b + c)) (a.b + a.c)", "t.ccs")
    assert result.verdict == "unknown"
    assert "seem to differ" in result.message


def test_simulation_finds_each_answer_in_a_wide_choice():
    script = (
        "P = sum i in 1..300: a.b[i]\nQ = sum i in 1..300: a.(b[i] + c)\n"
        "leq simulation P Q\nleq simulation (P + a.(b[1] + b[2])) Q"
    )
    assert verdicts(script, "t.ccs") == ["holds", "fails"]
