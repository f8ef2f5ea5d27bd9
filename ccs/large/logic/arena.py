"""The game of ccs.logic.game for all states at once. Position (e, s) is number e × states + s."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ccs.large.arrays import Flags, Ints
from ccs.large.graph import Graph
from ccs.logic.equations import Equations
from ccs.syntax.actions import Action


class Arena(NamedTuple):
    """The states from `expanded` on are unexplored: whoever must be shown to win is stuck there."""

    equations: Equations
    graph: Graph
    actions: Sequence[Action]
    expanded: int

    def positions(self, node: int) -> slice:
        return slice(node * self.graph.states, (node + 1) * self.graph.states)

    def choosers(self, node: int, player: int) -> Flags:
        """Whether it is the player's turn at an equation, in each state."""
        equation = self.equations.nodes[node]
        turn = np.full(self.graph.states, equation.chooser == player)
        if equation.actions is not None:
            turn[self.expanded :] = True
        return turn

    def options(self, node: int) -> tuple[Ints, Ints]:
        """Every move from an equation: the state where it starts, and the position it leads to."""
        equation, graph = self.equations.nodes[node], self.graph
        firsts = np.array(equation.children, np.int64) * graph.states
        if equation.actions is None:
            states = np.arange(graph.states)
            return states.repeat(len(firsts)), (states[:, np.newaxis] + firsts).ravel()
        allowed = np.array([action in equation.actions for action in self.actions])
        moves = graph if allowed.all() else graph.only(allowed.take(graph.label))
        return moves.source, moves.target + firsts[0]

    def inside(self, block: Sequence[int], sources: Sequence[Ints], ends: Sequence[Ints]) -> Graph:
        """Those of the given moves of a block's equations that stay in it, renumbered within it."""
        states = self.graph.states
        place = np.full(len(self.equations.nodes), -1)
        place[list(block)] = np.arange(len(block))
        shift = (place - np.arange(len(place))) * states
        source, target = [], []
        for index, (starts, positions) in enumerate(zip(sources, ends, strict=True)):
            nodes = positions // states
            stays = place.take(nodes) >= 0
            source.append((starts + index * states).compress(stays).astype(np.int32))
            target.append((positions + shift.take(nodes)).compress(stays).astype(np.int32))
        labels = np.zeros(sum(map(len, source)), np.int32)
        return Graph(len(block) * states, np.concatenate(source), labels, np.concatenate(target))

    def priorities(self, block: Sequence[int]) -> Ints:
        priorities = [self.equations.nodes[node].priority for node in block]
        return np.array(priorities, np.int16).repeat(self.graph.states)


class Claim(NamedTuple):
    """Where a player says that they win, and the position that they choose at each of their own."""

    player: int
    wins: Flags
    choice: Ints
