import pytest

from prover.render.text import plain_text
from tests.support import everything, output, results, verdicts
from tests.while_lang.tools.triples import TRUE_TRIPLES

COUNTDOWN = "{ x >= 0 } while x > 0 do x := x - 1 od { x = 0 }"


@pytest.mark.parametrize("triple", TRUE_TRIPLES.values(), ids=TRUE_TRIPLES)
def test_a_proved_triple_exports_a_script_that_replays(triple, tmp_path):
    file = tmp_path / "proof.hl"
    assert verdicts(f"{triple}\nexport {file}", "t.hl") == ["holds", "done"]
    script = file.read_text(encoding="utf-8")
    assert "auto" not in script
    assert verdicts(f"set infer off\n{script}", "t.hl") == ["holds"]


@pytest.mark.parametrize("name", ["old", "nested", "repeat", "inferred", "outline"])
def test_auto_proves_what_the_prover_does(name):
    assert verdicts(f"proof {TRUE_TRIPLES[name]}\nauto\nqed", "t.hl") == ["holds"]


def test_following_the_hints_finishes_a_proof():
    script = f"proof total {COUNTDOWN}"
    for _ in range(8):
        hint = next(r for r in everything(f"{script}\nhint", "t.hl") if r.command == "hint")
        script += "\n" + hint.evidence.get("step", "")
    assert verdicts(f"{script}\nqed", "t.hl") == ["holds"]


def test_a_hint_says_when_the_goal_is_false():
    assert "this goal is false" in output("proof { true } x := 1 { x = 2 }\nhint", "t.hl")


def test_without_inference_nothing_gives_the_invariant_away():
    script = f"set infer off\nproof {COUNTDOWN}\nhint\nauto\nqed"
    *_, hint, auto = everything(script, "t.hl")
    assert auto.verdict == "unknown"
    assert "rule conseq { I } { I and not B }" in plain_text(hint)
    assert "step" not in hint.evidence


def test_auto_respects_frame_off():
    script = f"set frame off\nproof {TRUE_TRIPLES['frame']}\nauto\nqed"
    assert verdicts(script, "t.hl") == ["unproved"]


def test_tree_draws_the_textbook_rules():
    drawn = output(f"{COUNTDOWN}\ntree", "t.hl")
    assert all(rule in drawn for rule in ("while", "pre", "assign"))


def test_a_derivation_keeps_the_definitions_of_its_triple(tmp_path):
    file = tmp_path / "proof.hl"
    script = f"""function f(n) = n + 1\n{{ x = 0 }} y := 1 {{ y = f(x) }}
        redefine f\nfunction f(n) = n\nexport {file}"""
    assert verdicts(script, "t.hl") == ["holds", "done"]
    assert verdicts(file.read_text(encoding="utf-8"), "t.hl") == ["holds"]


def test_a_false_triple_does_not_show_an_earlier_derivation():
    *_, result = results("{ true } skip { true }\n\n{ true } skip { false }\ntree", "t.hl")
    assert result.verdict == "error"


def test_a_long_program_is_proved_and_shown_in_brief():
    program = "; ".join(["x := x + 1"] * 150)
    script = f"proof {{ x = 0 }} {program} {{ x = 150 }}\ngoals\nauto\nqed"
    assert verdicts(script, "t.hl") == ["holds"]
    assert "; ...; " in output(script, "t.hl")


def test_a_derivation_that_is_too_large_to_write_out_is_one_step():
    program = "; ".join(f"if c{n} > 0 then x := x + y + {n} else y := x fi" for n in range(20))
    claim = f"proof {{ z = 0 }} {program} {{ z = 0 or x > y }}"
    (result,) = results(f"{claim}\nauto\nqed", "t.hl")
    assert (result.verdict, result.evidence["steps"]) == ("holds", 1)
    assert verdicts(f"{claim}\nrule auto\nqed", "t.hl") == ["error"]
