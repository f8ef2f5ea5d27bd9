"""Strong bisimilarity by signatures: two states stay together while they reach the same blocks."""

import numpy as np

from ccs.large.arrays import Ints, distinct_rows, hashed
from ccs.large.attractor import distances
from ccs.large.graph import Graph
from ccs.large.minimisation.partition import Partition
from prover.base.limits import Budget

_FIRST_LEAP = 32  # rounds


def strong_blocks(graph: Graph, budget: Budget) -> Ints:
    """The coarsest bisimulation. It may raise TooDeep.

    After the first round, only states with a successor that has changed block are looked at.
    """
    partition = Partition(graph, budget)
    states = partition.in_company(np.arange(graph.states))
    rounds, next_leap = 0, _FIRST_LEAP
    while len(states):
        partition.charge(int(graph.degrees.take(states).sum()), calls=150)
        signatures = [_signatures(graph, partition.block, some) for some in graph.batches(states)]
        moved = partition.split(states, np.concatenate(signatures))
        rounds += 1
        if rounds == next_leap and len(moved):
            next_leap *= 2
            moved = np.concatenate([moved, _leap(graph, partition, moved, budget)])
        states = partition.in_company(graph.before(moved))
    return partition.block


def _leap(graph: Graph, partition: Partition, moved: Ints, budget: Budget) -> Ints:
    """Split by the distance to the smallest new block, which bisimilar states have in common.

    Rounds see one move further each, so on a long chain this does the work of very many.
    """
    blocks, sizes = np.unique(partition.block.take(moved), return_counts=True)
    is_goal = partition.block == blocks[sizes.argmin()]
    return partition.split(np.arange(graph.states), distances(graph.backwards, is_goal, budget))


def _signatures(graph: Graph, block: Ints, states: Ints) -> Ints:
    """For each state, a hash of the set of its (label, block of the target)."""
    places, labels, targets = graph.leaving(states)
    places, labels, blocks = distinct_rows(places, labels, block.take(targets))
    signatures = np.ones(len(states), np.int64)
    np.add.at(signatures, places, hashed(labels, blocks))
    return signatures
