"""Houdini: assume all linear guesses at once, and weaken them until what is left is inductive."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from while_lang.inference.checker import Checker
from while_lang.inference.heads import Head
from while_lang.inference.problem import Fact
from while_lang.semantics.values import State
from while_lang.syntax.terms import Term, conj

_MOST_WORK = 120_000  # facts sent to Z3, over all queries


class Family(Protocol):
    """Guesses of one kind, as strong as the states seen so far allow."""

    def facts(self) -> list[Term]: ...

    def admit(self, states: Sequence[State]) -> None:
        """Weaken the facts until they are true in these states too."""


def inductive_facts(
    families: Mapping[Head, Sequence[Family]], known: Sequence[Fact], checker: Checker
) -> list[Fact]:
    """The facts that hold on entry and are kept, given each other and the known invariants."""
    problem, work, settled = checker.problem, 0, 0
    clauses, old = problem.inductive_clauses, set(known)

    def guessed(head: Head) -> list[Term]:
        found = dict.fromkeys([fact for family in families[head] for fact in family.facts()])
        return [fact for fact in found if (head, fact) not in old]

    alive = {head: guessed(head) for head in families}
    position = 0
    while settled < len(clauses):
        head, clause = clauses[position % len(clauses)]
        facts = [(owner, fact) for owner in alive for fact in alive[owner]]
        goal = conj(*[problem.at(fact, clause.goal) for fact in alive[head]])
        model = checker.breach(clause, [*known, *facts], goal) if alive[head] else False
        if model is False:
            position, settled = position + 1, settled + 1
            continue
        work += len(known) + len(facts)
        if model is True or work > _MOST_WORK:
            return []
        for family in families[head]:
            family.admit([clause.after_in(model)])
        weaker = guessed(head)
        if weaker == alive[head]:
            return []
        alive[head], settled = weaker, 0
    return [(head, fact) for head in alive for fact in alive[head]]
