"""Deciding relations from as little of the LTS as will do.

A small system is explored whole. Of any other, ever larger parts are searched, which finds what
is near the start; a network of finite components goes to `ccs.large` after the first two of them.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ccs.equivalences.deciding.arena import Arena, PartialArena, Unexplored
from ccs.equivalences.deciding.findings import Agreement, Finding, Sides
from ccs.equivalences.explaining.evidence import Distinction, confirmed
from ccs.equivalences.partitions.classes import (
    QUOTIENTS,
    keeping_divergence,
    modulo_branching,
    modulo_strong,
)
from ccs.equivalences.relations import Relation
from ccs.large import shortcuts
from ccs.semantics.exploration import Exploration, small_size
from ccs.semantics.lts import Lts
from ccs.semantics.moves import Lazy
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Term
from prover.base.errors import LimitReached
from prover.base.limits import Budget, TimeIsUp

_GROWTH = 4
_READS_PER_STATE = 30  # what a search may spend beside the states that have been explored
_LAST_ALLOWANCE = 1_000_000  # for one more look near the start, when the whole is out of reach

_Stage = Callable[[Relation], Arena]  # it raises Unexplored if it has nothing to offer


class Question(NamedTuple):
    relation: Relation
    sides: Sides


class Answer(NamedTuple):
    question: Question
    finding: Finding
    arena: Arena  # where it was found
    whole: Arena  # the same, or what it was reduced from, which still shows divergence
    distinction: Distinction | None = None  # of a difference


class Decider:
    def __init__(self, rules: Rules, budget: Budget, left: Term, right: Term) -> None:
        self._exploration = Exploration(rules, budget, left, right)
        self._terms = left, right
        self._budget = budget
        self._networks = Lazy(self._reduced_network)
        self._limit: LimitReached | None = None

    def answers(self, questions: Sequence[Question]) -> Iterator[Answer]:
        """The answers in the order in which they are found. LimitReached if some are not."""
        waiting, obstacle = list(questions), Unexplored()
        try:
            for stage in self._stages():
                for question in list(waiting):
                    try:
                        yield _answer(self._exploration.rules, question, stage(question.relation))
                        waiting.remove(question)
                    except Unexplored as unexplored:
                        obstacle = unexplored
                if not waiting:
                    return
        except TimeIsUp as late:
            if self._exploration.lts.complete:
                raise
            raise self._exploration.watch.stopped(late.message, late.advice) from None
        raise obstacle

    def _stages(self) -> Iterator[_Stage]:
        small = small_size(self._exploration.rules, *self._terms)
        for attempt in count():
            size = small * _GROWTH**attempt // _GROWTH
            if self._grow(size):
                break
            yield self._part(_READS_PER_STATE * size)
            if size == small or (size < small and self._limit):
                yield self._network
            if self._limit:
                yield self._part(_LAST_ALLOWANCE)
                self._budget.progress = None  # the last look's says nothing about the limit
                raise self._limit
        whole = Arena(self._exploration.lts, self._budget)
        yield lambda _: whole

    def _grow(self, size: int) -> bool:
        try:
            return self._exploration.grow(size)
        except LimitReached as limit:
            if not self._budget.remaining:
                raise
            self._limit = limit
            return False

    def _part(self, allowance: int) -> _Stage:
        return lambda _: PartialArena(self._exploration, allowance)

    def _network(self, relation: Relation) -> Arena:
        if (lts := self._networks[relation.weak, relation.rooted]) is None:
            raise Unexplored
        if not relation.weak:
            return Arena(lts, self._budget, [modulo_strong])
        # To a search that ignores divergence, what is left to reduce is not worth a second pass.
        searched = [modulo_branching] if relation.preorder else []
        return Arena(lts, self._budget, [keeping_divergence, *searched])

    def _reduced_network(self, kind: tuple[bool, bool]) -> Lts | None:
        rules, (weak, rooted) = self._exploration.rules, kind
        try:
            return shortcuts.reduced(rules, self._budget, *self._terms, weak=weak, rooted=rooted)
        except TimeIsUp:
            raise
        except LimitReached as limit:
            self._limit = self._limit or limit
            return None


def _answer(rules: Rules, question: Question, whole: Arena) -> Answer:
    arena = _smallest(whole, question.relation)
    left, right = arena.roots
    if left == right or (arena.is_reduced and set(arena.moves[left]) == set(arena.moves[right])):
        same = (
            "They are one and the same system, of {}."
            if arena.is_reduced
            else "They are the same process."
        )
        return Answer(question, Agreement(same), arena, whole)
    relation, sides = question
    if isinstance(finding := relation.decide(arena, sides), Agreement):
        return Answer(question, finding, arena, whole)
    difference, distinction = confirmed(rules, arena, finding, sides, relation.weak)
    return Answer(question, difference, arena, whole, distinction)


def _smallest(arena: Arena, relation: Relation) -> Arena:
    """A large LTS minimised on arrays, if the relation is one that has a quotient."""
    if not arena.complete or relation.name not in QUOTIENTS:
        return arena
    for name in dict.fromkeys(["branching" if relation.weak else "strong", relation.name]):
        needed = arena.roots[0] != arena.roots[1] and QUOTIENTS[name] not in arena.reduced_by
        if needed and (lts := shortcuts.minimal(arena.lts, name, arena.budget)):
            arena = Arena(lts, arena.budget, [*arena.reduced_by, QUOTIENTS[name]])
    return arena
