"""The classes of equivalent states of a graph, checked, and the graph that is left of it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ccs.equivalences.certificates import confirm, is_bisimulation, is_branching_bisimulation
from ccs.equivalences.partitions.branching import branching_blocks
from ccs.equivalences.partitions.strong import Refinement
from ccs.semantics.lts import SILENT
from ccs.semantics.moves import (
    Graph,
    is_silent_cycle,
    numbered,
    quotient,
    saturated,
    silent_components,
)
from prover.base.limits import Budget

_DIVERGES = -1  # a label that no action has


class Reduction(NamedTuple):
    block: Sequence[int]  # each state's class; they are numbered in order of their first members
    graph: Graph  # the moves between classes


Reduce = Callable[[Graph, Budget], Reduction]


def modulo_strong(graph: Graph, budget: Budget) -> Reduction:
    block = numbered(Refinement(graph, budget).block)
    confirm(is_bisimulation(graph, block), "a bisimulation")
    return Reduction(block, quotient(graph, block, weak=False))


def modulo_branching(graph: Graph, budget: Budget) -> Reduction:
    block = numbered(branching_blocks(graph, budget))
    confirm(is_branching_bisimulation(graph, block), "a branching bisimulation")
    return Reduction(block, quotient(graph, block, weak=True))


def modulo_weak(graph: Graph, budget: Budget) -> Reduction:
    """Weak bisimilarity is strong bisimilarity of the weak moves."""
    branching = modulo_branching(graph, budget)
    weak = modulo_strong(saturated(branching.graph, budget), budget)
    block = [weak.block[number] for number in branching.block]
    return Reduction(block, quotient(graph, block, weak=True))


def keeping_divergence(graph: Graph, budget: Budget) -> Reduction:
    """Modulo branching bisimilarity, but a class in which τ can go on for ever keeps a τ-loop."""
    marked = [list(moves) for moves in graph]
    for component in silent_components(graph):
        if is_silent_cycle(graph, component):
            marked[component[0]].append((_DIVERGES, component[0]))
    block, reduced = modulo_branching(marked, budget)
    unmarked = [[(SILENT if a == _DIVERGES else a, t) for a, t in moves] for moves in reduced]
    return Reduction(block, unmarked)


QUOTIENTS: dict[str, Reduce] = {
    "strong": modulo_strong,
    "branching": modulo_branching,
    "weak": modulo_weak,
}


def classes(name: str, graph: Graph, budget: Budget) -> list[int]:
    """Each state's class under strong, branching or weak bisimilarity."""
    return list(QUOTIENTS[name](graph, budget).block)
