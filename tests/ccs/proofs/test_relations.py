"""Proofs by a relation, by attack and by a formula, and `refine`."""

import random

import pytest

from ccs.proofs.claims import NOTIONS, Related
from ccs.proofs.equations.kernel import LAWS
from tests.ccs.generate import lts_of, random_formula
from tests.ccs.proofs.student import Student, is_related, near_pair
from tests.support import ROOT, output, results, verdicts

SETUP = "A = a.A; B = a.a.B; Grow = a.(Grow | 0); P = a.(b + c); Q = a.b + a.c\n"


@pytest.mark.parametrize(
    "name", ["attack-by-hand", "bisimulation-by-hand", "laws-by-hand", "linked-buffers"]
)
def test_examples_replay(name):
    script = (ROOT / "exercises" / "examples" / f"{name}.ccs").read_text(encoding="utf-8")
    proofs = [r.verdict for r in results(script, "t.ccs") if r.command == "proof"]
    assert proofs == ["holds"] * script.count("\nproof ")


@pytest.mark.parametrize(
    "question",
    [
        "{(A, B), (A, a.B)} proves A ~ B",
        "{(B, A), (a.B, A)} proves bisim A B",
        "{(a.A, B), (A, a.B)} proves A ∼ B",
        "{(tau.b, b)} ∪ Id proves tau.b ≈ b",
        "{(tau.b, b)} + Id proves a.tau.b = a.b",
        "{(Q, P), (b, b + c), (c, b + c), (0, 0)} proves leq simulation Q P",
        "{(b, tau.b + c), (0, 0)} proves b <~~ tau.b + c",
        "{(A, B)} up to ~ proves A ~ B",
        "{(Grow, A)} up to strong bisimilarity proves Grow ~~ A",
    ],
)
def test_right_relations(question):
    assert verdicts(f"{SETUP}relation {question}", "t.ccs") == ["holds"]


@pytest.mark.parametrize(
    ("question", "complaint"),
    [
        ("{} proves A ~ B", "does not have the pair `(A, B)`"),
        ("{(A, A)} + Id up to ~ proves A ~ B", "does not have the pair"),
        ("{(b.A, b.B)} + Id up to ~ proves b.A ~ b.B", "has no answer"),
        ("{(A, B)} proves A ~ B", "in the pair `(A, B)`, the move `A -a-> A` has no answer"),
        ("{(b, b + c), (0, 0)} proves b ~ b + c", "`b.0` cannot do `c`"),
        ("{(b, b + b)} proves b ~ b + b", "`+ Id`"),
        ("{(Grow, A)} proves Grow ~ A", "`up to ~`"),
        ("{(tau.b, b)} + Id proves tau.b = b", "standing still"),
        ("{(tau.b, 0)} up to ~ proves tau.b ~~ 0", "has no answer"),
        ("{(b, b + c), (0, 0)} proves b + c <~ b", "the order counts"),
        ("{(A, B), (A, a.B), (b, c)} proves A ~ B", "in the pair `(b.0, c.0)`"),
    ],
)
def test_wrong_relations(question, complaint):
    assert verdicts(f"{SETUP}relation {question}", "t.ccs") == ["fails"]
    assert complaint in output(f"{SETUP}relation {question}", "t.ccs")


def test_up_to_weak_bisimilarity_is_refused():
    assert verdicts("relation {(tau.b, 0)} up to ≈ proves tau.b ≈ 0", "t.ccs") == ["error"]


def test_a_relation_may_have_variables_only_where_they_meet_nothing():
    student = Student("proof forall p: p \\ a ~ p")
    assert "only under sums and prefixes" in student.read("rule relation {(p \\ a, p)} + Id")
    student = Student("proof forall p, q: a.p ~ a.q")
    assert "has no answer" in student.read("rule relation {(a.p, a.q), (p, q)} + Id up to ~")


def test_a_wrong_answer_is_found_out_and_can_be_undone():
    student = Student("proof a.b + a.c ~ a.(c + 0) + a.(b + 0)", "rule moves")
    assert "no answer" in student.read("rule answer d")
    student.type("rule answer c + 0")
    assert "`undo` the answer" in student.read("hint")
    student.type("undo")
    assert "`rule answer b.0 + 0`" in student.read("hint")


def test_a_relation_is_built_by_answering():
    student = Student(SETUP, "proof A ~ B", "rule moves")
    assert "`rule answer a.B`" in student.read("hint")
    student.type("rule answer B -a-> a.B")
    assert student.type("qed").verdict == "holds"


@pytest.mark.parametrize(
    ("claim", "formula", "verdict"),
    [
        ("P !~ Q", "<a>[b]ff", "holds"),
        ("P !~ Q", "<a>tt", "unproved"),
        ("not tau.b ~~ b", "<tau>tt", "unproved"),
        ("tau.b + c ≉ b + c", "<<tau>>[[c]]ff", "holds"),
        ("tau.b != b", "<tau>tt", "holds"),
        ("a.tau.b != a.b", "<<a>><tau>tt", "unproved"),
        ("tau.tau.b != tau.b", "<tau><b>tt", "unproved"),
        ("P !<~ Q", "<a>(<b>tt and <c>tt)", "holds"),
        ("Q !<~ P", "<a>[b]ff", "unproved"),
        ("Q !<~ P", "<a>(<b>tt and <c>tt)", "unproved"),
    ],
)
def test_formulas(claim, formula, verdict):
    assert verdicts(f"{SETUP}proof {claim}\nrule formula {formula}\nqed", "t.ccs") == [verdict]


def test_auto_attacks_an_infinite_process():
    script = "C(n) = i.C(n+1) + if n > 0 then d.C(n-1)\nL = i.(L | d.d)\nproof C(0) !~ L\nauto\nqed"
    assert verdicts(script, "t.ccs") == ["holds"]


def test_auto_proves_exactly_the_true_claims():
    rng, truths = random.Random(4), []
    for _ in range(100):
        claim = Related(rng.choice(NOTIONS), *near_pair(rng))
        truths.append(is_related(*claim[:3]))
        for denied in (False, True):
            script = f"proof {claim._replace(denied=denied)}\nauto\nqed"
            expected = "holds" if truths[-1] != denied else "unproved"
            assert verdicts(script, "t.ccs") == [expected], script
    assert 20 < sum(truths) < 80


def random_step(rng, claim):
    if claim.denied:
        formula = f"formula {random_formula(rng, 2)}"
        return rng.choice([formula, f"attack {rng.randint(1, 3)}"])
    left, right = (lts_of(side).terms for side in (claim.left, claim.right))
    pairs = [f"({p}, {q})" for p in left[:4] for q in right[:4] if rng.random() < 0.4]
    up_to, law = rng.choice(["", " up to ~"]), rng.choice([*LAWS])
    relation = f"relation {{({claim.left}, {claim.right}), {', '.join(pairs)}}} + Id{up_to}"
    answer = f"answer {rng.randint(1, 2)}"
    steps = [law, "tau", f"{law} = {claim.right}", "refl", "sym", relation, answer, answer]
    return rng.choice([*steps, f"moves{up_to}"])


def test_random_steps_never_prove_a_false_claim():
    rng, proved = random.Random(5), 0
    for _ in range(120):
        claim = Related(rng.choice(NOTIONS), *near_pair(rng), denied=rng.random() < 0.4)
        student = Student(f"proof {claim}")
        for _ in range(10):
            assert student.type(f"rule {random_step(rng, claim)}").verdict != "error"
        if student.type("qed").verdict == "holds":
            proved += 1
            assert is_related(*claim[:3]) != claim.denied, claim
    assert proved > 20


def test_refine_shows_each_round():
    text = output(f"{SETUP}refine P Q", "t.ccs")
    assert "round 2 separates `P` from `Q`" in text
    assert "Round 1:  {P, Q}  {b.0 + c.0}  {b.0}  {c.0}  {0}" in text
    assert "is weakly bisimilar to" in output("refine weak (tau.a) a", "t.ccs")


def test_refine_only_counts_the_classes_of_a_large_system():
    (result,) = results(f"refine {'a.' * 100}0", "t.ccs")
    assert result.evidence == {"rounds": 100, "classes": 101}
