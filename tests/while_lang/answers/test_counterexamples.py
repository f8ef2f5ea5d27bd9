import pytest

from tests.support import verdicts


@pytest.mark.parametrize(
    ("triple", "verdict"),
    [
        ("{ x > 0 } y := x { y < 0 }", "holds"),
        ("{ x > 0 } y := x { y > 0 }", "fails"),
        ("{ x < 0 } y := x { false }", "fails"),
        # A counterexample may not rest on an unspecified value.
        ("{ true } y := 0 { x / y = 5 }", "fails"),
        ("{ x / 0 = 5 } skip { false }", "fails"),
        # These are counterexamples, but 9^9^9 is too large to compute.
        ("{ true } y := x { 9^9^y < 0 }", "unknown"),
        ("{ 9^9^x > 0 } skip { false }", "unknown"),
    ],
)
def test_a_state_is_only_turned_down_on_what_was_computed(triple, verdict):
    assert verdicts(f"refute {triple} with x = 9", "t.hl") == [verdict]
