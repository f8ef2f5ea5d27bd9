"""Obligations: the implications that a triple comes down to.

They speak of versions of the variables. `x` is the value at the start, and each assignment makes
a new one, such as `x@3`. That keeps them linear in the size of the program.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from while_lang.logic.definedness import defined
from while_lang.semantics.values import State, zero_state
from while_lang.syntax.programs import Program
from while_lang.syntax.terms import TRUE, Term, Var, conj, implies

Versions = Mapping[Var, Var]


class Kind(Enum):
    ENTRY = auto()  # the invariant holds when the loop is reached
    KEPT = auto()  # the body keeps it
    POST = auto()
    BOUNDED = auto()  # the variant is not negative when a pass starts
    FALLS = auto()
    SAFE = auto()  # there is no fault
    ASSERT = auto()
    STEP = auto()  # an assertion of an outline holds


class Known:
    """What is known at a point of the program: one fact, and what was known before it."""

    __slots__ = ("before", "depth", "fact", "is_definition")

    def __init__(self, before: Known | None, fact: Term, is_definition: bool = False) -> None:
        self.before = before
        self.fact = fact
        self.is_definition = is_definition  # it only gives a value to a new version
        self.depth: int = before.depth + 1 if before else 0

    def since(self, earlier: Known | None = None) -> list[Known]:
        """The links after an earlier one, oldest first."""
        links: list[Known] = []
        link: Known | None = self
        while link is not None and link is not earlier:
            links.append(link)
            link = link.before
        return links[::-1]

    def shared_with(self, other: Known) -> Known:
        one = self
        while one is not other:
            deeper, other = (one, other) if one.depth >= other.depth else (other, one)
            one = deeper.before or other
        return one


class Stretch(NamedTuple):
    """Where the reasoning starts from: the precondition, a loop's invariant, or an assertion."""

    source: Program | None
    versions: Versions
    depth: int  # of what was known before it
    in_pass: bool  # the source is a loop, and we are inside it and not after it


class Obligation:
    """`claim` must hold at a command, or at the end if `at` is None."""

    def __init__(
        self,
        kind: Kind,
        at: Program | None,
        claim: Term,
        goal: Term,
        known: Known,
        stretch: Stretch,
        versions: Versions,
    ) -> None:
        self.kind = kind
        self.at = at
        self.claim = claim  # in the user's variables
        self.goal = goal  # in versions
        self.known = known
        self.stretch = stretch
        self.versions = versions

    @property
    def source(self) -> Program | None:
        return self.stretch.source

    @cached_property
    def hypothesis(self) -> Term:
        return conj(*[link.fact for link in self.known.since()])

    @cached_property
    def formula(self) -> Term:
        return implies(self.hypothesis, self.goal)

    def state_in(self, model: State) -> State:
        """The user's variables where the stretch starts, in a model of the versions."""
        return _read(self.stretch.versions, model)

    def after_in(self, model: State) -> State:
        """The user's variables where the claim is made."""
        return _read(self.versions, model)


def _read(versions: Versions, model: State) -> State:
    defaults = zero_state(versions)
    return {
        variable.name: model.get(version.name, defaults[variable.name])
        for variable, version in versions.items()
    }


def all_of(obligations: Sequence[Obligation]) -> Term:
    """The conjunction of the obligations, in which each fact that they share is written once."""
    goals: dict[Known, list[Term]] = defaultdict(list)
    later: dict[Known | None, list[Known]] = defaultdict(list)
    seen: set[Known] = set()
    for obligation in obligations:
        goals[obligation.known].append(obligation.goal)
        link: Known | None = obligation.known
        while link is not None and link not in seen:
            seen.add(link)
            later[link.before].append(link)
            link = link.before

    def from_here(link: Known, is_shared: bool = False) -> Term:
        facts: list[Term] = []
        while True:
            # Z3 substitutes definitions only if they stand in front, where they do no harm.
            in_front = is_shared and link.is_definition and defined(link.fact) == TRUE
            (definitions if in_front else facts).append(link.fact)
            if link in goals or len(later[link]) != 1:
                break
            link = later[link][0]
        rest = [from_here(one, is_shared and len(later[link]) == 1) for one in later[link]]
        return implies(conj(*facts), conj(*goals.get(link, ()), *rest))

    definitions: list[Term] = []
    whole = conj(*[from_here(root, len(later[None]) == 1) for root in later[None]])
    return implies(conj(*definitions), whole)
