"""Definitions, the notes on them, and holes."""

import pytest

from prover.base.holes import Holes
from prover.base.source import Source
from prover.interpreter.session import Session
from tests.support import everything, output, results, verdicts


def problems(script):
    session = Session()
    list(session.run_script(Source(script, "d.ccs")))
    return list(session.language.problems())


@pytest.mark.parametrize("head", ["P =", "P ≝", "P ≜", "P :=", "agent P =", "P =def"])
def test_ways_to_define(head):
    assert verdicts(f"{head} a.P\ncheck P |= <a><a>tt", "d.ccs") == ["holds"]


@pytest.mark.parametrize(
    "definition",
    ["F = <a>tt", "F ≜ ◇a tt", "F min= <a>tt or <->F", "F = G and G\nG = tt", "prop F = EF tt"],
)
def test_ways_to_define_a_formula(definition):
    assert verdicts(f"{definition}\ncheck a.0 |= F", "d.ccs") == ["holds"]


def test_command_words_are_good_names():
    script = "size = a.check\ncheck = set.size\nset max = {a}\nlts(n) = 'a(n)\nlts size | lts(1)"
    assert results(script, "d.ccs")[0].evidence["states"] == 4


def test_a_set_and_a_process_may_share_a_name():
    assert verdicts("set L = {a}\nL = a.0\ncheck L \\ L |= [L]ff", "d.ccs") == ["holds"]


def test_redefining_changes_the_users_of_a_name():
    script = "P = a.Q\nQ = 0\ncheck P |= [a][b]ff\nredefine Q\nQ = b.0\ncheck P |= [a][b]ff"
    assert verdicts(script, "d.ccs") == ["holds", "fails"]


def test_a_file_of_definitions_reports_each_problem_once():
    found = problems("P = a.Q\nQ = b.Missing\nU = U\nX max= not X\nrange R = {1 / 0}")
    assert [result.line for result in found] == [2, 3, 4, 5]


def test_a_note_where_a_restriction_binds_only_to_0():
    (defined,) = everything("P = a.b.0 \\ {a}", "d.ccs")
    assert "applies only to the `0`" in defined.details[0].text
    assert "note" not in output("lts (a.b.0) \\ {a}\nnotation pisa\nlts a.0 \\ a", "d.ccs")


@pytest.mark.parametrize("typo", ["buffer", "bufer", "bufefr", "xuffer"])
def test_a_note_where_an_action_is_nearly_a_process(typo):
    assert "Did you mean the process `Buffer`?" in output(f"Buffer = a.{typo}\nlts Buffer", "d.ccs")


def test_no_note_for_ordinary_bare_actions():
    assert "note" not in output("P = a | b\nq = c\nBuffer = bus\nlts P + q + Buffer", "d.ccs")


class Answers(Holes):
    def __init__(self, **answers):
        self.answers = answers

    def fill(self, hole, kind, parse):
        return parse(Source(self.answers[hole.text[1:]]).whole)


def with_answers(script, **answers):
    session = Session()
    session.holes = Answers(**answers)
    return [str(result.verdict) for result in session.run_script(Source(script, "h.ccs"))]


def test_an_answer_is_one_phrase_whatever_stands_around_it():
    assert with_answers("check a.?p |= [c]ff", p="b + c") == ["holds"]
    assert with_answers("check 0 |= ff and ?f", f="ff or tt") == ["fails"]


@pytest.mark.parametrize("answer", ["0) + (b", "0; Q = 0", "?p", "0 |= tt //"])
def test_an_answer_cannot_leave_its_hole(answer):
    assert with_answers("check (a.?p) |= tt", p=answer) == ["error"]


def test_a_hole_outside_an_exercise():
    assert "only exercises have holes" in results("lts ?p", "d.ccs")[0].message


@pytest.mark.parametrize("body", ["U", "B(true or false)", "B(1 < 2) // tt and ff\n + 0"])
def test_a_process_is_not_taken_for_a_formula(body):
    assert verdicts(f"P = {body}\nU = a.0\nB(x) = a.0\nbisim P U", "d.ccs") == ["holds"]


def test_a_word_of_a_command_never_changes_a_definition():
    script = "values 0..1\nP = in(x).0\nlts a(y: {x}).0\nbisim (a(y: {x}).P) (a(x).in(z).0)"
    assert verdicts(script, "d.ccs") == ["done", "holds"]


def test_a_cycle_is_one_problem():
    assert len(problems("D = F\nF = D\nG = F")) == 1


def test_the_caret_is_under_the_call_that_is_not_guarded():
    assert problems("P = a.P + P")[0].evidence["column"] == len("P = a.P + P")
