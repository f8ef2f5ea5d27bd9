"""What a proof system gives the goal stack: rules that turn a goal into premises."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from prover.base.blocks import Block
from prover.base.commands import Call
from prover.base.results import Result

Goal = TypeVar("Goal")
Theorem = TypeVar("Theorem")


class WrongStep(Exception):
    """A step that reads well but does not apply to the goal."""

    def __init__(self, message: str, *details: Block, **evidence: object) -> None:
        super().__init__(message)
        self.message = message
        self.details = details
        self.evidence = evidence


class Refinement(NamedTuple, Generic[Goal, Theorem]):
    """One rule read backwards: what is left to prove, and how the kernel then concludes."""

    rule: str
    premises: Sequence[Goal]
    justify: Callable[[Sequence[Theorem]], Theorem]
    side_conditions: Sequence[str] = ()  # already checked; drawn above the line


class Calculus(ABC, Generic[Goal, Theorem]):
    """The goal stack is not trusted. At `qed` the kernel rebuilds the theorem from the leaves."""

    @abstractmethod
    def rules(self) -> Mapping[str, str]:
        """Each rule's name, with a line on how it is written and what it does."""

    @abstractmethod
    def show(self, goal: Goal) -> str:
        """The goal in the user's notation. It may take several lines."""

    def context(self, goal: Goal) -> Sequence[Block]:
        """What else helps with the first open goal, such as the moves to choose from."""
        return ()

    @abstractmethod
    def apply(self, goal: Goal, call: Call) -> Refinement[Goal, Theorem]:
        """Use the rule that `call.argument` names, or raise WrongStep."""

    @abstractmethod
    def hint(self, goal: Goal, call: Call) -> Result:
        """What to try next, and why."""

    @abstractmethod
    def solve(self, goal: Goal, call: Call) -> Iterable[str]:
        """The steps that close the goal, each as it is typed after `rule`; or raise WrongStep.

        The step `auto` stands for a derivation that is too large to write out.
        """

    @abstractmethod
    def conclude(self, claim: Goal, theorem: Theorem, call: Call) -> Result:
        """`holds`, once the theorem is seen to be the claim; BadEvidence if it is not."""
