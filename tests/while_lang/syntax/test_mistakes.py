"""Mistakes that beginners make, each with words that its error must have."""

import pytest

from tests.support import results

PROGRAMS = [
    ("x = 1", "Write `:=`"),
    ("x <- 1", "Write `:=`"),
    ("x : = 1", "no blank inside"),
    ("a[0] = 1", "Write `:=`"),
    ("x := 1 y := 2", "Put `;` after it"),
    ("while x > 0 x := x - 1 od", "Put `do` before `x`"),
    ("while x > 0 do x := 0", "Put `od`"),
    ("while (x > 0) { x := x - 1; }", "braces are for assertions"),
    ("while x > 0 do { x := 0 } od", "Leave the braces out"),
    ("while x > 0 then skip od", "`do` in place of `then`"),
    ("while x > 0 do skip fi", "`od` in place of `fi`"),
    ("while x > 0: skip od", "`do` in place of `:`"),
    ("while x do skip od", "`x != 0`"),
    ("if x > 0 skip fi", "Put `then`"),
    ("if x > 0 then skip", "Put `fi`"),
    ("if * then skip elif * then skip fi", "`else if"),
    ("if x := 1 then skip fi", "Write `=`"),
    ("if * then else skip fi", "Write `skip`"),
    ("skip od", "nothing to close"),
    ("x++", "`i := i + 1`"),
    ("x += 1", "`x := x + 1`"),
    ("x := 2x", "`2 * x`"),
    ("x := 1.5", "only integers"),
    ("x := (1 + 2", "Put `)`"),
    ("x := 1 +", "missing after `+`"),
    ("x := y z", "operator or `;`"),
    ("x := true", "use 1 and 0"),
    ("1 := x", "variable comes first"),
    ("int x := 1", "not declared"),
    ("return x", "result in a variable"),
    ("x, y := 1", "one value"),
    ("n := len(a)", "no length"),
    ("x := a(1)", "`a[i]`"),
    ("a := [1, 2]", "one by one"),
    ("x := old(y)", "Copy the value"),
    ("for i = 1 to n do skip od", "`for i := lo to hi"),
    ("for i := 1 to n do i := i + 1 od", "counts by itself"),
    ("for i := 1 to n do n := 0 od", "Copy the bound"),
    ("do skip while x > 0", "`repeat C until B`"),
    ("repeat skip", "Put `until`"),
    ("invariant true while * do skip od", "before `do`"),
    ("while * invarient true do skip od", "Did you mean `invariant`?"),
    ("whlie x > 0 do skip od", "Did you mean `while`?"),
    ("/* note */ skip", "`//`"),
]
STATEMENTS = [
    ("{ true } x := 1", "postcondition is missing"),
    ("x := 1 { x = 1 }", "precondition is missing"),
    ("{ true } { true }", "with `skip`"),
    ("{ } skip { true }", "`{ true }`"),
    ("{ true } skip { x = 1", "Put `}`"),
    ("{ true } skip { x := 1 }", "Write `=`"),
    ("[ true ] skip [ true ]", "braces"),
    ("valid x > 0 & y > 0", "Write `and`"),
    ("valid x =< 0", "`<=`"),
    ("valid x => 0", "write `>=`"),
    ("valid |x| > 0", "`abs(x)`"),
    ("valid forall i in 0..n a[i] > 0", "needs a `:`"),
    ("function f(n) = n + m", "add one"),
    ("function f(0) = 1", "tell cases apart"),
    ("function f(n) = if n > 0 then 1", "Put `else`"),
    ("function f(n) = if n = 0 then 1 else f(n - 1)", "`if n <= 0"),
]
MISTAKES = [(f"{{ true }} {text} {{ true }}", words) for text, words in PROGRAMS] + STATEMENTS


@pytest.mark.parametrize(("script", "words"), MISTAKES)
def test_the_error_says_what_to_do_and_the_file_goes_on(script, words):
    error, after = results(f"{script}\n\nset\n", "t.hl")
    assert words in f"{error.message} {error.evidence['mend']}"
    assert (error.verdict, after.verdict) == ("error", "done")
