"""The transition rules, against a naive binary reading of the notes and against known systems."""

import random

import pytest

from ccs.semantics.exploration import Exploration, explore
from ccs.semantics.linking import without_link
from ccs.semantics.sorts import sort
from ccs.semantics.substitution import unrolled
from ccs.syntax.actions import IN, OUT, TAU, Action
from ccs.syntax.terms import Link, Par, Prefix, Rec, Relabel, Restrict, Sum
from prover.base.errors import LimitReached
from prover.base.limits import Budget
from tests.ccs.generate import CHANNELS, lts_of, random_process, rules_of, term_of
from tests.support import results, verdicts


def naive_moves(term):
    match term:
        case Prefix(action, body):
            return {(action, body)}
        case Sum():
            return naive_moves(term.left) | naive_moves(term.right)
        case Par():
            left, right = naive_moves(term.left), naive_moves(term.right)
            alone = {(a, Par((p, term.right))) for a, p in left}
            alone |= {(b, Par((term.left, q))) for b, q in right}
            pairs = [(a, p, b, q) for a, p in left for b, q in right if a.name == b.name]
            return alone | {(TAU, Par((p, q))) for a, p, b, q in pairs if a.output != b.output}
        case Restrict(body, channels):
            allowed = [(a, p) for a, p in naive_moves(body) if Action(a.name) not in channels]
            return {(a, Restrict(p, channels)) for a, p in allowed}
        case Relabel(body, renaming):
            names = {old.name: new.name for new, old in renaming}
            moves = [(names.get(a.name, a.name), a.output, p) for a, p in naive_moves(body)]
            return {(Action(n, out and n != "tau"), Relabel(p, renaming)) for n, out, p in moves}
        case Rec():
            return naive_moves(unrolled(term))
    return set()


def test_the_rules_agree_with_their_naive_reading():
    rng, rules = random.Random(1), rules_of()
    for _ in range(150):
        lts = lts_of(random_process(rng, 4), rules=rules)
        for term in lts.terms[:20]:
            assert set(rules.moves(term)) == naive_moves(term)
        assert set(lts.actions) - {TAU} <= sort(lts.terms[0], rules.definitions)


def test_linking_moves_as_its_definition_does():
    rng, rules = random.Random(2), rules_of()
    ports = ((IN, CHANNELS[0]), (OUT, CHANNELS[1]))
    for _ in range(200):
        link = Link(*(Relabel(random_process(rng), ports) for _ in range(2)))
        moves = {(action, without_link(after)) for action, after in rules.moves(link)}
        assert moves == set(rules.moves(without_link(link)))


@pytest.mark.parametrize(
    ("script", "process", "states", "transitions"),
    [
        ("", "a | b", 4, 4),
        ("", "a + a", 2, 1),
        ("A = a.A\nP = A | A", "P", 1, 1),
        ("A = a.b.A", "c.a.b.A", 3, 3),
        ("A = a.A\nB = a.A", "b.A + b.B", 2, 2),
        ("C = in.'out.C\nL = C[c/out]\nR = C[c/in]\nS = (L | R) \\ c", "S", 4, 5),
        ("p = a.q\nq = b.p", "p", 2, 2),
        ("Nil = a.0", "Nil", 2, 1),
        ("S = A \\ L\nA = a.0 + b.0\nset L = {a}", "S", 2, 1),
        ("C = in(x).'out(x).C\nvalues Bit\nrange Bit = 0..1", "C >> C", 9, 14),
        ("", "(c[1](2) | 'c[1](2) | 'c[2](2) | 'c[1](3)) \\ c", 2, 1),
        ("", "(c[1] + c[2]) \\ {c[1]}", 2, 1),
        ("", "(in(x: 0..3).'out(6 / x) | 'in(2)) \\ in", 3, 2),
        ("C(n) = if n > 0 then (a.0 | C(n - 1))", "C(3)", 8, 12),
        ("P(x) = in(x: 0..1).'out(x)", "P(7)", 4, 4),
        ("P(n) = sum n in 0..n: a[n]", "P(2)", 2, 3),
    ],
)
def test_sizes(script, process, states, transitions):
    lts = lts_of(process, rules=rules_of(script))
    assert (lts.states, lts.transitions) == (states, transitions)


@pytest.mark.parametrize(
    ("process", "same"),
    [
        ("(a | 'b){a/b}", "a | 'a"),
        ("(a.b){b/a, a/b}", "b.a"),
        ("(A | B){a/b}", "A | rec x. 'a.x"),
        ("Swap", "rec x. a.b.x"),
        ("((a.b | 'a) \\ a){c/a}", "tau.b"),
        ("((a.b | 'a) \\ a){a/b}", "tau.a"),
        ("((B | a.c) \\ a){a/b}", "rec x. 'a.x"),
        ("((a.c)[b/a]){d/b, a/c}", "d.a"),
        ("((a | 'b)[b/a]){c/a}", "b.'b + 'b.b"),
        ("(in.'out >> in.'out){x/in, y/out}", "x.tau.'y"),
        ("('b >> in.c){out/b}", "'out"),
        ("(in(x: 0..1).'out(x)){c[1]/in}", "c[1](0).'out(0) + c[1](1).'out(1)"),
        ("(rec x. a.(x \\ a)){b/a}", "b"),
        ("('out.link >> in) >> in", "tau.link"),
        ("(a.'a)['b/a]", "'b.b"),
    ],
)
def test_substitution_and_linking_never_capture(process, same):
    script = f"A = a.A\nB = 'b.B\nSwap = a.Swap{{b/a, a/b}}\nbisim ({process}) ({same})"
    assert verdicts(script, "s.ccs") == ["holds"]


@pytest.mark.parametrize(
    ("script", "part"),
    [
        ("Bag = inc.(Bag | dec.0)\nP = go.Bag", "`Bag` calls itself inside a `|`"),
        ("P = a.Q[b/a]\nQ = a.P", "`P` calls itself inside a relabelling"),
        ("P = rec x. a.(x | b)", "`rec x. a.(x | b.0)` calls itself"),
        ("P = C(0)\nC(n) = up.C(n + 1)", "the arguments of `C` keep growing"),
    ],
)
def test_the_part_that_grows_is_named(script, part):
    (result,) = results(f"{script}\nlts P", "g.ccs", max_states=200)
    assert result.verdict == "unknown"
    assert part in result.message


def test_a_second_process_that_grows_is_named():
    rules = rules_of("Bag = a.(Bag | b)")
    with pytest.raises(LimitReached, match="`Bag` calls itself"):
        explore(rules, Budget(max_states=100), term_of("a | b"), term_of("Bag", rules))


def test_a_partial_exploration_can_go_on():
    rules = rules_of("C(n) = if n < 50 then up.C(n + 1)")
    exploration = Exploration(rules, Budget(max_states=51), term_of("C(0)", rules))
    assert not exploration.grow(10)
    assert exploration.lts.frontier == {10}
    assert exploration.grow(100)
    with pytest.raises(LimitReached, match="more than 51 states"):
        exploration.state(term_of("other", rules))


@pytest.mark.parametrize(
    ("script", "verdict", "message"),
    [
        ("P(n) = if n > 0 then P(n)\nlts P(1)", "error", "`P(1)` reaches itself"),
        ("P(n) = if n > 0 then P(n + 1)\nlts P(1)", "unknown", "with no action in between"),
        ("P(n) = 'a(1 / n)\nlts P(0)", "error", "in `P(0)`, `1 / 0` divides by zero"),
        ("lts in(x: 0..1).'a(1 / x)", "error", "divides by zero"),
        ("range J = {easy}\nlts 'a(easy + 1)", "error", "needs numbers"),
        ("lts 'a(9^9^9)", "unknown", "4,000 digits"),
        ("lts a(x: 0..999, y: 0..999).0", "error", "more than the limit"),
    ],
)
def test_values_that_go_wrong(script, verdict, message):
    (result,) = results(script, "v.ccs")
    assert result.verdict == verdict
    assert message in result.message
