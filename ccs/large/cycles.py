"""Cycles of silent moves."""

import numpy as np

from ccs.graphs import components
from ccs.large.arrays import Ints
from ccs.large.attractor import NEVER, attract, heights
from ccs.large.graph import Graph
from prover.base.limits import Budget

_TICK_EVERY = 4096  # states


def cycle_leaders(graph: Graph, budget: Budget) -> Ints:
    """For each state, the first state of its strongly connected component."""
    # Peeling from both ends leaves little for the plain algorithm, and often nothing.
    left = heights(graph, budget) == NEVER
    if left.any():
        left &= attract(graph, graph.backwards.degrees, budget) == NEVER
    core = graph.only(left.take(graph.source) & left.take(graph.target))
    offsets, targets = core.offsets.data, core.target.data

    def successors(state: int) -> memoryview:
        if state % _TICK_EVERY == 0:
            budget.tick()
        return targets[offsets[state] : offsets[state + 1]]

    leaders = np.arange(graph.states)
    for component in components(np.flatnonzero(left).tolist(), successors):
        if len(component) > 1:
            leaders[component] = min(component)
    return leaders
