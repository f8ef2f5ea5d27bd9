import pytest

from tests.support import results, verdicts

FIB = "function fib(n) = if n <= 1 then n else fib(n-1) + fib(n-2)\n"


def verdict(script):
    return verdicts(script, "t.hl", timeout=60)[-1]


@pytest.mark.parametrize(
    ("expected", "script"),
    [
        ("holds", "{ x = 1 } { x + 1 = 2 } y := x + 1; { y = 2 } z := y { z = 2 } { z > 0 }"),
        ("unproved", "{ x = 1 } y := x; { y = x } z := y { z = 1 }"),
        ("unproved", "{ x = 1 } y := x; { y = 2 } z := 1 { z = 1 }"),
        ("holds", "total {true} while i>0 invariant true variant i do i := i-1 {true} od {true}"),
        ("holds", "{ y = 1 } while * invariant true do x := x - 1 od { y = 1 }"),
        ("unproved", "set frame off\n{ y = 1 } while * invariant true do skip od { y = 1 }"),
        ("unknown", "set infer off\n{ x = 9 } while x > 0 do x := x - 1 od { x = 0 }"),
        ("unproved", "total { n = 3 and i = 0 } while i < n variant i do i := i + 1 od { i = n }"),
        (
            "holds",
            "total { x > 0 } repeat invariant x > 0 variant x x := x - 1 until x = 0 { x = 0 }",
        ),
        (
            "holds",
            "total { x > 0 } repeat x := x - 1 until x = 0 invariant x >= 0 variant x { x = 0 }",
        ),
        ("fails", "{ x = 0 } repeat x := x + 1 until true { x = 0 }"),
        ("holds", "total { true } for i := 5 to 1 invariant true do skip od { i = 5 }"),
        (
            "holds",
            "total {n>=0} p := 1; for i := 1 to n invariant p = (i-1)! do p := p*i od {p = n!}",
        ),
        ("fails", "{ true } a[i] := 1; a[j] := 2 { a[i] = 1 }"),
        ("holds", "{ true } i, a[i] := i + 1, 5 { a[old(i)] = 5 }"),
    ],
)
def test_the_rules(expected, script):
    assert verdict(script) == expected


@pytest.mark.parametrize(
    ("expected", "script"),
    [
        ("holds", "{ true } skip { x / 0 = x / 0 and (1 / 0 = 5 or true) }"),
        ("unproved", "{ true } skip { x / x = 1 }"),
        ("unproved", "{ true } skip { n! >= 1 }"),
        ("fails", "{ true } skip { 1 / 0 = 5 and x > 0 }"),
        ("fails", "{ true } x := n! { true }"),
        ("fails", "{ true } x := 2^n { true }"),
        ("holds", "{ true } if y != 0 and x / y > 1 then skip fi { true }"),
        ("fails", "{ true } if x / y > 1 and y != 0 then skip fi { true }"),
        ("fails", "function f(n) = 100 / n\n{ n >= 0 } y := f(n) { true }"),
        (
            "holds",
            "function f(n) = if n <= 0 then 0 else 9 / n + f(n-1)\n{ true } y := f(n) { true }",
        ),
        (
            "fails",
            "function f(n) = if n <= 0 then 0 else 9/(n-3) + f(n-1)\n{ n > 5 } y := f(n) { true }",
        ),
    ],
)
def test_faults_and_unspecified_values(expected, script):
    assert verdict(script) == expected


@pytest.mark.parametrize(
    ("ends", "definition"),
    [
        (True, "function g(a, b) = if b = 0 then a else g(b, a % b)"),
        (True, "function s(lo, hi) = if lo > hi then 0 else lo + s(lo + 1, hi)"),
        (True, "function A(m,n) = if m<1 then n+1 else if n<1 then A(m-1,1) else A(m-1, A(m,n-1))"),
        (True, "function c(n) = if n <= 0 then 1 else sum i in 0..n-1: c(i) * c(n-1-i)"),
        (True, "predicate even(n) = n = 0 or n > 1 and even(n - 2)"),
        (
            True,
            "function f(x, y) = if x*x > y or x < 0 then 0 else f(x+1, y) variant y - x*x",
        ),
        (False, "function f(n) = if n = 0 then 1 else n * f(n - 1)"),
        (False, "function f(n) = sum i in 0..n: f(i)"),
        (False, "predicate p(n) = not p(n)"),
        (False, "function f(n) = if f(n) != f(n) + 1 then f(n) + 1 else 0"),
        (
            False,
            "function f(m, n) = if m <= 0 or n <= 0 then 0 else f(m - 1, n + 1) + f(m + 1, n - 1)",
        ),
    ],
)
def test_recursion_must_end(ends, definition):
    assert verdicts(definition, "t.hl") == ([] if ends else ["error"])


def test_a_lemma_is_used_only_once_it_is_proved():
    script = "lemma n >= 0 ==> n^2 <= 2^n by induction on n\nvalid n = 3 ==> n^2 <= 2^n"
    lemma, later = results(script, "t.hl")
    assert (lemma.verdict, lemma.evidence["state"], later.verdict) == ("fails", {"n": 3}, "fails")


def test_induction_generalises_the_other_variables():
    script = """
        function down(n, s) = if n <= 0 then s else down(n - 1, s + 2)
        lemma twice: n >= 0 ==> down(n, s) = s + 2 * n by induction on n
        valid k > 0 ==> down(k, 0) = 2 * k
    """
    assert verdicts(script, "t.hl") == ["holds", "holds"]


def test_induction_does_not_forget_negative_numbers():
    assert verdict("lemma 2 * (sum i in 1..n: i) = n * (n + 1) by induction on n") == "fails"


@pytest.mark.parametrize(
    "claim",
    [
        FIB + "valid n = 20 ==> fib(n) = 6765",
        "valid 9^9^9 > 0 and 1000000000! > 0",
        "valid forall x: exists y: y > x and y % 7 = 0",
        "not valid forall i in 1..1000000000: i < 999999999",
        "not valid exists k: 7 = 2 * k",
        "valid (forall k: b[k] = 2 * a[k]) ==> (sum k in 0..n: b[k]) = 2 * sum k in 0..n: a[k]",
        "valid 0 <= i <= n ==> (sum k in 0..n: a[i := a[i] + 1][k]) = 1 + sum k in 0..n: a[k]",
    ],
)
def test_assertions_beyond_plain_arithmetic(claim):
    assert verdict(claim) == "holds"


@pytest.mark.parametrize(
    ("pre", "command", "times", "post"),
    [
        ("s = 0", "if x{0} > 0 then s := s + x{0} else s := s - x{0} fi", 60, "s >= 0"),
        ("true", "if a[{0}] > m then m := a[{0}] fi", 60, "forall k in 0..59: a[k] <= m"),
        ("x = 0", "x := x + 1", 2000, "x = 2000"),
        ("x > 0", "x := x + 1; assert x > {0}", 100, "x > 0"),
    ],
)
def test_long_programs(pre, command, times, post):
    program = ";\n".join(command.format(index) for index in range(times))
    assert verdict(f"{{ {pre} }} {program} {{ {post} }}") == "holds"
