from tests.support import Prompt, output, results


def last(script):
    return results(script, "t.hl", timeout=60)[-1]


def test_an_obligation_speaks_of_old_values_and_not_of_versions():
    result = last("{ x >= 0 } while x > 0 invariant true do x := x - 1 od { x = 0 * old(x) }")
    assert result.evidence["obligation"] == "old(x) >= 0 and not (x > 0) ==> x = 0 * old(x)"


def test_old_keeps_its_name_midway_through_a_proof():
    prompt = Prompt()
    prompt.type("proof { true } x := x + 1; skip { x = old(x) + 2 }")
    for answer in (prompt.type("auto"), prompt.type("hint")):
        assert "old(x) = " in answer
        assert "old (" not in answer


def test_the_table_of_a_repeat_loop_has_its_last_pass():
    rows = output("run repeat x := x + 1 until x = 2 with x = 0", "t.hl").splitlines()
    assert ["after", "pass", "2", "2"] in [row.split() for row in rows]


def test_functions_that_call_each_other_are_told_so():
    script = "predicate even(n) = n <= 0 or uneven(n - 1)"
    assert "cannot call each other" in output(script, "t.hl")


def test_no_hint_is_about_the_triple_before_one_that_cannot_be_read():
    result = last("{ true } x := 1 { x = 2 }\n\n{ true } x := { true }\nhint")
    assert result.message == "there is no triple to give a hint about"


def test_a_precondition_that_no_input_can_meet_is_named():
    result = last("{ forall k: a[k] = k } x := a[3] { x = 4 }")
    assert result.verdict == "unknown"
    assert "give the `forall` a range" in result.evidence["advice"]


def test_the_invariant_is_not_blamed_when_the_variant_may_be_what_is_missing():
    result = last(
        "total { x > 0 } while x > 1 do x := if x % 2 = 0 then x / 2 else 3 * x + 1 od { true }"
    )
    assert result.message.startswith("no invariant and variant were found")


def test_an_inner_loop_that_changes_the_variant_is_pointed_at():
    inner = "while y % 2 = 0 invariant y > 0 variant y do y := y / 2 od"
    outer = f"while y > 0 invariant true variant y do\n{inner}; y := y - 1 od"
    assert "The loop on line 2 changes" in output(f"total {{ true }} {outer} {{ true }}", "t.hl")


def test_a_hint_quotes_a_step_in_a_for_loop_as_it_was_written():
    loop = "for i := 1 to n invariant s = i - 1 do s := s + 1 { s = i + 1 } od"
    result = last(f"{{ n > 0 }} s := 0; {loop} {{ s = n }}\nhint\nhint")
    assert result.message.startswith("the assertion `s = i + 1` on line 1")
