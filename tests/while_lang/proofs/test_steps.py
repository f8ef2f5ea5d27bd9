import pytest

from tests.support import ROOT, output, results, verdicts

COUNTDOWN = "while x > 0 do x := x - 1 od"
LOOP = f"{{ x >= 0 }} {COUNTDOWN} {{ not (x > 0) and x >= 0 }}"


def script(claim, steps):
    lines = [step if step in ("auto", "undo", "hint") else f"rule {step}" for step in steps]
    return "\n".join([f"proof {claim}", *[f"  {line}" for line in lines], "qed"])


def result_of(claim, *steps):
    (result,) = results(script(claim, steps), "t.hl")
    return result


@pytest.mark.parametrize(
    ("claim", "steps"),
    [
        ("{ p = 1 and (q = 1 and r = 1) } skip { (r = 1 and p = 1) and q = 1 }", ["skip"]),
        ("{ forall k in 0..3: a[k] < y } x := y { forall y in 0..3: a[y] < x }", ["assign"]),
        ("{ y < x } x, y := y, x { x < y }", ["assign"]),
        ("{ a[i := 1][j] = 1 } a[i] := 1 { a[j] = 1 }", ["assign"]),
        ("{ y != 0 and x / y = 1 } x := x / y { x = 1 }", ["assign"]),
        ("{ y != 0 and x / y = 1 } x := x / y { y != 0 and x = 1 }", ["assign"]),
        ("{ forall v: v = v } x := * { x = x }", ["havoc"]),
        ("{ x > 0 and y = 1 } assert x > 0 { y = 1 }", ["assert"]),
        ("{ x > 0 ==> y = 1 } assume x > 0 { y = 1 }", ["assume"]),
        ("{ x = 1 } skip { x > -1 }", ["conseq { x > 0 } { x > 0 }", "skip"]),
        (
            "{ x = 1 or x = 2 } skip { x > 0 }",
            ["or", "pre {x > 0}", "skip", "post {x = 2}", "skip"],
        ),
        (
            "{ true } if x < 0 then x := 0 fi { x >= 0 }",
            ["if", "pre { 0 >= 0 }", "assign", "pre { x >= 0 }", "skip"],
        ),
        (
            "{ 1 = 1 } x := 1; y := x; z := y { z = 1 }",
            ["seq { y = 1 }", "seq { x = 1 }", "assign", "assign", "assign"],
        ),
        ("{ true } x := x + 1 { x > old(x) }", ["pre { x + 1 > old(x) }", "assign"]),
        (LOOP, ["while", "pre { x - 1 >= 0 }", "assign"]),
        (f"total {LOOP}", ["while variant x", "pre { x - 1 >= 0 and x - 1 < K }", "assign"]),
        (
            "total { true } while K > 0 do K := K - 1 od { not K > 0 }",
            ["while variant K", "pre { K - 1 < K1 }", "assign"],
        ),
        ("{ true } repeat skip until true { true }", ["repeat", "seq { true }", "skip", "auto"]),
        (
            "{ true } for i := 1 to n do skip od { i > n }",
            ["for", "seq { true }", "assign", "auto"],
        ),
        ("{ true } skip { true }", ["Consequence { true } { true };", "undo", "hint", "SKIP"]),
    ],
)
def test_a_right_proof_holds(claim, steps):
    assert result_of(claim, *steps).verdict == "holds"


@pytest.mark.parametrize(
    ("claim", "steps", "message"),
    [
        ("{ x = 0 } x := 1 { 1 = 0 }", ["assign"], "needs another precondition"),
        ("{ x >= 0 } x := x + 1 { x > 0 }", ["assign"], "needs another precondition"),
        ("{ true } x := 1; skip { true }", ["assign"], "does not fit"),
        ("{ true } skip { true }", ["or"], "does not fit"),
        ("{ true } x := * { x = 0 }", ["assign"], "needs another precondition"),
        ("{ x / y = x / y } z := x / y { z = x / y }", ["assign"], "does not rule out a fault"),
        ("{ true } if 1 / y > 0 then skip fi { true }", ["if"], "does not rule out a fault"),
        ("{ x > 0 } skip { x > 1 }", ["post { x > 0 }"], "new postcondition does not imply"),
        ("{ x > 0 } skip { x > 1 }", ["conseq { x > 1 } { x > 1 }"], "does not imply the new one"),
        (f"total {LOOP}", ["while"], "needs a variant"),
        (f"total {LOOP}", ["while variant x - 2"], "can be negative"),
        (f"total {LOOP}", ["while variant 1", "auto"], "this goal is false"),
        (LOOP, ["while"], "too early"),
        # Midway through a proof, old(x) is no longer x.
        ("{ true } x := x + 1; skip { x = old(x) }", ["seq { true }", "auto", "auto"], "is false"),
        (
            "{ x >= 0 } while x > 0 invariant x > 0 do x := x - 1 od { x = 0 }",
            ["auto"],
            "the annotations do not prove",
        ),
    ],
)
def test_a_wrong_proof_is_unproved(claim, steps, message):
    result = result_of(claim, *steps)
    assert result.verdict == "unproved"
    assert message in result.message


@pytest.mark.parametrize(
    ("claim", "step"),
    [
        ("{ x >= 0 } x := x + 1 { x > 0 }", "assign"),
        ("{ y > 0 } x := 1 / y { x >= 0 }", "assign"),
        (f"{{ x >= 0 }} {COUNTDOWN} {{ x = 0 }}", "while"),
        (f"{{ x = 5 }} {COUNTDOWN} {{ x >= 0 and not (x > 0) }}", "while"),
        ("{ x = 5 } while x > 0 invariant x >= 0 do x := x - 1 od { x = 0 }", "while"),
    ],
)
def test_the_bridge_that_is_offered_makes_the_rule_fit(claim, step):
    bridge = result_of(claim, step).evidence["bridge"].removeprefix("rule ")
    assert result_of(claim, bridge, step, *["auto"] * (step == "while")).verdict == "holds"


def test_a_misfit_shows_both_shapes():
    text = output(script("{ x >= 0 } x := x + 1 { x > 0 }", ["assign"]), "t.hl")
    assert "the rule needs  { x + 1 > 0 }\n    the goal has    { x >= 0 }" in text


def test_a_bridge_into_a_dead_end_comes_with_a_warning():
    text = output(script(f"{{ x = 5 }} {COUNTDOWN} {{ x = 0 }}", ["while"]), "t.hl")
    assert "the body does not keep it" in text


def test_a_false_implication_shows_a_state():
    evidence = result_of("{ x >= 0 } skip { true }", "pre { x > 0 }").evidence
    assert (evidence["obligation"], evidence["state"]) == ("x >= 0 ==> x > 0", {"x": 0})


@pytest.mark.parametrize(
    ("step", "mend"),
    [
        ("asign", "Did you mean `assign`?"),
        ("seq", "rule seq { R }"),
        ("conseq { true }", "rule conseq { R } { S }"),
        ("skip { true }", "rule skip"),
        ("while invariant x > 0", "rule conseq"),
        ("while variant", "each pass lowers"),
        ("pre { ?hole }", "Write the assertion"),
    ],
)
def test_a_step_that_cannot_be_read_is_an_error(step, mend):
    result = results(f"proof {{ true }} skip {{ true }}\nrule {step}", "t.hl")[0]
    assert result.verdict == "error"
    assert mend in result.evidence["mend"]


def test_the_old_value_of_the_variant_is_named():
    text = output(f"proof total {LOOP}\nrule while variant x\ngoals", "t.hl")
    assert "x = K } x := x - 1 { x >= 0 and x < K }" in text
    assert "`K` is the variant's value" in text


def test_the_factorial_by_hand_replays():
    text = (ROOT / "exercises" / "examples" / "factorial_by_hand.hl").read_text(encoding="utf-8")
    assert verdicts(text, "t.hl") == ["holds", "done"]
