"""Every spelling reads as the plain one, and what is printed reads back."""

import random

import pytest

from ccs.syntax.printer import show
from ccs.syntax.reading import long_runs as equations
from ccs.syntax.reading.parser import Parser
from prover.base.source import Source
from tests.ccs.generate import formula_of, random_formula, random_process, rules_of, term_of
from tests.support import results

KNOWN = "P = 0;Q = 0;R = 0; p = 0; B(n, k) = 0; set L = {a, b}; range J = {easy, hard}; values 0..1"


@pytest.fixture(scope="module")
def rules():
    return rules_of(KNOWN)


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("nil + Nil + ∅", "0 + 0 + 0"),
        ("¬a.ā.β̄.o̅u̅t̅.τ", "'a.'a.'β.'out.tau.0"),
        ("''a + 'ā", "a.0 + a.0"),
        ("a' + é-1^2", "a'.0 + é-1^2.0"),
        ("in.set.sum.par.if.rec.not.else.nil.then", "in.set.sum.par.if.rec.not.else.nil.then.0"),
        ("R + a.P | b.Q \\ L", "R + (a.P | b.(Q \\ {a, b}))"),
        ("(νa, b)P | (nu a b)Q | (νL)R", "P \\ {a, b} | Q \\ {a, b} | R \\ {a, b}"),
        ("(νa)b.c | a", "(b.c.0) \\ {a} | a.0"),
        ("(νa₁b₂)P + (νa1b2)P", "P \\ {a1, b2} + P \\ {a1b2}"),
        ("Σ i ∈ {1, ..., 2}: par j in {i..1}: c[j]", "c[1].0 + 0"),
        ("(nu.a)", "nu.a.0"),
        ("P[b/a]\\b{c/d}\\{}", "P[b/a] \\ {b}{c/d} \\ {}"),
        ("p[b/a] + q[b/a] + c[4/2]", "p[b/a] + (q.0)[b/a] + c[2].0"),
        ("a.P ⌢ Q >> R | P", "a.P >> Q >> R | P"),
        ("a.rec x. b.x + c", "a.(rec x. b.x + c.0)"),
        ("rec p. a.p", "rec p. a.p"),
        ("(P + Q) + (P + R)", "P + Q + (P + R)"),
        ("B(1 + 2 * 3, -7 / 2) * a comment", "B(7, -4)"),
        ("B(-7 mod 2, 2^3^2 - max(1, abs(-2)))", "B(1, 510)"),
        ("if 1 < 2 <= 2 and not false then P else Q + R", "P + R"),
        ("if false then if true then P else Q", "0"),
        ("if easy(hard) then P else Q", "Q"),
        ("sum i in 0..1: c[i] + d[i]", "c[0].0 + d[0].0 + (c[1].0 + d[1].0)"),
        ("par i in J: 'a(i)", "'a(easy).0 | 'a(hard).0"),
        ("(par i in 1..0: a) + sum i in {}: b", "0 + 0"),
        ("in(x).in(easy).in((x)).'out(x-1)", "in(x: 0..1).in(easy).in((x)).'out(x - 1).0"),
        ("in(x: {red, 2}).if x = red then a", "in(x: {red, 2}).(if x = red then a.0)"),
        ("c[1](x: J, 2).B(x, 0)", "c[1](x: {easy, hard}, 2).B(x, 0)"),
        ("a(x).'b(-(x + 1) * (2 - x) ^ 2)", "a(x: 0..1).'b(-(x + 1) * (2 - x) ^ 2).0"),
    ],
)
def test_spellings_of_processes(rules, typed, plain):
    term = term_of(typed, rules)
    assert str(term) == plain
    assert term_of(plain, rules) is term is term_of(plain, rules, pisa=True)


@pytest.mark.parametrize(
    ("typed", "bracketed"),
    [
        ("a + b | c + d", "(a + b) | (c + d)"),
        ("a.b\\a[c/b] + d", "((a.b)\\a)[c/b] + d"),
        ("rec x. a.x | b", "rec x. ((a.x) | b)"),
    ],
)
def test_pisa_notation(typed, bracketed):
    assert term_of(typed, pisa=True) is term_of(bracketed)


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("⟨a⟩[b]ff ∧ ¬⟪'a⟫⟦τ⟧⊤ ∨ false", "<a>[b]ff and not <<'a>>[[tau]]tt or ff"),
        ("◇_α(◇β tt ∧ □{a, b} ff) → ◇X", "<α>(<β>tt and [a, b]ff) ==> <->X"),
        ("◇α(□βff ∧ ◇off tt) ∨ ◇αtt", "<α>([β]ff and <off>tt) or <α>tt"),
        ("◇_L □_{} ◇'a ◇ᾱ ◇ ¬ff", "<L>[{}]<'a><'α><->not ff"),
        ("<{a, ¬b}>[-{a}]<->[[c[1]]]<in(1)>tt", "<a, 'b>[-a]<->[[c[1]]]<in(1)>tt"),
        ("<not, and>[min]tt", "<not, and>[min]tt"),
        ("νX. μY. <a>X or Y", "max X. min Y. <a>X or Y"),
        ("<a>max X. X and tt", "<a>(max X. X and tt)"),
        ("AG EF tt and A(tt U E (X U ff))", "AG EF tt and A(tt U E(X U ff))"),
        ("Can(c[1], in(1), -a, 'o(1))", "Can({c[1]}, {in(1)}, -{a}, {'o(1)})"),
        ("Can(a, 'b, {c}, -, <a>AG)", "Can(a, {'b}, {c}, -{}, <a>AG)"),
    ],
)
def test_spellings_of_formulas(typed, plain):
    assert str(formula_of(typed)) == plain
    assert formula_of(plain) is formula_of(typed)


def test_printed_terms_and_their_derivatives_read_back():
    rng, rules = random.Random(1), rules_of()
    for _ in range(150):
        start = random_process(rng, 4)
        for term in [start, *(after for _, after in rules.moves(start)[:2])]:
            assert term_of(str(term), pisa=rng.random() < 0.5) is term


def test_printed_formulas_read_back():
    rng = random.Random(2)
    for _ in range(300):
        formula = random_formula(rng, 5, fixed_points=True)
        assert formula_of(str(formula)) is formula


def test_a_long_term_is_cut():
    assert show(term_of("a." * 50 + "0"), 10) == "a.a.a.a..."


def test_the_short_cut_for_equations_agrees_with_the_grammar():
    rng = random.Random(3)
    starts, ends = ["", "a.", "'b_1.", "tau.", "if.", "rec.nil."], ["0", "S1", "S'", "Nil"]
    bodies = [
        " + ".join(rng.choice(starts) + rng.choice(ends) for _ in range(rng.randint(1, 3)))
        for _ in range(100)
    ]
    text = Source("".join(f"S{i} = {body};\n" for i, body in enumerate(bodies))).whole
    quick = [body for _, body, _ in equations.equations_in(text)]
    assert quick == [Parser().whole("process", Source(body).whole) for body in bodies]


def test_a_run_of_equations_leaves_a_continued_line_whole_and_finds_a_double():
    lines = [f"S{i} = a.S{(i + 1) % 60}" for i in range(60)]
    script = "\n".join([*lines[:59], "S3 = b.0", lines[59], "  + b.0", "lts S0"])
    double, listed = results(script, "r.ccs")
    assert "on line 4 and on line 60" in double.message
    assert listed.evidence["states"] == 61


@pytest.mark.parametrize("body", ["a." * 10_000 + "0", "a.0 + " * 10_000 + "0"], ids=[".", "+"])
def test_ten_thousand_in_a_row(body):
    (result,) = results(f"P = {body}\nlts P 1", "long.ccs")
    assert result.verdict == "done"


def test_deep_brackets_are_refused():
    (result,) = results("lts " + "(" * 600 + "a" + ")" * 600, "deep.ccs")
    assert "at most 500 deep" in result.message
