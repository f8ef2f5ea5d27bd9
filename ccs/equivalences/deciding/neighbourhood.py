"""Bisimilarity near the start: k rounds of refinement need only the states within k moves.

So a shallow difference is found, at its least depth, in a system that is huge or infinite.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Generic, TypeVar

from ccs.equivalences.certificates import confirm, is_bisimulation
from ccs.equivalences.deciding.arena import Unexplored
from ccs.equivalences.explaining.distinguishing import Attack, Strategy
from ccs.equivalences.partitions.strong import Refinement, Rounds
from ccs.large import shortcuts
from ccs.semantics.moves import Graph, Move, Pair, by_label
from prover.base.limits import Budget

Node = TypeVar("Node", bound=Hashable)

_ROOTS = 0, 1
_GROWTH = 4  # of the graph between two refinements, so that together they cost little over the last


class Neighbourhood(Generic[Node]):
    """Two different nodes, and as much around them as it takes to say if they are bisimilar."""

    def __init__(
        self,
        moves: Callable[[Node], Iterable[tuple[int, Node]]],
        roots: tuple[Node, Node],
        budget: Budget,
    ) -> None:
        self._moves = moves
        self._budget = budget
        self._nodes = list(roots)
        self._numbers = {node: number for number, node in enumerate(roots)}
        self._graph: list[list[Move]] = [[], []]
        self._explored = self._transitions = self._radius = 0
        self.are_apart = self._search()

    def block(self, node: Node) -> int:
        """A node's class, if the roots are bisimilar: then all that they reach is known."""
        return self._refinement.block[self._numbers[node]]

    def strategy(self) -> Strategy:
        """How to tell the roots apart in the fewest moves."""
        confirm(self.are_apart, "a partition")
        return Strategy(self._graph, _ROOTS, partial(_attack, self._graph, self._refinement))

    def _search(self) -> bool:
        due = 0
        while self._explored < len(self._nodes):
            if self._transitions > due:
                due = _GROWTH * self._transitions
                if self._differ_within(self._radius):
                    return True
            try:
                self._widen()
            except Unexplored:
                if self._differ_within(self._radius):
                    return True
                raise
        if self._differ_within(len(self._nodes)):
            return True
        confirm(is_bisimulation(self._graph, self._refinement.block), "a bisimulation")
        return False

    def _widen(self) -> None:
        for node in self._nodes[self._explored :]:
            self._budget.tick()
            moves = [(label, self._number(target)) for label, target in self._moves(node)]
            self._graph[self._explored] = moves
            self._explored += 1
            self._transitions += len(moves)
        self._radius += 1

    def _number(self, node: Node) -> int:
        number = self._numbers.setdefault(node, len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append(node)
            self._graph.append([])
        return number

    def _differ_within(self, rounds: int) -> bool:
        """A later round would only see that the states at the edge have not been explored."""
        on_arrays = shortcuts.rounds(self._graph, _ROOTS, self._budget)
        self._refinement = on_arrays or Refinement(self._graph, self._budget, until=_ROOTS)
        level = self._refinement.level(*_ROOTS)
        return level is not None and level <= rounds


def strategy_on_arrays(graph: Graph, roots: Pair, budget: Budget) -> Strategy | None:
    """The same for a whole graph, which need not be listed; None unless it is a large one."""
    rounds = shortcuts.rounds(graph, roots, budget)
    if rounds is None or rounds.level(*roots) is None:
        return None
    return Strategy(graph, roots, partial(_attack, graph, rounds))


def _attack(graph: Graph, refinement: Rounds, pair: Pair) -> Attack:
    """Of the moves that separated the pair, one with the fewest different answers."""
    earlier = (refinement.level(*pair) or 0) - 1
    reached = [
        {
            label: {refinement.block_at(target, earlier): target for target in targets[::-1]}
            for label, targets in by_label(graph[state]).items()
        }
        for state in pair
    ]
    winning = [
        (side, label, target, answers)
        for side in (0, 1)
        for label, targets in reached[side].items()
        for block, target in targets.items()
        if block not in (answers := reached[1 - side].get(label, {}))
    ]
    side, label, target, answers = min(winning, key=lambda move: len(move[3]))
    # The formula against the most similar answer is the likeliest to do for the others too.
    hardest = sorted(answers.values(), key=lambda state: -(refinement.level(target, state) or 0))
    return Attack(side, label, target, hardest)
