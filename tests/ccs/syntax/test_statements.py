"""Where a statement ends."""

import pytest

from ccs.language import Ccs
from prover.base.source import Source


def measured(text):
    extent = Ccs().measure(Source(text).whole)
    return text[: extent.end], extent.finished


@pytest.mark.parametrize(
    ("statement", "after"),
    [
        ("P = a.0", "; Q = 0"),
        ("P = a.0", " * one; two\nQ = 0"),
        ("P = a.0", " # (\nQ = 0"),
        ("P = A#1", "\nQ = 0"),
        ("P = a.0\n  * why\n\n  + b.0", "\nQ = 0"),
        ("P = a.\n b.0 |\n c.0", "\nQ = 0"),
        ("P\n  =\n  (a.0\n)\n \\ {a}\n [b/c]", "\nlts P"),
        ("P(n) = if n * 2 > 1 then a.P(n * 2)\n else 0", " * times\nlts P(1)"),
        ("P(n) = if\n n = 1 then\n a.0", "\nQ = 0"),
        ("P = sum i in 0..2 * 3:\n a[i * 2].0", "\nQ = 0"),
        ("P = if.sum.0", " * (\nQ = 0"),
        ("P = a.then", "\nQ = 0"),
        ("P = a.0", "\nor = b.0"),
        ("range R = 0..2 * 3", "\nQ = 0"),
        ("lts P[a/b]", "\nQ = 0"),
        ("check P |= [a]\n <b>tt\n and ff", "\nQ = 0"),
        ("X max=\n <a>X and\n tt", "\nQ = 0"),
        ("P = a.(b.0", "\nQ = 0"),
        ("P = a.", "\nlts P"),
    ],
)
def test_the_end_of_a_statement(statement, after):
    assert measured(statement + after) == (statement, True)


@pytest.mark.parametrize("text", ["P =", "P = a.", "P = (a.0", "P = a +\n", "check P |= <a>"])
def test_the_prompt_waits_for_more(text):
    assert not measured(text)[1]
