"""What `wp` and `sp` share: they write an assertion between any two commands, and keep it short."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from prover.base.errors import LimitReached
from while_lang.algebra.simplifier import simplified
from while_lang.solver.validity import Solver
from while_lang.syntax.programs import Claim, Loop, Program
from while_lang.syntax.substitution import fresh
from while_lang.syntax.terms import Binder, Term, Var, op, size, subterms

LONG = 120  # symbols: an assertion that is longer is simplified before the next step
VERY_LONG = 300  # one that is longer still is written with names for its repeated parts
_TOO_LONG = 5_000
_MOST_WRITTEN = 400_000  # in all assertions together

# Commands with assertions between them. The first and the last item are assertions.
Outline = list[Program]


class TooLong(LimitReached):
    def __init__(self) -> None:
        super().__init__(
            "the assertions between the commands grow too long to write out",
            "Take a shorter piece of the program. Checking a triple has no such limit.",
        )


class Unfolding(NamedTuple):
    """A loop's assertion for at most 0, 1, 2, ... passes."""

    loop: Loop
    assertions: list[Term]
    is_complete: bool  # further passes would add nothing


class Transformer:
    """A loop with no invariant is unfolded `passes` times; if that is None, it has `true`."""

    def __init__(self, solver: Solver, passes: int | None = None, patience: int = LONG) -> None:
        self.solver = solver
        self.passes = passes
        self.unfoldings: list[Unfolding] = []  # of the loops that are in no other unfolded loop
        self.is_complete = True  # no unfolding has left out a run
        self._patience = self._longest = patience
        self._written = 0

    def simplify(self, assertion: Term) -> Term:
        return simplified(assertion, self.solver)

    def shortened(self, assertion: Term) -> Term:
        """The assertion, simplified if it has grown long since the last time."""
        self.solver.budget.tick()
        length = size(assertion)
        self._written += length
        if length > _TOO_LONG or self._written > _MOST_WRITTEN:
            raise TooLong
        if length <= self._longest:
            return assertion
        shorter = self.simplify(assertion)
        self._longest = max(self._patience, 2 * size(shorter) if size(shorter) > LONG / 2 else 0)
        return shorter

    def is_unfolded(self, loop: Loop) -> bool:
        return self.passes is not None and not loop.invariants

    def iterate(self, first: Term, following: Callable[[Term], Term]) -> tuple[list[Term], bool]:
        """The assertions for 0, 1, 2, ... passes, and whether they have stopped changing."""
        chain, outer = [self.simplify(first)], len(self.unfoldings)
        while True:
            further = self.simplify(self.shortened(following(chain[-1])))
            del self.unfoldings[outer:]
            is_complete = self.solver.proves(op("<==>", further, chain[-1]))
            if is_complete or len(chain) > (self.passes or 0):
                self.is_complete &= is_complete
                return chain, is_complete
            chain.append(further)


def assertion_of(item: Program) -> Term:
    if not isinstance(item, Claim):
        raise TypeError("an outline starts and ends with an assertion")
    return item.assertion


def without_repeats(items: Iterable[Program]) -> Outline:
    """The items, without any assertion that only repeats the one before."""
    kept: Outline = []
    for item in items:
        if not (isinstance(item, Claim) and kept and item == kept[-1]):
            kept.append(item)
    return kept


def new_names(variables: Iterable[Var], *around: Term) -> list[Var]:
    """A number variable for each of these, whose name the terms use neither free nor bound."""
    named = [part.var if isinstance(part, Binder) else part for part in subterms(*around)]
    taken = {part.name for part in named if isinstance(part, Var)}
    found = []
    for variable in variables:
        stem = variable.name.rstrip("0123456789") or variable.name
        found.append(fresh(Var(stem), taken | {stem, variable.name}))
        taken.add(found[-1].name)
    return found


def quantified(kind: str, variables: Iterable[Var], body: Term) -> Term:
    for variable in reversed(list(variables)):
        body = Binder(kind, variable, None, body)
    return body
