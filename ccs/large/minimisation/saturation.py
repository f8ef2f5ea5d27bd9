"""Weak moves: silent moves before and after a visible one, or any number of silent ones alone."""

import numpy as np

from ccs.large.arrays import BATCH, Ints
from ccs.large.compiled.state_table import StateTable
from ccs.large.graph import Graph
from ccs.large.limits import check_memory
from ccs.semantics.lts import SILENT
from prover.base.limits import Budget


def weak_moves(graph: Graph, states: Ints, block: Ints, budget: Budget) -> Graph:
    """The graph of the weak moves of some states, with each target replaced by its `block`."""
    found: list[Graph] = []
    start, step, total = 0, 1, 0
    while start < len(states) or not found:
        source, label, target = _triples(graph, states[start : start + step], budget)
        found.append(Graph.of(graph.states, source, label, block.take(target)))
        start, total = start + step, total + found[-1].transitions
        step = max(1, min(4 * step, 4 * BATCH * step // (len(source) + 1)))
        budget.report("adding weak moves", total, "transitions")
        check_memory(total, "weak moves", budget)
    columns = zip(*((some.source, some.label, some.target) for some in found), strict=True)
    return Graph(graph.states, *map(np.concatenate, columns))


def _triples(graph: Graph, states: Ints, budget: Budget) -> tuple[Ints, Ints, Ints]:
    """Every (s, a, t) with s =a=> t, found breadth first from each (s, tau, s)."""
    table = StateTable(2)
    table.numbers(np.stack([states.astype(np.int64) << 32 | SILENT, states], axis=1))
    done = 0
    while done < table.count:
        budget.tick()
        heads, reached = table.keys[done : done + BATCH].T
        done += len(heads)
        silent_so_far = heads.astype(np.int32) == SILENT
        for some, kept in (graph, silent_so_far), (graph.silent, ~silent_so_far):
            places, labels, targets = some.leaving(reached.compress(kept))
            table.numbers(np.stack([heads.compress(kept).take(places) | labels, targets], axis=1))
    heads, reached = table.keys.T
    return heads >> 32, heads.astype(np.int32), reached
