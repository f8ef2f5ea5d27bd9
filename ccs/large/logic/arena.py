"""The game of ccs.logic.deciding.game for all states at once."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ccs.large.arrays import Flags, Ints, sorted_rows
from ccs.large.graph import Graph
from ccs.logic.deciding.equations import Equations
from ccs.syntax.actions import Action


class Options(NamedTuple):
    """Moves from one equation to another: from each state in `starts` to that in `ends`."""

    node: int
    child: int
    starts: Ints
    ends: Ints

    def only(self, kept: Flags) -> "Options":
        return self._replace(starts=self.starts.compress(kept), ends=self.ends.compress(kept))


class Claim(NamedTuple):
    """Where a player says that they win, and where they move then, by equation and state."""

    player: int
    wins: Flags
    child: Ints
    end: Ints

    def choose(self, options: Options) -> None:
        """Take the first of these options in each state: it is written last."""
        self.child[options.node][options.starts] = options.child
        self.end[options.node][options.starts[::-1]] = options.ends[::-1]


class Arena(NamedTuple):
    """The states from `expanded` on are unexplored: whoever must be shown to win is stuck there."""

    equations: Equations
    graph: Graph
    actions: Sequence[Action]
    expanded: int

    def turns(self, node: int, player: int) -> Flags:
        """Whether the player chooses at an equation, in each state."""
        equation = self.equations.nodes[node]
        turn = np.full(self.graph.states, equation.chooser == player)
        if equation.actions is not None:
            turn[self.expanded :] = True
        return turn

    def options(self, node: int) -> Iterator[Options]:
        equation, graph = self.equations.nodes[node], self.graph
        if equation.actions is None:
            states = np.arange(graph.states, dtype=np.int32)
            yield from (Options(node, child, states, states) for child in equation.children)
        else:
            allowed = np.array([action in equation.actions for action in self.actions])
            moves = graph if allowed.all() else graph.only(allowed.take(graph.label))
            yield Options(node, equation.children[0], moves.source, moves.target)

    def backwards(self, block: Sequence[int], options: Iterable[Options]) -> Graph:
        """The options that stay in a block, turned round. Its i-th equation has the i-th states."""
        first = {node: index * self.graph.states for index, node in enumerate(block)}
        inside = [some for some in options if some.child in first]
        later, earlier = sorted_rows(
            np.concatenate([some.ends + first[some.child] for some in inside]),
            np.concatenate([some.starts + first[some.node] for some in inside]),
        )
        return Graph(len(block) * self.graph.states, later, np.zeros(len(later), np.int32), earlier)

    def priorities(self, block: Sequence[int]) -> Ints:
        priorities = [self.equations.nodes[node].priority for node in block]
        return np.array(priorities, np.int16).repeat(self.graph.states)
