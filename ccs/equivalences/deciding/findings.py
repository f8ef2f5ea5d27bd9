"""What a search finds: that two processes are related, or how they differ."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from ccs.syntax.actions import Action
from ccs.syntax.formulas import Formula
from prover.base.limits import Budget

Sides = Sequence[int]  # the processes, 0 and 1, whose behaviour the other one has to match
LEFT, RIGHT, BOTH = (0,), (1,), (0, 1)
Ending = Literal["any", "stuck", "diverges", "refuses"]


class Agreement(NamedTuple):
    """Its certificate has been checked."""

    reason: str  # a sentence on it, with `{}` for how many states there are
    block: Callable[[int], int] | None = None  # each state's class, if it was a partition
    pairs: Callable[[int, int], bool] | None = None  # membership, if it was a set of pairs


class Observation(NamedTuple):
    """A trace that one process has, and what it can be seen to do after it, unlike the other."""

    trace: Sequence[Action]
    state: int  # where the trace leads
    ending: Ending
    refusal: Sequence[Action] = ()


class Difference(NamedTuple):
    """The formula is built on demand, since the verdict must not wait for it."""

    side: int  # the process that satisfies the formula, or has the trace
    formula: Callable[[Budget], Formula]
    observation: Observation | None = None
    remark: str = ""


Finding = Agreement | Difference
