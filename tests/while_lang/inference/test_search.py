"""What inference finds, as a user sees it."""

import os
import subprocess
import sys

import pytest

from benchmarks.inference.measure import corpus, stripped_cases
from prover.base.limits import Budget
from tests.support import ROOT, results, verdicts
from tests.while_lang.inference.triples import parsed
from while_lang.inference import candidates
from while_lang.logic.discharge import first_unproved
from while_lang.logic.kernel import obligations, opening
from while_lang.solver.validity import Effort, Solver

PATIENT = {"timeout": 120}  # so that a busy machine changes nothing
LOOPS = {loop.name: loop for loop in corpus()}
CASES = ("any_choice", "array_max", "gcd_subtract", "nested_product", "power_fast", "slow_min")
FALSE_CASES = ("factorial_wrong_order", "overshoot_hundred")


def found(script):
    result = results(script, "loop.hl", **PATIENT)[-1]
    assert result.verdict == "holds", result.message
    return result.evidence["invariants"], result.evidence["variants"]


@pytest.mark.parametrize(
    ("name", "invariants", "variants"),
    [
        ("closing-in", ["i + 2 * j = 41 and j >= 13"], []),
        ("odd-stays-odd", ["x % 2 = 1 and y % 3 = 0"], []),
        ("running-minimum", ["x != 0 ==> y <= z"], []),
        ("steps-of-three-or-five", ["k <= 334 and x <= 5 * k and 3 * k <= x"], []),
        ("square-downwards", ["s + k^2 = n^2 and k >= 0"], ["k"]),
        ("sum-of-fifth-powers", ["12 * x = 2 * y^6 + 6 * y^5 + 5 * y^4 - y^2"], []),
        ("factorial-from-one", ["f = (i - 1)! and 0 < i <= n + 1"], ["n - i"]),
        ("reverse-digits", ["rev(m, r) = rev(n, 0)"], ["m"]),
        ("sum-backwards", ["s = (sum k in i + 1..n - 1: a[k]) and -1 <= i < n"], ["i"]),
        ("copy-backwards", ["forall k in i..n - 1: b[k] = a[k]"], ["i"]),
        ("odometer", ["h >= 0 and m >= 0"], ["(h, m)"]),
        ("thrown-upwards", ["true"], ["(max(y + 1, 0), x)"]),
        ("towards-zero", ["true"], ["abs(x)"]),
        ("given-invariant", [], ["n - i"]),
        ("given-variant", ["s = 3 * i and i <= n"], []),
        ("annotated-repeat", [], ["n"]),
    ],
)
def test_each_kind_of_fact_is_found_and_printed_tidily(name, invariants, variants):
    assert found(LOOPS[name].script) == (invariants, variants)


@pytest.mark.parametrize(
    "name",
    [
        "two-long-phases",
        "chameleons",
        "repeat-until",
        "arrays-equal",
        "remainder-only",
    ],
)
def test_harder_loops_hold(name):
    assert verdicts(LOOPS[name].script, "loop.hl", **PATIENT) == ["holds"]


@pytest.mark.parametrize(
    "loop",
    [one for one in stripped_cases() if one.name in CASES + FALSE_CASES],
    ids=lambda loop: loop.name,
)
def test_a_course_triple_gets_its_verdict_without_annotations(loop):
    assert verdicts(loop.script, "loop.hl", **PATIENT) == ["holds" if loop.is_true else "fails"]


def test_what_is_printed_proves_the_triple_and_has_no_spare_conjunct():
    script = "total {{ n >= 0 }} i := 0; d := 1; while i < n {} do"
    script += " s := s + d; d := d + 2; i := i + 1 od {{ s = old(s) + n * n }}"
    (invariant,), (variant,) = found(script.format(""))
    parts = invariant.split(" and ")

    def is_proved(kept):
        triple = parsed(script.format(f"invariant {' and '.join(kept)} variant {variant}"))
        listed = obligations(opening(triple))
        return first_unproved(listed, Solver(Budget(120)), Effort.QUICK) is None

    assert is_proved(parts)
    assert not any(is_proved([one for one in parts if one != part]) for part in parts)


def test_without_the_frame_rule_fixed_variables_are_carried_along():
    script = "total { x >= 0 and y > 0 } r := x; while r >= y do r := r - y od { 0 <= r < y }"
    assert found(script)[0] == ["r >= 0"]
    assert found("set frame off\n" + script)[0] == ["r >= 0 and y > 0"]


def test_an_invariant_of_the_users_is_not_strengthened_for_a_variant():
    script = "total { n >= 0 } i := 0; while i != n invariant true do i := i + 1 od { i = n }"
    assert list(candidates(parsed(script), Solver(Budget(120)), True)) == []


@pytest.mark.parametrize(
    "script",
    [
        "{ n >= 0 } i := 0; while i < n do i := i + 2 od { i = n }",
        "total { x = -1 } while x != 0 do x := x - 1 od { true }",
    ],
)
def test_nothing_is_proposed_for_a_false_triple(script):
    assert list(candidates(parsed(script), Solver(Budget(120)), True)) == []


def test_a_variant_is_solved_for_beside_the_users_invariant():
    body = "if * then x := x - 2; y := y + 3 else x := x + 1; y := y - 2 fi"
    script = f"total {{ true }} while x > 0 and y > 0 invariant true do {body} od {{ true }}"
    assert found(script) == ([], ["5 * x + 3 * y"])


def test_the_variables_that_matter_are_kept_among_many():
    steps = "; ".join(f"v{k} := v{k} + 1" for k in range(30))
    script = f"{{ n >= 0 and v29 = 0 }} i := 0; while i < n do {steps}; i := i + 1 od {{ v29 = n }}"
    assert found(script)[0] == ["v29 = i and i <= n"]


def test_the_answer_does_not_depend_on_hashing_and_needs_no_heavy_library():
    code = (
        "import sys; from tests.support import results; "
        f"print(results({LOOPS['square-downwards'].script!r}, 'a.hl', timeout=120)[0].evidence, "
        "{'numpy', 'sympy'} & set(sys.modules))"
    )
    printed = {
        subprocess.check_output(
            [sys.executable, "-c", code], cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": seed}
        ).strip()
        for seed in "12"
    }
    assert len(printed) == 1
    assert printed.pop().endswith(b"set()")
