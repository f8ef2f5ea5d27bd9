import re
from random import Random

import pytest

from prover.base.errors import InputError
from prover.base.holes import Holes
from prover.base.source import Source
from tests.support import CASES, results, verdicts
from tests.while_lang.random_programs import condition, program, read
from while_lang.syntax.parsing.measuring import measure_statement
from while_lang.syntax.parsing.parser import Parser
from while_lang.syntax.printer import show
from while_lang.syntax.substitution import substitute
from while_lang.syntax.terms import Var


@pytest.mark.parametrize(
    ("kind", "written", "plain"),
    [
        (
            "assertion",
            "¬(x ≥ 1 ∧ ⊤) ∨ x ≠ 2 × y → ⊥",
            "not (x >= 1 and true) or x != 2 * y ==> false",
        ),
        (
            "assertion",
            "x mod 2 == 0 && y div 2 <> 1 || !(x=1)",
            "x % 2 = 0 and y / 2 != 1 or not x = 1",
        ),
        ("assertion", "x!=y and y = x! and x!==y", "x != y and y = (x!) and (x!) = y"),
        (
            "assertion",
            "∀i ∈ {0, ..., n-1}. ∃j ∈ [0, n): i = j",
            "forall i in 0..n-1: exists j in 0..n-1: i = j",
        ),
        ("assertion", "0 <= i < n", "0 <= i and i < n"),
        ("assertion", "s = Σ i in 1..n: i + 1 and x > 0", "s = (sum i in 1..n: (i + 1)) and x > 0"),
        (
            "assertion",
            "c = count i in 1..n: i > 1 and x > 0",
            "c = (count i in 1..n: (i > 1 and x > 0))",
        ),
        (
            "assertion",
            "m = if x > 0 then x else 0 and y > 0",
            "m = (if x > 0 then x else 0) and y > 0",
        ),
        ("assertion", "forall k: old(a[k] + x) > 0", "forall k: old(a)[k] + old(x) > 0"),
        (
            "program",
            "WHILE x > 0 DO IF * THEN SKIP; ENDIF; DONE",
            "while x > 0 do if * then skip fi od",
        ),
        ("program", "while * do if * then skip end if endw", "while * do if * then skip fi od"),
        ("program", "done := sum; end := count * to", "done := (sum); end := (count) * (to)"),
    ],
)
def test_other_spellings_mean_the_same(kind, written, plain):
    assert read(kind, written) == read(kind, plain)


def test_what_is_printed_parses_back():
    random = Random(0)
    for _ in range(60):
        triple = read("triple", f"{{ {condition(random)} }} {program(random)} {{ true }}")
        assert read("triple", show(triple)) == triple


def test_substitution_renames_a_bound_variable_that_would_capture():
    claim = read("assertion", "forall i in 0..m: a[i] < m")
    assert show(substitute(claim, {Var("m"): Var("i")})) == "forall i1 in 0..i: a[i1] < i"


@pytest.mark.parametrize(
    ("script", "lines"),
    [
        ("{ true } skip { true }\n{ true } skip { true }", [1, 2]),
        ("{ true } skip { true }\n{ true }\n{ true } skip { true }", [1, 3]),
        ("{ true } skip; { true }\n{ true } skip { true }", [1]),
        ("{ true } skip { true }\n\n{ true }\n{ true } skip { true }", [1, 3]),
        ("{ true } skip { true }\ntotal\n{ true } skip { true }\nvalid true", [1, 2, 4]),
        ("{ true } while * do skip { true }\n\n{ true } skip { true }", [1, 3]),
        ("valid x > 0\n  or x <= 0\nvalid if true\n then true\n else false", [1, 3]),
    ],
)
def test_where_one_statement_ends_and_the_next_starts(script, lines):
    assert [result.line for result in results(script, "t.hl")] == lines


@pytest.mark.parametrize(
    "text",
    ["total", "{ true }", "{ true } x := 1;", "{ true } while * do skip { true }", "valid x >"],
)
def test_the_prompt_waits_for_the_rest(text):
    assert not measure_statement(Source(text).whole).finished


class Answers(Holes):
    def __init__(self, **answers):
        self.answers, self.kinds = answers, []

    def fill(self, hole, kind, parse):
        self.kinds.append(kind)
        return parse(Source(self.answers[hole.text[1:]]).whole)


def test_an_answer_fills_its_hole_as_one_phrase():
    holes = Answers(i="x > 0 or y > 0", v="(x, y)", c="x := 1; skip", e="x + 1")
    sheet = "while * invariant ?i and y = 2 * ?e variant ?v do ?c od"
    filled = (
        "while * invariant (x > 0 or y > 0) and y = 2 * (x + 1) variant x, y do x := 1; skip od"
    )
    assert Parser({}, holes).program(Source(sheet).whole) == read("program", filled)
    assert holes.kinds == ["assertion", "expression", "expression", "program"]


@pytest.mark.parametrize("answer", ["true) or (true", "true } skip { true", "?i", "x + 1"])
def test_an_answer_cannot_leave_its_hole(answer):
    with pytest.raises(InputError):
        Parser({}, Answers(i=answer)).triple(Source("{ (?i) } skip { true }").whole)


def test_long_rows_work_and_deep_nesting_is_refused():
    row, nest = " + ".join(["x"] * 3000), "(" * 501 + "x" + ")" * 501
    assert verdicts(f"valid {row} = 3000 * x\nvalid {nest} = x", "t.hl") == ["holds", "error"]


def test_mutated_examples_are_read_or_refused():
    random = Random(0)
    texts = [re.sub("//.*", "", f.read_text("utf-8")) for f in sorted(CASES.glob("hoare/*.hl"))]
    examples = [re.findall(r"\w+|:=|\S", text) for text in texts]
    refused = 0
    for _ in range(500):
        words = list(random.choice(examples))
        place = random.randrange(len(words))
        words[place : place + random.randint(0, 2)] = random.sample(random.choice(examples), 1)
        span = Source(" ".join(words)).whole
        assert 0 <= measure_statement(span).end <= span.end
        try:
            Parser({}).triple(span)
        except InputError as error:
            assert error.mend and error.span
            refused += 1
    assert 0 < refused < 500
