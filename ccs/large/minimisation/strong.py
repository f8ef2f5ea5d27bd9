"""Strong bisimilarity by signatures: two states stay together while they reach the same blocks."""

import numpy as np

from ccs.large.arrays import Ints, distinct_rows, hashed
from ccs.large.graph import Graph
from ccs.large.minimisation.partition import Partition
from prover.base.limits import Budget


def strong_blocks(graph: Graph, budget: Budget) -> Ints:
    """The coarsest bisimulation. It may raise TooDeep.

    After the first round, only states with a successor that has changed block are looked at.
    """
    partition = Partition(graph, budget)
    states = partition.in_company(np.arange(graph.states))
    while len(states):
        partition.charge(int(graph.degrees.take(states).sum()), calls=150)
        signatures = [_signatures(graph, partition.block, some) for some in graph.batches(states)]
        moved = partition.split(states, np.concatenate(signatures))
        states = partition.in_company(graph.before(moved))
    return partition.block


def _signatures(graph: Graph, block: Ints, states: Ints) -> Ints:
    """For each state, a hash of the set of its (label, block of the target)."""
    places, labels, targets = graph.leaving(states)
    places, labels, blocks = distinct_rows(places, labels, block.take(targets))
    signatures = np.ones(len(states), np.int64)
    np.add.at(signatures, places, hashed(labels, blocks))
    return signatures
