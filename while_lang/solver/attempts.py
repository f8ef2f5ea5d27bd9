"""The ways in which a formula is put to Z3, cheapest first. No one way suits all formulas."""

from enum import Enum, IntEnum, auto
from typing import NamedTuple


class Effort(IntEnum):
    GLANCE = 0  # Z3 is asked once or twice
    QUICK = 1
    NORMAL = 2
    FULL = 3


class Form(Enum):
    """What is done to the formula first. forms.py does it."""

    WHOLE = auto()
    ARITHMETIC = auto()  # the whole, but only if it quantifies over numbers alone
    CASES = auto()  # one path of the program at a time
    STEPPING_STONES = auto()  # for long chains of assignments
    INSTANCES = auto()  # quantifiers are replaced by some of their instances
    SMALL = auto()  # only models up to a size are looked for, so finding none proves nothing


_PLAIN = "(then simplify qe-light propagate-values solve-eqs simplify smt)"
_POLYNOMIAL = (
    "(then simplify propagate-values solve-eqs (using-params simplify :som true :arith_lhs true)"
    " (using-params smt :random_seed 1))"
)
_LINEAR = "(then simplify solve-eqs (using-params smt :arith.nl false))"
_CELLS = "(then simplify propagate-values solve-eqs purify-arith ackermannize_bv qfnra-nlsat)"
_UNTOUCHED = "(using-params smt :random_seed 2)"
_ELIMINATING = "(then simplify qe-light solve-eqs qe smt)"
_OLD_ARITHMETIC = "(then simplify solve-eqs (using-params smt :arith.solver 2))"


class Attempt(NamedTuple):
    effort: Effort
    level: int  # of the facts that go along
    work: int  # Z3's resource limit
    tactic: str = _PLAIN
    form: Form = Form.WHOLE
    size: int = 0
    refinements: int = 0  # how often a model that is not real is excluded, to ask again
    native_division: bool = False
    general_lemmas: bool = False  # Z3 gets the user's lemmas with their quantifiers


ONE_SHOT = Attempt(Effort.GLANCE, 1, 100_000)
ATTEMPTS = (
    Attempt(Effort.GLANCE, 1, 400_000, form=Form.STEPPING_STONES),
    Attempt(Effort.GLANCE, 1, 60_000, _ELIMINATING, Form.ARITHMETIC),
    Attempt(Effort.GLANCE, 1, 60_000),
    Attempt(Effort.QUICK, 1, 60_000, _POLYNOMIAL, Form.CASES),
    Attempt(Effort.QUICK, 1, 60_000, form=Form.INSTANCES),
    Attempt(Effort.QUICK, 2, 100_000, _POLYNOMIAL),
    Attempt(Effort.NORMAL, 1, 80_000, _CELLS, Form.CASES),
    Attempt(Effort.NORMAL, 1, 100_000, form=Form.SMALL, size=3, refinements=8),
    Attempt(Effort.NORMAL, 1, 200_000, _UNTOUCHED, native_division=True, general_lemmas=True),
    Attempt(Effort.NORMAL, 3, 100_000, _LINEAR),
    Attempt(Effort.NORMAL, 2, 150_000, form=Form.INSTANCES),
    Attempt(Effort.NORMAL, 2, 100_000, form=Form.CASES),
    Attempt(Effort.NORMAL, 3, 150_000, refinements=2),
    Attempt(Effort.NORMAL, 1, 150_000, form=Form.SMALL, size=10, refinements=12),
    Attempt(Effort.FULL, 1, 300_000, _OLD_ARITHMETIC),
    Attempt(Effort.FULL, 1, 300_000, form=Form.SMALL, size=32, refinements=4),
    Attempt(Effort.FULL, 2, 300_000, _CELLS, Form.CASES),
    Attempt(Effort.FULL, 1, 300_000, refinements=70),
    Attempt(Effort.FULL, 1, 500_000, "(then simplify solve-eqs qsat)", Form.ARITHMETIC),
    Attempt(Effort.FULL, 2, 1_000_000, _UNTOUCHED, general_lemmas=True),
    Attempt(Effort.FULL, 3, 1_000_000, _POLYNOMIAL, Form.INSTANCES),
    Attempt(Effort.FULL, 1, 5_000_000, _POLYNOMIAL),
)
