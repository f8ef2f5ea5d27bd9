import pytest

from tests.support import output, results, verdicts
from tests.while_lang.tools.triples import TRUE_TRIPLES

WRONG = "{ n > 0 } i := 0; while i < n invariant i < n do i := i + 1 od { i = n }"


@pytest.mark.parametrize("triple", TRUE_TRIPLES.values(), ids=TRUE_TRIPLES)
def test_an_outline_parses_and_checks_by_the_bare_rules(triple):
    (result,) = results(f"outline {triple}", "t.hl")
    script = f"set frame off\nset infer off\n{result.evidence['outline']}"
    assert verdicts(script, "t.hl") == ["holds"]


def test_an_outline_has_an_assertion_between_any_two_commands():
    _, result = results("{ x > 0 } y := x; y := y + 1 { y > 1 }\noutline", "t.hl")
    assert result.evidence["outline"].splitlines() == [
        *("{ x > 0 }", "{ x + 1 > 1 }", "y := x;", "{ y + 1 > 1 }", "y := y + 1", "{ y > 1 }")
    ]


def test_an_outline_keeps_a_for_loop():
    assert "for i := 1 to n" in output(f"outline {TRUE_TRIPLES['for']}", "t.hl")


def test_an_unproved_triple_has_no_outline():
    (result,) = results(f"outline {WRONG}", "t.hl")
    assert result.verdict == "unproved"
    assert "outline" not in result.evidence


def test_vc_gives_each_status_and_a_state():
    _, result = results(f"{WRONG}\nvc", "t.hl")
    entry, kept, post = result.evidence["obligations"]
    assert [one["status"] for one in (entry, kept, post)] == ["valid", "not valid", "valid"]
    assert kept["state"]["i"] + 1 == kept["state"]["n"]
    assert result.message == "3 obligations: 2 valid, 1 not valid"


@pytest.mark.parametrize("triple", [WRONG, TRUE_TRIPLES["frame"], TRUE_TRIPLES["nested"]])
def test_the_obligations_are_text_with_the_status_that_is_given(triple):
    (result,) = results(f"vc {triple}", "t.hl")
    listed = result.evidence["obligations"]
    checked = verdicts("\n".join(f"valid {one['obligation']}" for one in listed), "t.hl")
    assert checked == ["holds" if one["status"] == "valid" else "fails" for one in listed]


def test_vc_says_what_is_missing():
    text = output(
        "set infer off\nvc total { x > 0 } while x > 0 do x := x - 1 od { x = 0 }", "t.hl"
    )
    assert "has no invariant" in text
    assert "has no variant" in text


@pytest.mark.parametrize("command", ["vc", "outline", "tree"])
def test_there_must_be_a_triple(command):
    assert verdicts(command, "t.hl") == ["error"]
