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
    silent, height = graph.silent, heights(graph.silent, budget)
    descent = Descent(silent.source, silent.target, height.take(silent.source))
    partition = Partition(graph, budget)
    doubtful = partition.in_company(np.arange(graph.states))
    weights = _by_height(graph, height)
    seed = poor_rounds = 0
    while len(doubtful) and poor_rounds < _PATIENCE:
        budget.report("minimising", partition.count, "classes")
        before, seed = partition.count, seed + 1
        sketches = _sketches(graph, descent, weights, hashed(partition.block, seed) >> 2)
        partition.split(doubtful, sketches.take(doubtful))
        doubtful = partition.in_company(doubtful)
        weights = hashed(np.arange(graph.unused_label), -seed) >> 2
        is_poor = 100 * (partition.count - before) <= len(doubtful)
        poor_rounds = poor_rounds + 1 if is_poor else 0
    return doubtful, partition.block


def _by_height(graph: Graph, height: Ints) -> Ints:
    """Weights that favour the labels that silent moves lose first, to part a whole silent chain."""
    lowest = np.full(graph.unused_label, graph.states, np.int32)
    np.minimum.at(lowest, graph.label, height.take(graph.source))
    return -lowest


def _sketches(graph: Graph, descent: Descent, of_label: Ints, of_state: Ints) -> Ints:
    """For each group of labels, the least weight of a state's weak moves, all hashed together.

    A move weighs as much as its label and its target, so the least is found a step at a time.
    Any weights will do that are the same throughout a block.
    """
    descent.gather(np.minimum, of_state)
    sketches = of_state
    groups = of_label % _LABEL_GROUPS
    groups[SILENT] = -1
    group_of_move = groups.astype(np.int8).take(graph.label)
    for group in set(groups[SILENT + 1 :].tolist()):
        moves = graph.only(group_of_move == group)
        least = np.full(graph.states, _NONE)
        np.minimum.at(least, moves.source, of_label.take(moves.label) + of_state.take(moves.target))
        descent.gather(np.minimum, least)
        sketches = hashed(sketches, least)
    return sketches
