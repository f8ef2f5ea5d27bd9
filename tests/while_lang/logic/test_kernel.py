import pytest

from prover.base.errors import BadEvidence
from prover.base.limits import Budget
from tests.while_lang.random_programs import read
from while_lang.logic.kernel import Kernel, Theorem
from while_lang.logic.refusals import NotValid, WrongShape
from while_lang.logic.shapes import same
from while_lang.solver.validity import Solver
from while_lang.syntax.printer import show


@pytest.fixture
def kernel():
    return Kernel(Solver(Budget()))


def test_a_derivation_keeps_its_steps(kernel):
    goal = read("triple", "{ x >= 0 } y := x + 1 { y > 0 }")
    weakened = kernel.pre(goal, read("assertion", "x + 1 > 0"))
    theorem = weakened.conclude(kernel.assign(weakened.premises[0]).conclude())
    assert (theorem.triple, theorem.rule, theorem.premises[0].rule) == (goal, "pre", "assign")


def test_only_the_kernel_makes_theorems(kernel):
    goal = read("triple", "{ false } skip { false }")
    step = kernel.pre(read("triple", "{ x > 0 } skip { false }"), read("assertion", "x > 0"))
    with pytest.raises(BadEvidence):
        Theorem(object(), triple=goal)
    with pytest.raises(BadEvidence):
        step.conclude(kernel.skip(goal).conclude())
    with pytest.raises(BadEvidence):
        step.premises = ()


def test_a_refusal_says_what_would_fit(kernel):
    with pytest.raises(WrongShape) as refusal:
        kernel.assign(read("triple", "{ x = 0 } x := x + 1 { x = 1 }"))
    assert show(refusal.value.needed.pre) == "x + 1 = 1"


def test_a_rule_rules_out_faults(kernel):
    with pytest.raises(NotValid):
        kernel.assign(read("triple", "{ true } x := 1 / y { true }"))
    kernel.assign(read("triple", "{ y != 0 } x := 1 / y { true }")).conclude()


def test_the_total_loop_rule_needs_a_variant_and_a_new_constant(kernel):
    goal = read("triple", "total { K > 0 } while x > K do x := x - 1 od { K > 0 and not x > K }")
    with pytest.raises(WrongShape):
        kernel.while_(goal)
    with pytest.raises(WrongShape):
        kernel.annotated(goal)
    body = kernel.while_(goal, read("variant", "x")).premises[0]
    assert show(body.post) == "K > 0 and x < K1"


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("x > 0 and (y > 0 and z > 0)", "(z > 0 and x > 0) and y > 0", True),
        ("forall i in 0..n: a[i] > 0 or i = 1", "forall k in 0..n: k = 1 or a[k] > 0", True),
        ("forall i: exists j: i < j", "forall j: exists i: i < j", False),
        ("forall i: i < j", "forall j: j < j", False),
        ("x > 0 and y > 0", "x > 0 or y > 0", False),
        ("x + 1 > 0", "1 + x > 0", False),
    ],
)
def test_matching(one, other, expected):
    assert same(read("assertion", one), read("assertion", other)) is expected
