"""Linear dependence between columns of sample values, by elimination modulo a large prime.

A vector is packed into one long integer, so that adding a multiple of another is one operation.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from while_lang.algebra.linear import Sum
from while_lang.syntax.terms import Term

PRIME = 2**61 - 1
_SLOT_BYTES = 17  # room for the sum of 16,000 products
_SLOT_BITS = 8 * _SLOT_BYTES
_SLOT = 2**_SLOT_BITS - 1
_LARGEST_COEFFICIENT = 100_000


class Span:
    """The linear combinations of some terms, as far as the samples can tell them apart."""

    def __init__(self, height: int) -> None:
        self.terms: list[Term] = []
        self._height = height
        self._rows: list[tuple[int, int]] = []  # where the pivot is, and the packed vector

    def is_crowded(self) -> bool:
        """Whether there are so many terms that a dependence could be an accident."""
        return len(self.terms) > 0.8 * self._height - 2

    def relation(self, term: Term, column: Sequence[int], extend: bool = False) -> Sum | None:
        """A sum with the term in it that is 0 on all samples; empty if its numbers are unlikely.

        None if there is none. Then, with `extend`, the term joins the span.
        """
        # Below the samples, a vector records which combination of the terms it is.
        own = [*[value % PRIME for value in column], *[0] * len(self.terms), 1]
        vector = _packed(own)
        for shift, row in self._rows:
            if factor := -((vector >> shift) & _SLOT) % PRIME:
                vector += factor * row
        entries = _unpacked(vector, len(own))
        pivot = next((at for at in range(self._height) if entries[at]), None)
        if pivot is None:
            return _integer_sum([*self.terms, term], entries[self._height :])
        if extend:
            scale = pow(entries[pivot], -1, PRIME)
            self._rows.append((pivot * _SLOT_BITS, _packed([e * scale % PRIME for e in entries])))
            self.terms.append(term)
        return None


def _packed(entries: Sequence[int]) -> int:
    return int.from_bytes(
        b"".join([one.to_bytes(_SLOT_BYTES, "little") for one in entries]), "little"
    )


def _unpacked(vector: int, length: int) -> list[int]:
    data = vector.to_bytes(length * _SLOT_BYTES, "little")
    starts = range(0, len(data), _SLOT_BYTES)
    return [int.from_bytes(data[at : at + _SLOT_BYTES], "little") % PRIME for at in starts]


def _integer_sum(terms: Sequence[Term], residues: Sequence[int]) -> Sum:
    ratios = {term: _ratio(one) for term, one in zip(terms, residues, strict=True) if one}
    scale = lcm(*[ratio.denominator for ratio in ratios.values()])
    total = {term: int(ratio * scale) for term, ratio in ratios.items()}
    return total if max(map(abs, total.values())) <= _LARGEST_COEFFICIENT else {}


def _ratio(residue: int) -> Fraction:
    """The small fraction that has this residue, by Euclid's algorithm stopped halfway."""
    larger, top, before, bottom = PRIME, residue, 0, 1
    while top >= 2**30:
        quotient = larger // top
        larger, top = top, larger - quotient * top
        before, bottom = bottom, before - quotient * bottom
    return Fraction(top, bottom)
