"""The ways in which a formula is put to Z3, cheapest first. No one way suits all formulas."""

from enum import IntEnum
from typing import NamedTuple


class Effort(IntEnum):
    GLANCE = 0  # Z3 is asked once or twice
    QUICK = 1
    NORMAL = 2
    FULL = 3


_PLAIN = "(then simplify propagate-values solve-eqs simplify smt)"
_POLYNOMIAL = (
    "(then simplify propagate-values solve-eqs (using-params simplify :som true :arith_lhs true)"
    " (using-params smt :random_seed 1))"
)
_LINEAR = "(then simplify solve-eqs (using-params smt :arith.nl false))"
_CELLS = "(then simplify propagate-values solve-eqs purify-arith ackermannize_bv qfnra-nlsat)"
_UNTOUCHED = "(using-params smt :random_seed 2)"
_ELIMINATING = "(then simplify solve-eqs (or-else qsat (then qe smt)))"
_OLD_ARITHMETIC = "(then simplify solve-eqs (using-params smt :arith.solver 2))"


class Attempt(NamedTuple):
    effort: Effort
    level: int  # of the facts that go along
    work: int  # Z3's resource limit
    tactic: str = _PLAIN
    refinements: int = 0  # how often a model that is not real is excluded, to ask again
    by_cases: bool = False  # one path of the program at a time
    stepping_stones: bool = False  # for long chains of assignments
    instantiate: bool = False  # quantifiers are replaced by some of their instances
    size: int | None = None  # look only for small models; finding none then proves nothing
    native_division: bool = False
    general_lemmas: bool = False  # Z3 gets the user's lemmas with their quantifiers


ATTEMPTS = (
    Attempt(Effort.GLANCE, 1, 400_000, stepping_stones=True),
    Attempt(Effort.GLANCE, 1, 60_000),
    Attempt(Effort.QUICK, 1, 60_000, _POLYNOMIAL, by_cases=True),
    Attempt(Effort.QUICK, 1, 60_000, instantiate=True),
    Attempt(Effort.QUICK, 2, 100_000, _POLYNOMIAL),
    Attempt(Effort.NORMAL, 1, 80_000, _CELLS, by_cases=True),
    Attempt(Effort.NORMAL, 1, 100_000, size=3, refinements=8),
    Attempt(Effort.NORMAL, 1, 200_000, _UNTOUCHED, native_division=True, general_lemmas=True),
    Attempt(Effort.NORMAL, 3, 100_000, _LINEAR),
    Attempt(Effort.NORMAL, 2, 150_000, instantiate=True),
    Attempt(Effort.NORMAL, 2, 100_000, by_cases=True),
    Attempt(Effort.NORMAL, 3, 150_000, refinements=2),
    Attempt(Effort.NORMAL, 1, 150_000, size=10, refinements=12),
    Attempt(Effort.FULL, 1, 300_000, _OLD_ARITHMETIC),
    Attempt(Effort.FULL, 2, 300_000, _CELLS, by_cases=True),
    Attempt(Effort.FULL, 1, 300_000, refinements=70),
    Attempt(Effort.FULL, 1, 500_000, _ELIMINATING, native_division=True),
    Attempt(Effort.FULL, 2, 1_000_000, _UNTOUCHED, general_lemmas=True),
    Attempt(Effort.FULL, 3, 1_000_000, _POLYNOMIAL, instantiate=True),
    Attempt(Effort.FULL, 1, 5_000_000, _POLYNOMIAL),
)
