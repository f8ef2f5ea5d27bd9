import random
from itertools import islice

import pytest

from ccs.proofs.claims import CONGRUENCE, STRONG, WEAK, WEAK_SIMULATION
from ccs.proofs.equations.kernel import LAWS, canonical, everywhere, outermost, rewrites
from ccs.syntax.terms import ProcessVariable
from tests.ccs.generate import ACTIONS, random_process, random_renaming, rules_of, term_of
from tests.ccs.proofs.student import Student, is_related
from tests.support import output, results, verdicts

SHAPES = {
    "sum-nil": ["P + 0 + Q"],
    "sum-idem": ["P + Q + P"],
    "par-nil": ["P | 0", "0 | P | Q"],
    "par-assoc": ["P | (Q | a)"],
    "par-comm": ["P | Q | a"],
    "tau1": ["MU.tau.P", "tau.tau.P"],
    "tau2": ["P + tau.P", "P + tau.(P + Q)", "Q + P + tau.(P + Q)"],
    "tau3": ["MU.(P + tau.Q) + MU.Q", "MU.(P + tau.Q) + MU.P"],
    "tau": ["tau.P"],
    "res": ["P \\ a", "(MU.P) \\ a", "(P + Q) \\ {a, b}", "(P | Q) \\ a", "P \\ a \\ b"],
    "rel": ["P[F]", "(MU.P)[F]", "(P + Q)[F]", "(P | Q)[F]", "P[F][G]"],
    "expand": ["P | Q", "(MU.P | 'a.Q) \\ a", "(MU.P | Q)[F]", "'out.P >> in.Q"],
    "unfold": ["rec x. (MU.x + P)", "(P | Q){a/b}", "('out.P + Q) >> in.Q"],
}
CONTEXTS = ["_", "_", "_ + b", "a._", "a.(_ + b)", "_ | 'a", "_ \\ b", "rec y. (_ + c.y)", "_{a/b}"]


def instance(rng, shape):
    """A term of that shape in some context. P and Q are sometimes left as variables."""
    values = {name: random_process(rng, 1) for name in "PQ"}
    text = rng.choice(CONTEXTS).replace("_", f"({shape})").replace("MU", str(rng.choice(ACTIONS)))
    for name in "FG":
        text = text.replace(name, ", ".join(f"{new}/{old}" for new, old in random_renaming(rng)))
    student = Student(f"proof forall P, Q: {text} ~ 0")
    term = student.activity.claim.left
    return (term if rng.random() < 0.4 else filled(term, values)), values


def filled(term, values):
    if isinstance(term, ProcessVariable):
        return values.get(term.name, term)
    return term.map(lambda child: filled(child, values))


def test_every_law_that_rewrites_has_shapes_to_be_tested_on():
    assert set(LAWS) - set(SHAPES) == {"sum-comm", "sum-assoc"}


@pytest.mark.parametrize("name", SHAPES)
def test_a_law_keeps_the_equivalence_wherever_the_kernel_allows_it(name):
    rng, rules, checked = random.Random(name), rules_of(), 0
    for _ in range(45):
        term, values = instance(rng, rng.choice(SHAPES[name]))
        notion = rng.choice([STRONG, WEAK, CONGRUENCE, WEAK_SIMULATION])
        for new in islice(rewrites(LAWS[name], term, outermost(notion), rules), 3):
            checked += 1
            assert is_related(notion, filled(term, values), filled(new, values)), (term, new)
        at_once = everywhere(LAWS[name], term, outermost(notion), rules)
        assert is_related(notion, filled(term, values), filled(at_once, values)), (term, at_once)
    assert checked >= 10


def test_tidying_keeps_strong_bisimilarity():
    rng = random.Random(3)
    for term in (random_process(rng) for _ in range(30)):
        assert is_related(STRONG, term, canonical(term))
    assert canonical(term_of("a + (b + c)")) is canonical(term_of("c + a + b"))


def chain(claim, *steps):
    script = "\n".join(["A = a.A", f"proof {claim}", *(f"rule {step}" for step in steps), "qed"])
    return script, "t.ccs"


@pytest.mark.parametrize(
    "proof",
    [
        ("forall p: p + tau.p ~~ tau.p", "tau2"),
        ("∀p q. tau.(p + q) ≅ q + tau.(q + p) + p", "tau2 = p + q + tau.(p + q)"),
        ("forall P: tau.P | b ~~ P | b", "tau = P | b"),
        ("forall p: a.(tau.p | b) + c = c + a.(p | b)", "tau"),
        ("forall p, q, r: p | (q | r) ~ r | q | p", "par-comm"),
        ("forall p: (a.p + b.p) \\ a ~ b.(p \\ a)", "res, sum-nil"),
        ("forall p, q: a.p | 'a.q ~ a.(p | 'a.q) + 'a.(a.p | q) + tau.(p | q)", "expand"),
        ("(a.b | c) \\ b ~ c | a", "res = a | c", "par-comm"),
        ("A ~ a.a.A", "unfold = a.A", "unfold = a.a.A"),
        ("rec x. a.tau.x = rec x. a.x", "tau1"),
        ("in(x: 0..1).tau.'out(x) = in(x: 0..1).'out(x)", "tau1"),
        ("a + b ~ b + a", "refl"),
        ("a + b ~ b + a", "sum-comm"),
        ("a ~ a + 0", "sym", "sum-nil = a"),
        ("A + 0 ~ rec x. a.a.x", "sum-nil", "moves", "answer"),
    ],
)
def test_chains(proof):
    assert verdicts(*chain(*proof)) == ["holds"]


@pytest.mark.parametrize(
    ("claim", "step", "advice"),
    [
        ("forall p: tau.p + b ~~ p + b", "tau = p + b", "does not hold as a summand"),
        ("forall p: tau.p = p", "tau", "needs a prefix in front"),
        ("a.(tau.b + c) ~~ a.(b + c)", "tau", "does not hold as a summand"),
        ("rec x. tau.(a.x + b) ~~ rec x. (a.x + b)", "tau", "body of a `rec`"),
        ("a.tau.b ~ a.b", "tau1", "counts like any other action"),
        ("forall p: p \\ a ~ p", "res", "may use any channel"),
        ("forall p: p | a ~ a.p", "expand", "may use any channel"),
        ("(a | 'b)[a/b] ~ a[a/b] | 'b[a/b]", "rel = (a)[a/b] | ('b)[a/b]", "does not turn"),
        ("(a | 'b){a/b} ~ (a.'b + 'b.a){a/b}", "expand, par-nil = (a.'b + 'b.a){a/b}", "not turn"),
        ("rec x. ((a | 'b) + c.x{a/b}) ~ 0", "expand", "fits nowhere"),
        ("forall p: rec x. (p + a.rec p. b.x) ~ 0", "unfold = p + a.rec p. b.0", "does not turn"),
        ("in(i: 0..1).(c[i].0) \\ {c[0]} ~ 0", "res", "fits nowhere"),
        ("a + tau.a = tau.a", "tau1 = tau.a", "That step is by `tau2`"),
        ("a + 0 = a", "sum-nil, tau1, tau2, tau3", "at most 3 laws"),
        ("a <~ a + b", "sym", "goes one way"),
        ("a.(b + c) ~ a.b + a.c", "refl", "different terms"),
    ],
)
def test_refusals(claim, step, advice):
    assert verdicts(*chain(claim, step)) == ["unproved"]
    assert advice in output(*chain(claim, step))


def test_a_bare_p_is_an_action_and_the_student_is_told():
    assert "`forall p:`" in Student().read("proof p + tau.p = tau.p")
    assert "forall" not in Student().read("proof p.0 + tau.p.0 = tau.p.0")


@pytest.mark.parametrize(
    "claim",
    [
        "forall p, q: a.(p + tau.p) + q + 0 = q + a.p",
        "forall p: ((c.p | 'c) \\ c) + 0 = tau.((p | 0) \\ c)",
        "forall p, q: (p | 0) | q ~ p | (q + q)",
        "forall p, q: tau.(p + q) + p = tau.(p + q)",
    ],
)
def test_auto_proves_laws(claim):
    assert verdicts(f"proof {claim}\nauto\nqed", "t.ccs") == ["holds"]


def test_auto_refutes_a_false_law_with_an_instance():
    (result,) = results("proof forall p, q: (p | q) \\ a ~ p \\ a | q \\ a\nauto\nqed", "t.ccs")
    assert result.verdict == "unproved"
    assert "when p is `a.0` and q is `'a.0`" in result.message


def sequential(rng, depth):
    """A term of sums and prefixes, over the variables p and q."""
    if depth == 0:
        return rng.choice(["p", "p", "q", "0"])
    left, right = sequential(rng, depth - 1), sequential(rng, rng.randrange(depth))
    return rng.choice([f"tau.{left}", f"tau.{left}", f"a.{left}", f"({left} + {right})"])


def test_what_is_proved_for_all_processes_holds_of_each():
    rng, proved = random.Random(8), 0
    for _ in range(120):
        notion, one = rng.choice([WEAK, CONGRUENCE, WEAK_SIMULATION]), sequential(rng, 2)
        other = rng.choice([sequential(rng, 2), f"{one} + {sequential(rng, 1)}", f"tau.{one}"])
        student = Student(f"proof forall p, q: {one} {notion.symbol} {other}")
        claim = student.activity.claim
        student.type("auto")
        if student.type("qed").verdict == "holds":
            proved += 1
            values = {name: random_process(rng, 1) for name in "pq"}
            assert is_related(notion, filled(claim.left, values), filled(claim.right, values))
    assert proved > 20


def test_a_law_is_used_on_thousands_of_summands_in_one_step():
    claim = "(sum i in 1..2500: a[i].b) \\ {b} ~ sum i in 1..2500: a[i]"
    assert verdicts(f"proof {claim}\nrule res\nqed", "t.ccs") == ["holds"]
