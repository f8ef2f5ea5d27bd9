"""Everything that Z3 is told without proof is tried on the evaluator."""

from itertools import product, repeat
from random import Random

import pytest

from prover.base.limits import Budget
from tests.while_lang.random_programs import condition, read, small_states
from while_lang.semantics.evaluator import Evaluator
from while_lang.solver.rewriting.preparation import expanded
from while_lang.solver.theories import folds
from while_lang.solver.theories.chains import as_all_pairs
from while_lang.solver.theories.closed_forms import closed_form
from while_lang.solver.theories.divisibility import exact_divisions
from while_lang.solver.theories.laws import LAWS
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Binder, Num, Var, op

W, V = Var("w"), Var("v")
BODIES = ("k", "i", "k * k * (i - k) + a[i]", "-k * k * k * k * k", "k * a[k]", "k / 2")
POWER_SUMS = (
    "sum k in x..y: a[k] * i^(k - x)",
    "sum k in x + 1..y: a[k] * i^(k - x - 1)",
    "sum k in x..y: i^(y - k) * a[k]",
    "sum k in x..y - 1: a[k] * i^(y - k - 1)",
)


@pytest.mark.parametrize("law", sorted({law for laws in LAWS.values() for _, _, law in laws}))
def test_a_law_is_true_and_rests_on_no_unspecified_value(law):
    evaluator, term = Evaluator(Budget()), read("assertion", law)
    names = [variable.name for variable in free_variables(term)]
    reach = range(-3, 5) if len(names) > 3 else range(-4, 10)
    for values in product(reach, repeat=len(names)):
        assert evaluator.truth(term, dict(zip(names, values, strict=True))) is True, values


def fold_facts(kind):
    one = read("expression", f"{kind} k in x..y: a[k]")
    other = read("expression", f"{kind} j in i..y + i - x: a[j] * a[j]")
    stored = read("expression", f"{kind} k in x..y: a[i := 2][k]")
    shifted = read("expression", f"{kind} k in x..y: a[i := 2][k + 1]")
    yield from (folds.unfolding(one), folds.split(one, Var("i")), folds.written_out(one, -1, 2))
    yield from (folds.size_bounds(one, W, V), folds.at_point(one, Var("i"), W))
    yield from (folds.alike(one, other, W), folds.alike(one, stored, W))
    yield from (folds.one_changed(after, one, Var("i"), W) for after in (stored, shifted))
    yield folds.reversal(one, read("expression", f"{kind} k in x..y: a[x + y - k]"), W)
    yield folds.reversal(one, stored, W)
    yield from (closed_form(read("expression", f"{kind} k in x..y: {body}")) for body in BODIES)
    if kind == "sum":
        yield from (folds.added(one, stored, total, W) for total in (None, one, other))
        yield folds.added(one, read("expression", "sum k in x..y: 1 - a[k]"), None, W)
        yield folds.added(one, one, read("expression", "sum k in x..y: 2 * a[k]"), W)
        powers = [expanded(read("expression", text)) for text in POWER_SUMS]
        for pair in product(powers, repeat=2):
            yield from folds.horner(*pair, repeat(W))
        yield from (folds.dominated(one, stored, W), folds.constant_terms(one, W))
        yield from folds.scaled(read("assertion", "k * (sum k in x..y: a[k] + k) = 0"))
        yield folds.size_bounds(expanded(read("expression", "count k in x..y: a[k] > 0")), W, V)


@pytest.mark.parametrize("kind", ["sum", "product"])
def test_facts_about_folds_are_true_for_some_witness(kind):
    evaluator, anywhere = Evaluator(Budget()), (Num(-4), Num(4))
    for fact in fold_facts(kind):
        claim = Binder("exists", W, anywhere, Binder("exists", V, anywhere, fact))
        for state in small_states(Random(1), 150):
            assert evaluator.truth(claim, state | {"k": 3}) is True


@pytest.mark.parametrize(
    "text",
    [
        "forall k in x..y: a[k] <= a[k + 1]",
        "forall k in x..y: a[k - 1] < a[k]",
        "forall k in x..y: a[k + 2] >= a[k + 1]",
        "forall k: x <= k < y ==> a[k] > a[k + 1]",
    ],
)
def test_ordered_neighbours_say_the_same_as_ordered_pairs(text):
    evaluator, claim = Evaluator(Budget()), read("assertion", text)
    assert as_all_pairs(claim) != claim
    for state in small_states(Random(2), 300):
        assert evaluator.truth(op("<==>", claim, as_all_pairs(claim)), state) is True


@pytest.mark.parametrize("body", ["a[k] != a[k + 1]", "a[k] <= a[k + 2]", "a[k] <= b[k + 1]"])
def test_other_claims_about_neighbours_are_left_alone(body):
    claim = read("assertion", f"forall k in x..y: {body}")
    assert as_all_pairs(claim) is claim


def test_only_divisions_that_are_always_exact_are_called_so():
    formula = read("assertion", "n * (n + 1) / 2 = n * n / 2 + (n * n * n - n) % 6")
    facts = list(exact_divisions(formula, Evaluator(Budget())))
    assert [fact.args[0].args[0] for fact in facts] == [Num(2), Num(6)]


def test_expanding_keeps_the_meaning():
    evaluator, random = Evaluator(Budget()), Random(3)
    for _ in range(150):
        term = read("assertion", condition(random))
        plain = expanded(term, spell_out=True)
        for state in small_states(random, 4):
            if (truth := evaluator.truth(term, state)) is not None:
                assert evaluator.truth(plain, state) == truth
