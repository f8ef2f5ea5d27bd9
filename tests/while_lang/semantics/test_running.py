import pytest

from prover.base.limits import Budget
from tests.support import results
from tests.while_lang.random_programs import read
from while_lang.semantics.arithmetic import TooHard
from while_lang.semantics.evaluator import Evaluator


@pytest.mark.parametrize(
    ("assertion", "truth"),
    [
        ("-7 / 2 = -4 and -7 % 2 = 1 and 7 / -2 = -3 and -7 / -2 = 4 and 0^0 = 1", True),
        ("-2^2 = -4 and 2^3^2 = 512 and 3!! = 720 and gcd(-4, 6) = 2", True),
        ("(product i in 3..2: 0) = 1 and (count i in 1..6: i % 2 = 0) = 3", True),
        ("1 / 0 = 5 or true", True),
        ("(-1)! = 1 and false", False),
        ("2^-1 = 0", None),
        ("exists i in -1..1: 1 / i = 1", True),
        ("forall i: forall j: 0 <= i < j < 50 ==> i < 48", False),
        ("forall i: i * i >= 0", None),
    ],
)
def test_the_truth_of_an_assertion(assertion, truth):
    assert Evaluator(Budget()).truth(read("assertion", assertion), {}) is truth


@pytest.mark.parametrize("expression", ["9^9^9", "1000000000!", "sum i in 1..1000000000: i"])
def test_a_huge_value_is_refused_at_once(expression):
    with pytest.raises(TooHard):
        Evaluator(Budget()).value(read("expression", expression), {})


@pytest.mark.parametrize(
    ("script", "verdict", "words"),
    [
        ("run s := 0; for i := 0 to 2 do s := s + a[i] od with a = [1, 2, 3]", "done", "s = 6"),
        ("{ true } y := x + 1 { y > x }\nrun with x = 4", "done", "y = 5"),
        ("run while true do skip od", "done", "never ends"),
        ("run assume x > 0", "done", "cuts the run off"),
        ("run x := 1 / y", "fails", "division by zero"),
        ("run x := 9^9^9", "unknown", "digits"),
        ("run x := y with z = 1", "error", "no variable `z`"),
    ],
)
def test_the_run_command(script, verdict, words):
    result = results(script, "t.hl")[-1]
    assert (result.verdict, words in result.message) == (verdict, True)
