"""Triples as other textbooks write them. Each stands for a kind that needs a fact of its own."""

import pytest

from tests.support import results

HORNER = """{{ n >= 0 }} y := 0; i := n;
    while i > 0 invariant 0 <= i <= n and y = {} do i := i - 1; y := y * x + c[i] od
    {{ y = sum k in 0..n-1: c[k] * x^k }}"""


def last(script):
    return results(script, "t.hl", timeout=60)[-1]


@pytest.mark.parametrize(
    "triple",
    [
        HORNER.format("sum k in i..n-1: c[k] * x^(k-i)"),
        HORNER.format("sum k in 0..n-i-1: c[k+i] * x^k"),
        """{ n >= 0 } y := 1; while n > 0 invariant 0 <= n <= old(n) and y = old(n)! / n! do
           y := y * n; n := n - 1 od { y = old(n)! }""",
        """{ m > 0 and e >= 0 } r := 1; x := b; k := e;
           while k > 0 invariant k >= 0 and r * x^k % m = b^e % m do
             if k % 2 = 1 then r := r * x % m fi; x := x * x % m; k := k / 2
           od { r % m = b^e % m }""",
        "{ n >= 0 } s := n * (n + 1) * (2 * n + 1) { s = 6 * sum k in 1..n: k^2 }",
        "{ n >= 0 } f := n! { f = product k in 1..n: k }",
        "{ s = sum k in 0..n: a[n - k] } skip { s = sum k in 0..n: a[k] }",
        "{ n > 0 } c := n - (count k in 1..n: a[k] > 0) { c = count k in 1..n: a[k] <= 0 }",
        "{ y != 0 } x := x + k * y { x % y = old(x) % y }",
        "{n > 0} s := 0; for i := 1 to n invariant s = i - 1 do s := s + 1 {s = i} od {s = n}",
        "total { true } x := 5; y := 1; while x > 0 do y := y * x; x := x - 1 od { y = 120 }",
        """{ x > 0 } repeat x := x - 1; y := 0; while y < x do y := y + 1 od until x = 0
           invariant x >= 0 and y = x { y = 0 }""",
        "{ true } for i := 1 to 10 do a[i] := i * i od { a[7] = 49 }",
    ],
)
def test_it_holds(triple):
    assert last(triple).verdict == "holds"


def test_a_lopsided_run_of_choices_is_found():
    loop = "while x < 30 invariant true do x := x + 1; if * then y := y + 1 fi od"
    assert last(f"{{ x = 0 and y = 0 }} {loop} {{ y != 26 }}").verdict == "fails"


def test_an_inferred_range_is_about_the_counter():
    loop = "while i < n do if a[i] > 0 then c := c + 1 fi; i := i + 1 od"
    result = last(f"{{ n >= 0 }} c := 0; i := 0; {loop} {{ c = count k in 0..n-1: a[k] > 0 }}")
    assert result.evidence["invariants"][0].endswith("and 0 <= i <= n")
