"""Weak bisimilarity, on a graph that is minimal modulo branching bisimilarity.

Saturation is quadratic, and few states of such a graph are weakly bisimilar. So we first tell
most of them apart by sketches of their weak moves, and saturate only those that are left.
"""

import numpy as np

from ccs.large.arrays import Ints, hashed
from ccs.large.attractor import heights
from ccs.large.graph import Graph
from ccs.large.minimisation.branching import Descent
from ccs.large.minimisation.partition import Partition
from ccs.large.minimisation.saturation import weak_moves
from ccs.semantics.lts import SILENT
from prover.base.limits import Budget

_LABEL_GROUPS = 16
_PATIENCE = 4  # rounds in a row that may bring little
_NONE = np.iinfo(np.int64).max


def saturated(graph: Graph, budget: Budget) -> Graph:
    """A graph on the same states whose strong bisimilarity is this one's weak bisimilarity.

    Each state has a loop that names its sketch, and its weak moves if it shares that with another.
    """
    doubtful, block = _sketched(graph, budget)
    states = np.arange(graph.states)
    weak = weak_moves(graph, doubtful, states, budget)
    loops = states, block + graph.unused_label, states
    columns = zip((weak.source, weak.label, weak.target), loops, strict=True)
    return Graph.of(graph.states, *map(np.concatenate, columns))


def _sketched(graph: Graph, budget: Budget) -> tuple[Ints, Ints]:
    """The states that the sketches leave in company, and the block of each state."""
    silent = graph.silent
    descent = Descent(silent.source, silent.target, heights(silent, budget).take(silent.source))
    partition = Partition(graph, budget)
    doubtful = partition.in_company(np.arange(graph.states))
    seed = poor_rounds = 0
    while len(doubtful) and poor_rounds < _PATIENCE:
        budget.report("minimising", partition.count, "classes")
        before, seed = partition.count, seed + 1
        partition.split(doubtful, _sketches(graph, descent, partition.block, seed).take(doubtful))
        doubtful = partition.in_company(doubtful)
        is_poor = 100 * (partition.count - before) <= len(doubtful)
        poor_rounds = poor_rounds + 1 if is_poor else 0
    return doubtful, partition.block


def _sketches(graph: Graph, descent: Descent, block: Ints, seed: int) -> Ints:
    """Of the blocks that a state reaches weakly by each group of labels, the least hash."""
    nearest = hashed(block, seed)
    descent.gather(np.minimum, nearest)
    sketches = nearest
    groups = hashed(np.arange(graph.unused_label), seed) % _LABEL_GROUPS
    groups[SILENT] = -1
    group_of_move = groups.astype(np.int8).take(graph.label)
    for group in set(groups[SILENT + 1 :].tolist()):
        moves = graph.only(group_of_move == group)
        least = np.full(graph.states, _NONE)
        np.minimum.at(least, moves.source, nearest.take(moves.target))
        descent.gather(np.minimum, least)
        sketches = hashed(sketches, least)
    return sketches
