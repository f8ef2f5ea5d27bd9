import pytest

from tests.support import results


def failure(triple):
    (result,) = results(f"set infer off\n{triple}", "t.hl", timeout=60)
    assert result.verdict == "fails"
    return result.evidence


def test_the_input_is_shrunk_and_gives_every_variable():
    evidence = failure("{ x > 50 and a[x] > 7 } y := a[x] { y < 9 }")
    assert evidence["input"] == {"x": 51, "a": {"51": 9, "default": 0}, "y": 0}


def test_a_run_of_a_hundred_passes_is_within_reach():
    loop = "i := 0; s := 0; while i < n do i := i + 1; s := s + 3 od"
    assert failure(f"{{ true }} {loop} {{ s != 300 or k != 2 * n + 500 }}")["input"]["k"] == 700


def test_choices_are_part_of_the_evidence():
    evidence = failure("{ true } x := *; if * then assert x != 77777 fi { true }")
    assert evidence["choices"] == [77777, 1]


def test_a_state_that_repeats_shows_non_termination():
    evidence = failure("total { x >= 0 } while x > 0 do if x != 321 then x := x - 1 fi od { true }")
    assert (evidence["reason"], evidence["input"]) == ("non-termination", {"x": 321})


@pytest.mark.parametrize(
    ("loop", "trap"),
    [
        ("while x != 0 do x := x - 2 od", "x < 0"),
        ("while x > 1 do x := x * x od", "x > 1"),
        ("repeat x := x + 1 until x = 0", "x > 0"),
        ("while * do x := x + 1 od", "true"),
        ("while a[x] != 0 do x := x + 1 od", "forall"),
    ],
)
def test_a_set_that_is_never_left_shows_non_termination(loop, trap):
    found = failure(f"total {{ x > 0 }} {loop} {{ true }}")["trap"]
    assert trap in found.replace(">= 0", "> 0")


def test_a_rare_input_that_never_ends_is_found():
    evidence = failure("total { true } while 7 * x = abs(y) + 1002 do y := -y od { true }")
    assert evidence["reason"] == "non-termination"


def test_a_long_run_is_not_taken_for_an_endless_one():
    script = "set infer off\ntotal { x = 0 } while x != 500000 do x := x + 1 od { true }"
    assert results(script, "t.hl", timeout=60)[0].verdict == "unknown"
