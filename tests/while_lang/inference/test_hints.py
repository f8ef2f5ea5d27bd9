"""`hint` after a triple."""

import pytest

from tests.support import CASES, results

COUNTING = "total {{ n >= 0 }} i := 0; while i != n {} do i := i + 1 od {{ i = n }}"


def hints(script, count=3):
    return results(script + "\nhint" * count, "loop.hl", timeout=120)[-count:]


@pytest.mark.parametrize(
    ("case", "reachable", "variables", "mend"),
    [
        ("remainder_sign_missing", False, ["r"], "add `r >= 0` to the invariant on line 4"),
        ("guard_as_invariant", True, ["i", "n"], "replace `i < n` by `i <= n`"),
        ("variant_goes_negative", True, ["n", "i"], "take `n - i` as the variant on line 5"),
    ],
)
def test_a_state_then_the_variables_then_the_fact(case, reachable, variables, mend):
    first, second, third = hints((CASES / "hoare" / f"{case}.hl").read_text("utf-8"))
    assert first.evidence["reachable"] is reachable
    assert ("too weak" in first.message) is not reachable
    assert second.evidence["variables"] == variables
    assert mend in third.message


def test_the_input_of_a_plain_false_invariant_really_breaks_it():
    (first,) = hints(COUNTING.format("invariant i <= n and i < 7 variant n - i"), 1)
    assert first.evidence["state"]["i"] == 7 <= first.evidence["input"]["n"]


def test_a_good_variant_is_kept_and_the_invariant_is_blamed():
    first, _, third = hints(COUNTING.format("invariant i >= 0 variant n - i"))
    assert first.evidence["state"]["i"] > first.evidence["state"]["n"]
    assert (third.evidence["facts"], third.evidence["variants"]) == (["i <= n"], [])


def test_hints_work_with_inference_off_and_the_last_one_is_repeated():
    first, _, third, fourth = hints("set infer off\n" + COUNTING.format(""), 4)
    assert "real run" in first.message
    assert (third.evidence["facts"], third.evidence["variants"]) == (["i <= n"], ["n - i"])
    assert fourth.message == third.message


def test_a_new_triple_starts_the_hints_again():
    wrong = COUNTING.format("invariant true variant n - i")
    assert hints(f"{wrong}\nhint\nhint\n{wrong}", 1)[0].evidence["step"] == 1


def test_the_assertions_of_an_outline_are_strengthened_backwards():
    *_, last = hints("{ x >= 0 } y := x; { y >= -5 } y := y + 1; { y >= -4 } z := y { z > 0 }")
    assert last.evidence["facts"] == ["y + 1 > 0", "y > 0"]


def test_nothing_is_claimed_when_no_repair_is_found(monkeypatch):
    monkeypatch.setattr("while_lang.hints.repair.solutions", lambda *_: ())
    first, second = hints(COUNTING.format("invariant i >= 0 variant n - i"), 2)
    assert first.evidence["reachable"] is None
    assert "none of our sample runs" in first.message
    assert second.message.startswith("no more hints")


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("", "there is no triple"),
        ("{ true } x := 1 { x = 1 }", "nothing to mend"),
        ("{ x >= 0 } x := x - 1 { x >= 0 }", "the triple is false from x = 0"),
    ],
)
def test_when_there_is_nothing_to_hint_at(script, words):
    (only,) = hints(script, 1)
    assert (only.verdict, words in only.message) == ("done", True)
