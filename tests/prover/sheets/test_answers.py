"""Each answer is marked twice, as `prove mine.ex` does and as the grader does."""

from pathlib import PurePosixPath

import pytest

from prover.base.limits import Limits
from prover.base.source import Source
from prover.grading.submissions import one_submission
from prover.grading.uploads import Upload
from prover.render.text import plain_text
from prover.sheets.marking import mark, summary
from prover.sheets.sheet import handout, read_sheet

COPY = "{ x >= 0 } ?a { y = x }"
COUNTDOWN = "{ x >= 0 } while x > 0 invariant ?a do x := x - 1 od { x = 0 }"
APART = "P = a.(b + c)\nQ = a.b + a.c\ncheck P |= ?a\nnot check Q |= ?a"
BUFFER = (
    "B(n) = if n < 2 then in.B(n + 1) + if n > 0 then 'out.B(n - 1)\n"
    "Spec = B(0)\nCell = in.'out.Cell\n"
)
EXPANSION = "A = a.0\nB = b.0\nbisim (A | B) ?a"

RIGHT = [
    (COUNTDOWN, "x >= 0; // or is ?a more"),
    (COUNTDOWN, "{ 0 <= x };\n# then do the rest\n"),
    (COUNTDOWN, "true // is ?a\nand x >= 0 // and ?a\n\nand true"),
    (COUNTDOWN, "0 <= 1\n* x"),
    (COUNTDOWN + " # not ?b", "x >= 0"),
    (COPY, "y := 0;\nWHILE y < x INVARIANT y <= x DO\n  y := y + 1;\nEND;\nskip"),
    (COPY, "\nhidden := x;\nanswer := hidden;\ny := answer"),
    (COPY, "y := if x > 0 then x else 0"),
    ("predicate up(b) = ?a\nvalid up(b) <==> b[0] < b[1]", "b[1] > b[0]"),
    ("decide ?a valid x > 0", "No. # since x may be 0"),
    ("proof { true } skip { true }\nsteps ?a\nqed", "rule skip\nqed // easy"),
    (APART, "[a]\n<b>tt; // both ways"),
    ("define ?a M\nbisim M a.0", "M = N\n\nN = a"),
    ("P(n) = if ?a then a.P(n + 1)\nbisim P(0) a.a.0", "n < 2"),
    ("P = 'out(?a).0\nbisim P 'out(2).0", "1 + 1"),
    ("P = (?a.0 | 'b.0) \\ {?a}\nbisim P tau.0\ncheck b.0 |= <?a>tt", "b"),
    ("Clock = tick.Clock\nbisim Clock ?a", "rec Clock. tick.Clock"),
    (EXPANSION, "a.B + b.A"),
    (BUFFER + "wbisim (Spec | Cell) (?a | Cell)", "Cell >> Cell"),
    ("allow Spec\n" + BUFFER + "wbisim Spec ?a", "tau.Spec"),
    ("ccs\nnotation pisa\nbisim ((a + b) | c) ?a", "a + b | c"),
]
UNEARNED = [
    (COUNTDOWN, "true"),
    ("{ true } i := 0; while i < 3 invariant ?a do i := i + 1 od { i = 3 }", "true"),
    (COPY, "{ false } skip"),
    (COPY, "repeat as\u200bsume false until true"),
    ("function f(n) = ?a\nvalid f(3) = 6", "f(n) + 1"),
    ("define ?a f\nvalid f(x) = abs(x)", "function f(n) = 0\nfunction abs(n) = 0"),
    (BUFFER + "wbisim Spec ?a", "tau.B(0)"),
    (BUFFER + "Impl = ?a\nOther = Impl\nequiv weak Other Spec", "in.B(1)"),
    (BUFFER + "wbisim (Spec | Cell) (?a | Cell)", "tau.Spec"),
    ("Clock = tick.Clock\nbisim Clock ?a", "(rec Clock. 0) + Clock"),
    (EXPANSION, "B | A"),
]


def sheet_of(text):
    return read_sheet(Source(text, "sheet.ex"), Limits())


def scores(body, answer, above=""):
    def filled(text):
        return f'{above}\nexercise e\n"Do it, then end."\n{body}\nanswer a = {text}\nend\n'

    ((exercise, context, _),) = sheet_of(filled("")).attempts
    upload = Upload(PurePosixPath("ann.ex"), filled(answer).encode())
    given = one_submission([upload], [exercise]).answers["e"]
    graded = mark(exercise, context, {hole: Source(text).whole for hole, text in given.items()})
    return sheet_of(filled(answer)).attempts[0].score, graded.score


@pytest.mark.parametrize(("body", "answer"), RIGHT)
def test_a_right_answer_earns_its_point_however_it_is_laid_out(body, answer):
    assert scores(body, answer) == (1, 1)


@pytest.mark.parametrize(("body", "answer"), UNEARNED)
def test_a_way_round_earns_nothing(body, answer):
    assert scores(body, answer) == (0, 0)


@pytest.mark.parametrize("above", ["", "hoare", "ccs"])
@pytest.mark.parametrize(("body", "answer"), [(COPY, "y := x"), (APART, "[a]<b>tt")])
def test_an_exercise_is_read_in_its_own_language_wherever_it_stands(above, body, answer):
    assert scores(body, answer, above) == (1, 1)


def test_a_hidden_definition_is_cut_whole_when_the_exercise_switches_language():
    body = "valid true\nccs\nhidden P = a.0\n  + secret.0\nhidden bisim P ?a"
    sheet = sheet_of(f"exercise e\n{body}\nanswer a = a + secret\nend")
    assert not sheet.faults
    assert "secret" not in handout(sheet)


def test_an_answer_may_stand_above_an_indented_check():
    (attempt,) = sheet_of("exercise e\n  answer a = x = x\n  valid ?a\nend").attempts
    assert attempt.score == 1


def test_feedback_does_not_depend_on_what_was_checked_before():
    loop = "while s <= n invariant ?a do r := r + 1; t := t + 2; s := s + t od"
    triple = f"{{ n >= 0 }} r := 0; s := 1; t := 1; {loop} {{ n < (r + 1)^2 }}"
    ((exercise, context, _),) = sheet_of(f"exercise e\n{triple}\nend").attempts

    def feedback(answer):
        return plain_text(summary(mark(exercise, context, {"a": Source(answer).whole})))

    first = feedback("s = (r + 1)^2")
    for other in ("s = r * r + t", "t = 2 * r + 1 and s > t", "s = t * t"):
        feedback(other)
        assert feedback("s = (r + 1)^2") == first
