"""Strong bisimilarity by signatures: two states stay together while they reach the same blocks."""

import numpy as np

from ccs.large.arrays import Ints, distinct_rows, hashed
from ccs.large.attractor import distances
from ccs.large.graph import Graph
from ccs.large.minimisation.partition import Partition
from prover.base.limits import Budget

_FIRST_LEAP = 32  # rounds


def strong_blocks(graph: Graph, budget: Budget) -> Ints:
    """The coarsest bisimulation. It may raise TooDeep."""
    partition = Partition(graph, budget)
    states: Ints = np.arange(graph.states)
    next_leap = _FIRST_LEAP
    while len(moved := _round(graph, partition, states)):
        if len(partition.parents) == next_leap:
            next_leap *= 2
            moved = np.concatenate([moved, _leap(graph, partition, moved, budget)])
        states = graph.before(moved)
    return partition.block


def rounds_until_apart(graph: Graph, pair: tuple[int, int], budget: Budget) -> Partition:
    """The textbook's rounds, one split each, until they part two states. It may raise TooDeep."""
    partition = Partition(graph, budget)
    states: Ints = np.arange(graph.states)
    while len(states) and partition.block[pair[0]] == partition.block[pair[1]]:
        states = graph.before(_round(graph, partition, states))
    return partition


def _round(graph: Graph, partition: Partition, states: Ints) -> Ints:
    """Split by signature. Only states with a successor that has just moved can have a new one."""
    states = partition.in_company(states)
    if not len(states):
        return states
    partition.charge(int(graph.degrees.take(states).sum()), calls=150)
    signatures = [_signatures(graph, partition.block, some) for some in graph.batches(states)]
    return partition.split(states, np.concatenate(signatures))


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
