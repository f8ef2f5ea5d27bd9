"""Weak bisimilarity, on a graph that is minimal modulo branching bisimilarity.

Saturation is quadratic, and few states of such a graph are weakly bisimilar. So we first tell
most of them apart by sketches of their weak moves, and saturate only those that are left.
"""

import numpy as np
from numpy.typing import NDArray

from ccs.large.arrays import Ints, hashed
from ccs.large.attractor import heights
from ccs.large.graph import Graph
from ccs.large.minimisation.descent import Descent
from ccs.large.minimisation.partition import Partition
from ccs.large.minimisation.saturation import weak_moves
from ccs.semantics.lts import SILENT
from prover.base.limits import Budget

_LABEL_GROUPS = 16
_PATIENCE = 4  # rounds in a row that may bring little
_COST_OF_SATURATING = 4  # for each weak move, in units of one transition in one round of sketches
_NONE = np.iinfo(np.int64).max


def saturated(graph: Graph, budget: Budget) -> Graph:
    """A graph on the same states whose strong bisimilarity is this one's weak bisimilarity.

    Each state has a loop that names its sketch, and its weak moves if it shares that with another.
    """
    doubtful, block = _Sketcher(graph, budget).run()
    states = np.arange(graph.states)
    weak = weak_moves(graph, doubtful, states, budget)
    loops = states, block + graph.unused_label, states
    columns = zip((weak.source, weak.label, weak.target), loops, strict=True)
    return Graph.of(graph.states, *map(np.concatenate, columns))


class _Sketcher:
    def __init__(self, graph: Graph, budget: Budget) -> None:
        self.graph = graph
        self.budget = budget
        silent, visible = graph.silent, graph.only(graph.label != SILENT)
        self.height = heights(silent, budget)
        self.descent = Descent(silent.source, silent.target, self.height.take(silent.source))
        group = (visible.label % _LABEL_GROUPS).astype(np.int8)
        self.groups = [visible.only(group == one) for one in np.flatnonzero(np.bincount(group))]

    def run(self) -> tuple[Ints, Ints]:
        """The states that the sketches leave in company, and the block of each state."""
        graph, paths, weights = self.graph, self._paths(), self._by_height()
        partition = Partition(graph, self.budget)
        doubtful = partition.in_company(np.arange(graph.states))
        rounds = poor_rounds = 0
        while len(doubtful) and poor_rounds < _PATIENCE:
            if _COST_OF_SATURATING * paths.take(doubtful).sum() < rounds * graph.transitions:
                break
            self.budget.report("minimising", partition.count, "classes")
            before, rounds = partition.count, rounds + 1
            sketches = self._sketches(weights, hashed(partition.block, rounds) >> 2)
            partition.split(doubtful, sketches.take(doubtful))
            doubtful = partition.in_company(doubtful)
            weights = hashed(np.arange(len(weights)), -rounds) >> 2
            is_poor = 100 * (partition.count - before) <= len(doubtful)
            poor_rounds = poor_rounds + 1 if is_poor else 0
        return doubtful, partition.block

    def _paths(self) -> NDArray[np.float64]:
        """How many paths from each state are weak moves, which is at least how many it has."""
        silent, visible = np.ones(self.graph.states), np.zeros(self.graph.states)
        with np.errstate(over="ignore"):
            self.descent.gather(np.add, silent)
            for moves in self.groups:
                np.add.at(visible, moves.source, silent.take(moves.target))
            self.descent.gather(np.add, visible)
            return np.minimum(silent + visible, float(_NONE))

    def _by_height(self) -> Ints:
        """Weights that favour the labels that silent moves lose first, to part a silent chain."""
        lowest = np.full(self.graph.unused_label, self.graph.states, np.int32)
        np.minimum.at(lowest, self.graph.label, self.height.take(self.graph.source))
        return -lowest

    def _sketches(self, of_label: Ints, of_state: Ints) -> Ints:
        """For each group of labels, the least weight of a state's weak moves, hashed together.

        A move weighs as much as its label and its target, so the least is found a step at a time.
        Any weights will do that are the same throughout a block.
        """
        self.descent.gather(np.minimum, of_state)
        sketches = of_state
        for moves in self.groups:
            least = np.full(self.graph.states, _NONE)
            weights = of_label.take(moves.label) + of_state.take(moves.target)
            np.minimum.at(least, moves.source, weights)
            self.descent.gather(np.minimum, least)
            sketches = hashed(sketches, least)
        return sketches
