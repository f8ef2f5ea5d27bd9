"""Bounds with coefficients, from how fast two variables move against each other.

If `x` grows by 3 or by 5 while `k` grows by 1, then `3 * k - x` and `x - 5 * k` never rise.
"""

from collections.abc import Iterator
from itertools import combinations
from math import gcd

from while_lang.algebra.linear import Sum, scaled, written
from while_lang.inference.heads import Head
from while_lang.inference.samples import Samples
from while_lang.syntax.terms import Var, old

_STEEPEST = 1000
_MOST_DIRECTIONS = 40


def slopes(head: Head, samples: Samples) -> list[tuple[Sum, list[int]]]:
    """Sums that no sample pass raises, each with the highest value that it was seen to have."""
    states, found = samples.states(head), []
    for first, second in combinations(head.changing, 2):
        for total in _never_rising(first, second, head, samples):
            starts: Sum = {old(v): -total[v] for v in (first, second) if old(v) in head.fixed}
            since_start = total | starts
            if values := samples.column(written(since_start), states):
                found.append((since_start, [max(values)]))
    return found[:_MOST_DIRECTIONS]


def _never_rising(first: Var, second: Var, head: Head, samples: Samples) -> Iterator[Sum]:
    steps = samples.steps(head)
    moves = dict.fromkeys(
        zip(samples.drops(first, steps), samples.drops(second, steps), strict=True)
    )
    edges = {(a // gcd(a, b), b // gcd(a, b)) for a, b in moves if a and b}
    for a, b in sorted(edges):
        across = [b * one - a * other for one, other in moves]
        if any(across) and 1 < max(abs(a), abs(b)) <= _STEEPEST:
            signs = [sign for sign in (1, -1) if all(sign * drop >= 0 for drop in across)]
            yield from (scaled({first: b, second: -a}, sign) for sign in signs)
