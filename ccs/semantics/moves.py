"""Transition graphs on numbered states, and their weak moves."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Protocol, TypeVar

from ccs.graphs import components, reachable
from ccs.semantics.lts import SILENT
from prover.base.limits import Budget

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

Move = tuple[int, int]  # a label and a target
Pair = tuple[int, int]  # two states
Graph = Sequence[Sequence[Move]]


class Moves(Protocol):
    """The moves of each state: a whole graph, or one that is explored as it is read."""

    def __getitem__(self, state: int, /) -> Sequence[Move]: ...


class Lazy(dict[K, V]):
    """A table that works out each entry when it is first read."""

    def __init__(self, entry: Callable[[K], V]) -> None:
        self._entry = entry

    def __missing__(self, key: K) -> V:
        value = self[key] = self._entry(key)
        return value


def numbered(keys: Iterable[Hashable]) -> list[int]:
    """A number for each key, the same for equal keys, counted in order of first appearance.

    >>> numbered("abac")
    [0, 1, 0, 2]
    """
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def by_label(moves: Iterable[Move]) -> dict[int, list[int]]:
    targets = defaultdict(list)
    for label, target in moves:
        targets[label].append(target)
    return dict(targets)


def labels(moves: Iterable[Move]) -> frozenset[int]:
    return frozenset([label for label, _ in moves])


def derivatives(moves: Moves, state: int) -> Iterator[int]:
    """The state and all that it can become."""
    return reachable([state], lambda source: [target for _, target in moves[source]])


def silent_steps(moves: Moves, state: int) -> list[int]:
    return [target for label, target in moves[state] if label == SILENT]


def silent_closure(moves: Moves, states: Iterable[int], budget: Budget) -> list[int]:
    """All that the states can become by zero or more τ, the nearest first."""
    budget.tick()
    closure = list(dict.fromkeys(states))
    seen = set(closure)
    for state in closure:
        for label, target in moves[state]:
            if label == SILENT and target not in seen:
                seen.add(target)
                closure.append(target)
    return closure


def weak_moves(moves: Moves, state: int, budget: Budget) -> list[Move]:
    """The moves P =a=> P', that is τ* a τ*. The silent label stands for zero or more τ."""
    before = silent_closure(moves, [state], budget)
    steps = by_label(move for source in before for move in moves[source])
    steps.pop(SILENT, None)
    found = [(SILENT, target) for target in before]
    for label, targets in steps.items():
        found += [(label, target) for target in silent_closure(moves, targets, budget)]
    return found


class WeakMoves(Lazy[int, list[Move]]):
    """The weak moves of each state, worked out on demand."""

    def __init__(self, moves: Moves, budget: Budget) -> None:
        super().__init__(lambda state: weak_moves(moves, state, budget))


def saturated(graph: Graph, budget: Budget) -> list[list[Move]]:
    """The graph of weak moves. It can have the square of the size, so reduce first."""
    return [weak_moves(graph, state, budget) for state in range(len(graph))]


def silent_components(graph: Graph) -> Iterator[list[int]]:
    """The sets of states that reach one another by τ, each after those that it leads to."""
    return components(range(len(graph)), lambda state: silent_steps(graph, state))


def is_silent_cycle(moves: Moves, component: Sequence[int]) -> bool:
    return len(component) > 1 or (SILENT, component[0]) in moves[component[0]]


def quotient(graph: Graph, block: Sequence[int], weak: bool) -> list[list[Move]]:
    """One state for each block, with its members' moves. If weak, τ inside a block is left out."""
    merged: list[dict[Move, None]] = [{} for _ in range(max(block) + 1)]
    for source, moves in zip(block, graph, strict=True):
        for label, target in moves:
            if not (weak and label == SILENT and block[target] == source):
                merged[source][label, block[target]] = None
    return [list(moves) for moves in merged]
