"""The checks that every answer must pass. They are the definitions, and do no searching.

Each says whether some evidence is right, or where it is wrong.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain, starmap
from typing import NamedTuple

from ccs.graphs import reachable
from ccs.semantics.lts import SILENT
from ccs.semantics.moves import (
    Graph,
    Lazy,
    Moves,
    Pair,
    labels,
    quotient,
    silent_closure,
    silent_components,
    silent_steps,
)
from prover.base.errors import BadEvidence
from prover.base.limits import Budget


def confirm(is_right: bool, evidence: str) -> None:
    if not is_right:
        raise BadEvidence(f"{evidence} is wrong")


class Unanswered(NamedTuple):
    pair: Pair
    side: int  # 0 if the left state made the move
    label: int
    target: int


def first_unanswered(
    pairs: Collection[Pair],
    moves: Moves,
    answers: Moves,
    both_ways: bool,
    budget: Budget,
    related: Callable[[int, int], bool] | None = None,
) -> Unanswered | None:
    """A move that breaks the transfer condition, or None if the pairs are a (bi)simulation.

        P R Q and P -a-> P'   imply   Q -a-> Q' and P' R Q', for some Q'

    Q's move is one of `answers`, so that it can be a weak one.
    """
    listed = set(pairs)
    is_related = related or (lambda left, right: (left, right) in listed)
    replies: Lazy[int, dict[int, set[int]]] = Lazy(lambda state: _grouped(answers[state]))
    partners = _grouped(pairs), _grouped(pair[::-1] for pair in pairs)
    for pair in pairs:
        budget.tick()
        for side in (0, 1) if both_ways else (0,):
            for label, target in moves[pair[side]]:
                ends = replies[pair[1 - side]][label]
                likeliest_first = chain(ends & partners[side][target], ends)
                reached = ((end, target) if side else (target, end) for end in likeliest_first)
                if not any(starmap(is_related, reached)):
                    return Unanswered(pair, side, label, target)
    return None


def _grouped(pairs: Iterable[tuple[int, int]]) -> dict[int, set[int]]:
    seconds = defaultdict(set)
    for first, second in pairs:
        seconds[first].add(second)
    return seconds


def are_equally_ready(pairs: Iterable[Pair], moves: Moves) -> bool:
    """Whether related states can start with the same actions, as in a ready simulation."""
    return all(labels(moves[left]) == labels(moves[right]) for left, right in pairs)


def is_bisimulation(graph: Graph, block: Sequence[int]) -> bool:
    """Whether states of one block reach, by each label, the same blocks."""
    reached: dict[int, set[tuple[int, int]]] = {}
    for state, moves in enumerate(graph):
        own = {(label, block[target]) for label, target in moves}
        if reached.setdefault(block[state], own) != own:
            return False
    return True


def is_branching_bisimulation(graph: Graph, block: Sequence[int]) -> bool:
    """Whether each state can, after τ steps inside its block, make each move of its block.

    Such steps always lead to a component that they cannot leave, so it is enough that those can.
    """
    required = quotient(graph, block, weak=True)
    inert = [
        [(SILENT, target) for target in silent_steps(graph, state) if block[target] == number]
        for state, number in enumerate(block)
    ]
    for component in map(set, silent_components(inert)):
        if all(target in component for state in component for _, target in inert[state]):
            own = {(label, block[target]) for state in component for label, target in graph[state]}
            if not own.issuperset(required[block[min(component)]]):
                return False
    return True


def first_taus_match(
    moves: Moves, roots: Pair, block: Callable[[int], int], budget: Budget
) -> bool:
    """What observational congruence adds: a first τ is answered by at least one τ."""
    for mover, other in (roots, roots[::-1]):
        answers = set(map(block, silent_closure(moves, silent_steps(moves, other), budget)))
        if not answers.issuperset(map(block, silent_steps(moves, mover))):
            return False
    return True


def after_trace(
    moves: Moves, state: int, trace: Sequence[int], weak: bool, budget: Budget
) -> Iterator[int]:
    """The states that a trace can lead to. If it is weak, any number of τ may come in between."""

    def steps(position: tuple[int, int]) -> Iterator[tuple[int, int]]:
        budget.tick()
        done, source = position
        for label, target in moves[source]:
            if weak and label == SILENT:
                yield done, target
            elif done < len(trace) and label == trace[done]:
                yield done + 1, target

    return (end for done, end in reachable([(0, state)], steps) if done == len(trace))


States = frozenset[int]
Position = tuple[int, States]  # an end of a trace in one process, and all its ends in the other


def is_trace_invariant(
    starts: Iterable[Position],
    positions: Collection[Position],
    moves: Moves,
    after: Callable[[States, int], States],
    is_matched: Callable[[int, States], bool],
    smaller: Callable[[int, States], States | None],
) -> bool:
    """Whether the positions cover the starts and each other's moves, and all of them match.

    A state is covered by a set that holds it, or that includes a set listed with it, since more
    states can only match more. `smaller` is a hint where to look, and not trusted.
    """

    def is_covered(state: int, others: States) -> bool:
        if state in others:
            return True
        part = smaller(state, others) or frozenset()
        return (state, part) in positions and (part is others or part <= others)

    return all(is_covered(*start) for start in starts) and all(
        is_matched(state, others)
        and all(is_covered(target, after(others, label)) for label, target in moves[state])
        for state, others in positions
    )
