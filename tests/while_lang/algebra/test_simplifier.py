from random import Random

import pytest

from prover.base.limits import Budget
from tests.while_lang.tools import samples
from while_lang.algebra import simplifier
from while_lang.algebra.tidying import tidied
from while_lang.solver.validity import Solver
from while_lang.syntax.printer import show
from while_lang.syntax.terms import TRUE


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("x + 1 > 0", "x >= 0"),
        ("2 * (x + 1) > 5", "x > 1"),
        ("2 * x = 2 * y + 1", "false"),
        ("i + 1 <= n", "i < n"),
        ("i <= n and not (i < n)", "i = n"),
        ("s + 2 * i + 1 = (i + 1) * (i + 1)", "s = i^2"),
        ("a[i := 5][j := 6][i] = 5", "i != j"),
        ("a[i := 5][i + 1] = 0", "a[i + 1] = 0"),
        ("exists k: k > 3 and x = 2 * k", "x % 2 = 0 and x > 7"),
        ("exists k: x < k and k < y", "x <= y - 2"),
        ("forall k: k > y ==> k > 0", "y >= 0"),
        ("(sum k in 1..0: a[k]) = s", "0 = s"),
        ("x > 0 and x > 5", "x > 5"),
        ("(x > 0 ==> x >= 0) and (x <= 0 ==> y > 0)", "x <= 0 ==> y > 0"),
        ("x > 0 and (forall x in 0..3: a[x] > 0 or x > 0)", None),
        ("x / 0 = 0", None),
    ],
)
def test_simplified(given, expected):
    result = simplifier.simplified(samples.assertion(given), Solver(Budget()))
    assert show(result) == (expected or given)


def test_a_wrong_simplification_is_never_shown(monkeypatch):
    monkeypatch.setattr(simplifier, "tidied", lambda _: TRUE)
    given = samples.assertion("x + 1 > 0")
    assert simplifier.simplified(given, Solver(Budget())) == given


def test_rewriting_keeps_the_meaning():
    random, evaluator = Random(1), samples.evaluator()
    for _ in range(250):
        text = samples.condition(random, 3)
        given = samples.assertion(text)
        tidy = samples.assertion(show(tidied(given)))
        for state in samples.STATES:
            assert evaluator.truth(tidy, state) == evaluator.truth(given, state), (text, state)
