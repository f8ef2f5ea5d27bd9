"""Spreading a property backwards along transitions, in linear time however deep the graph is."""

import numpy as np

from ccs.large.arrays import NARROW, Flags, Ints, distinct, entries
from ccs.large.graph import Graph
from prover.base.limits import Budget

NEVER = 2**31 - 1


def attract(backwards: Graph, needed: Ints, budget: Budget) -> Ints:
    """The round in which each state joins, or NEVER.

    A state joins in the round after `needed[state]` of its successors have, so those that need
    none start it off. `backwards` leads from each state to its predecessors.
    """
    needed = needed.astype(np.int64)
    rounds = np.full(backwards.states, NEVER, np.int32)
    frontier: Ints = np.flatnonzero(needed == 0)
    rounds[frontier] = current = 0
    while len(frontier):
        budget.tick()
        if len(frontier) < NARROW:
            frontier, current = _while_narrow(backwards, needed, rounds, frontier, current)
            continue
        before = backwards.target.take(entries(backwards.offsets, frontier)[1])
        before = before.compress(needed.take(before) > 0)
        np.subtract.at(needed, before, 1)
        frontier = distinct(before.compress(needed.take(before) <= 0))
        current += 1
        rounds[frontier] = current
    return rounds


def _while_narrow(
    backwards: Graph, needed: Ints, rounds: Ints, frontier: Ints, current: int
) -> tuple[Ints, int]:
    """The same rounds a state at a time, for as long as they stay narrow."""
    offsets, before = backwards.offsets.data, backwards.target.data
    missing, joined = needed.data, rounds.data
    states = frontier.tolist()
    while 0 < len(states) < NARROW:
        current += 1
        last, states = states, []
        for state in last:
            for earlier in before[offsets[state] : offsets[state + 1]]:
                missing[earlier] -= 1
                if missing[earlier] == 0:
                    joined[earlier] = current
                    states.append(earlier)
    return np.array(states, np.int64), current


def distances(backwards: Graph, goals: Flags, budget: Budget) -> Ints:
    """How many moves each state is from a goal, or NEVER."""
    return attract(backwards, (~goals).astype(np.int8), budget)


def heights(graph: Graph, budget: Budget) -> Ints:
    """The length of the longest path from each state; NEVER if it leads to a cycle."""
    return attract(graph.backwards, graph.degrees, budget)
