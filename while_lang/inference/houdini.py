"""Houdini: assume all linear guesses at once, and weaken them until what is left is inductive."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Protocol

from while_lang.inference.checker import Checker
from while_lang.inference.heads import Head
from while_lang.inference.problem import Fact
from while_lang.logic.obligations import Obligation
from while_lang.semantics.values import State
from while_lang.syntax.terms import Term, conj

_MOST_WORK = 120_000  # facts sent to Z3, over all queries
_WORK_OF_A_TIMEOUT = 50_000


class Family(Protocol):
    """Guesses of one kind, as strong as the states seen so far allow."""

    def facts(self) -> list[Term]: ...

    def admit(self, states: Sequence[State]) -> None:
        """Weaken the facts until they are true in these states too."""


def inductive_facts(
    families: Mapping[Head, Sequence[Family]], known: Sequence[Fact], checker: Checker
) -> list[Fact]:
    """The facts that hold on entry and are kept, given each other and the known invariants."""
    problem, work, settled, position = checker.problem, 0, 0, 0
    clauses, ignored = problem.inductive_clauses, set(known)

    def guessed(head: Head) -> list[Fact]:
        found = dict.fromkeys([(head, term) for one in families[head] for term in one.facts()])
        return [fact for fact in found if fact not in ignored]

    alive = {head: guessed(head) for head in families}
    while settled < len(clauses):
        head, clause = clauses[position % len(clauses)]
        assumed = [*known, *chain(*alive.values())]
        match _objection(clause, assumed, alive[head], checker):
            case None:
                position, settled = position + 1, settled + 1
                continue
            case dict() as model:
                for family in families[head]:
                    family.admit([clause.after_in(model)])
            case undecided:
                ignored.add(undecided)
                work += _WORK_OF_A_TIMEOUT
        work, weaker = work + len(assumed), guessed(head)
        if work > _MOST_WORK or weaker == alive[head]:
            return []
        alive[head], settled = weaker, 0
    return list(chain(*alive.values()))


def _objection(
    clause: Obligation, assumed: Sequence[Fact], claimed: Sequence[Fact], checker: Checker
) -> State | Fact | None:
    """A model that breaks some claim, or a claim that is too hard for Z3 even on its own."""
    goal = conj(*[checker.problem.at(term, clause.goal) for _, term in claimed])
    model = checker.breach(clause, assumed, goal) if claimed else False
    if model is not True:
        return None if model is False else model
    if len(claimed) == 1:
        return claimed[0]
    middle = len(claimed) // 2
    first = _objection(clause, assumed, claimed[:middle], checker)
    return _objection(clause, assumed, claimed[middle:], checker) if first is None else first
