import pytest

from prover.base.blocks import Note
from tests.support import results


def notes(triple):
    (result,) = results(triple, "t.hl")
    return [block.text for block in result.details if isinstance(block, Note)]


@pytest.mark.parametrize(
    ("triple", "words"),
    [
        ("{ x > 0 and x < 0 } skip { false }", "no state satisfies the precondition"),
        ("{ x > 0 } while x > 0 invariant x > 0 do x := x + 1 od { false }", "never ends"),
        ("{ x > 0 } assume x < 0; while * invariant false do skip od { false }", "cuts off"),
        ("{ true } result := 1 { reslt = 1 }", "Did you mean `result`?"),
    ],
)
def test_an_empty_win_is_pointed_out(triple, words):
    (note,) = notes(triple)
    assert words in note


def test_a_real_win_has_no_note():
    assert not notes("{ y > 0 } assume x > 0; while x > 0 invariant true do x := 0 od { y > 0 }")
