from random import Random

import pytest

from tests.support import output, results, verdicts
from tests.while_lang.tools import samples

COUNTDOWN = "while x > 0 do x := x - 1 od"


def result_of(command):
    (result,) = results(command, "t.hl")
    return result


def assertion_of(command):
    result = result_of(command)
    assert result.verdict == "done", result.message
    return result.evidence["assertion"]


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("wp x := x + 1; y := 2 * x { y > 4 }", "x > 1"),
        ("wp x, y := y, x { x < y }", "y < x"),
        ("wp if x > y then m := x else m := y fi { m >= x and m >= y }", "true"),
        ("wp x := x + 1 { x = old(x) + 1 }", "true"),
        ("wp a[i] := x { forall k in 0..i: a[k] = x }", "forall k in 0..i: k = i or a[k] = x"),
        ("wp q := x / y { true }", "y != 0"),
        ("wp assert x > 0; x := * { y = 1 }", "x > 0 and y = 1"),
        ("wp if * then x := x + 1 else x := x - 1 fi { x > 0 }", "x > 1"),
        ("wp x := y { forall y in 0..3: a[y] < x }", "forall y1 in 0..3: a[y1] < y"),
        ("wp x := 1; { false } x := x + y { x = 1 }", "y = 0"),
        (f"wp {COUNTDOWN} {{ x = 0 }}", "x = 0 or x = 1 or x = 2 or x = 3"),
        (f"wp unfold 1\n{COUNTDOWN}\n{{ x = 0 }}", "x = 0 or x = 1"),
        ("wp s := 0; for i := 1 to n invariant s = i - 1 do s := s + 1 od { s >= 0 }", "true"),
        ("wp repeat x := x - 1 until x = 0 invariant x > 0 { x = 0 }", "x > 0"),
        (
            "wp while i < n invariant i <= n do i := i + 1 od { i = n and k > 0 }",
            "i <= n and k > 0",
        ),
        ("sp { x > 0 } x := x + 1; y := 2 * x", "x > 1 and y = 2 * x"),
        ("sp { x = X and y = Y } x := x + y; y := x - y; x := x - y", "y = X and x = Y"),
        ("sp { true } if x < 0 then x := -x fi", "x >= 0"),
        ("sp { x = 1 and y = x } x := *", "y = 1"),
        ("sp { a[0] = 1 and a[1] = 2 } a[0], a[1] := a[1], a[0]", "a[0] = 2 and a[1] = 1"),
        (f"sp {{ x = 2 }} {COUNTDOWN}", "x = 0"),
        ("sp { i = 0 and n > 0 } while i < n invariant i <= n do i := i + 1 od", "i = n and n > 0"),
    ],
)
def test_result(command, expected):
    assert assertion_of(command) == expected


def test_steps_are_literal_and_then_simplified():
    assert output("wp x := x + 1; y := 2 * x { y > 4 }", "t.hl").splitlines()[2:] == [
        "    { x > 1 }",
        "    { 2 * (x + 1) > 4 }",
        "    x := x + 1;",
        "    { 2 * x > 4 }",
        "    y := 2 * x",
        "    { y > 4 }",
    ]
    assert result_of("sp { x > 0 } x := x + 1").evidence["literal"] == (
        "exists x1: x1 > 0 and x = x1 + 1"
    )


@pytest.mark.parametrize(
    "command",
    [
        f"wp {COUNTDOWN} {{ x = 0 }}",
        f"sp {{ x > 0 and y = x }} {COUNTDOWN}",
        "wp while x > 0 invariant x = 0 do x := x - 1 od { x = 0 }",
        "sp { a[0] = y } a := b",
    ],
)
def test_an_approximation_is_not_called_weakest_or_strongest(command):
    result = result_of(command)
    assert result.verdict == "done"
    assert "weakest" not in result.message
    assert "strongest" not in result.message


def test_an_unfolding_that_stops_changing_is_exact():
    assert "weakest" in result_of("wp while x = 1 do x := 0 od { x = 0 }").message


@pytest.mark.parametrize(
    "command",
    [
        "wp while i < n invariant i < n do i := i + 1 od { i = n }",
        "wp while i < n invariant true do i := i + 1 od { i = n }",
        "sp { i = 5 } while i < n invariant i <= n do i := i + 1 od",
        "set frame off\nwp while i < n invariant i <= n do i := i + 1 od { k > 0 }",
    ],
)
def test_a_wrong_invariant_gives_no_result(command):
    result = result_of(command)
    assert result.verdict == "unproved"
    assert "assertion" not in result.evidence


def test_sp_warns_of_a_fault():
    assert "needs `x != 0`" in output("sp { true } y := 10 / x", "t.hl")


@pytest.mark.parametrize("command", [f"wp unfold 9999 {COUNTDOWN} {{ true }}", "wp(skip, x > 0)"])
def test_bad_input(command):
    assert verdicts(command, "t.hl") == ["error"]


def test_a_long_program_has_a_short_postcondition():
    assert assertion_of("sp { x > 0 } " + "; ".join(["x := x + 1"] * 50)) == "x > 50"


@pytest.mark.parametrize("step", ["if c{0} > 0 then x := x + {0} fi", "x := x * x + {0}"])
def test_assertions_do_not_double_with_each_command(step):
    program = "; ".join(step.format(index) for index in range(1, 21))
    assert len(assertion_of(f"wp {program} {{ x > 7 }}")) < 4000
    assert len(assertion_of(f"sp {{ x > 7 }} {program}")) < 4000


def test_wp_is_true_exactly_where_the_run_ends_well():
    random, evaluator = Random(2), samples.evaluator()
    for _ in range(20):
        program, post = samples.program(random), samples.condition(random)
        evidence = result_of(f"wp {program} {{ {post} }}").evidence
        forms = [samples.assertion(evidence[key]) for key in ("literal", "assertion")]
        for state in samples.STATES[::3]:
            ends_well = evaluator.truth(samples.assertion(post), samples.run(program, state).state)
            assert [evaluator.truth(form, state) for form in forms] == [ends_well] * 2, program


def test_sp_implies_exactly_the_postconditions_that_hold():
    random, seen = Random(5), set()
    for _ in range(12):
        pre, program = samples.condition(random), samples.program(random, 2)
        strongest = assertion_of(f"sp {{ {pre} }} {program}")
        assert verdicts(f"{{ {pre} }} {program} {{ {strongest} }}", "t.hl") != ["fails"], program
        post = samples.condition(random)
        script = f"{{ {pre} }} {program} {{ {post} }}\nvalid ({strongest}) ==> ({post})"
        seen.add(tuple(verdicts(script, "t.hl")))
    assert seen == {("holds", "holds"), ("fails", "fails")}
