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
from while_lang.solver.validity import Solver

PATIENT = {"timeout": 120}  # so that a busy machine changes nothing
LOOPS = {loop.name: loop for loop in corpus()}
SLOW_CASES = ("dutch_flag", "fibonacci", "fib_half_invariant")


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
        "four-drains",
        "triple-nest",
        "repeat-until",
        "ninety-one",
        "arrays-equal",
        "increment-each",
        "remainder-only",
        "ceiling-logarithm",
    ],
)
def test_harder_loops_hold(name):
    assert verdicts(LOOPS[name].script, "loop.hl", **PATIENT) == ["holds"]


@pytest.mark.parametrize(
    "loop",
    [one for one in stripped_cases() if one.group == "hoare" and one.name not in SLOW_CASES],
    ids=lambda loop: loop.name,
)
def test_a_course_triple_gets_its_verdict_without_annotations(loop):
    assert verdicts(loop.script, "loop.hl", **PATIENT) == ["holds" if loop.is_true else "fails"]


def test_what_is_printed_proves_the_triple_and_has_no_spare_conjunct():
    script = "total {{ n >= 0 }} i := 0; while i < n {} do a[i] := a[i] + 1; i := i + 1 od"
    script += " {{ i = n and forall k in 0..n-1: a[k] = old(a[k]) + 1 }}"
    (invariant,), (variant,) = found(script.format(""))
    parts = invariant.split(" and ")

    def verdict(kept):
        notes = f"invariant {' and '.join(kept)} variant {variant}"
        return verdicts("set infer off\n" + script.format(notes), "loop.hl", **PATIENT)[0]

    assert verdict(parts) == "holds"
    assert {verdict([one for one in parts if one != part]) for part in parts} == {"unproved"}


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
        "{ x = 0 } while x < 100000 do x := x + 7 od { x = 100000 }",
        "total { true } while x != 0 do x := x - 1 od { true }",
    ],
)
def test_nothing_is_proposed_for_a_false_triple(script):
    assert list(candidates(parsed(script), Solver(Budget(120)), True)) == []


def test_the_variables_that_matter_are_kept_among_many():
    steps = "; ".join(f"v{k} := v{k} + 1" for k in range(30))
    script = f"{{ n >= 0 and v29 = 0 }} i := 0; while i < n do {steps}; i := i + 1 od {{ v29 = n }}"
    assert found(script)[0] == ["v29 = i and i <= n"]


def test_the_answer_does_not_depend_on_hashing_and_needs_no_heavy_library():
    code = (
        "import sys; from tests.support import results; "
        f"print(results({LOOPS['gcd-by-remainder'].script!r}, 'a.hl', timeout=120)[0].evidence, "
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
