"""From a graph to its checked quotient, modulo each of the bisimilarities."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ccs.equivalences.partitions.branching import branching_blocks as plain_branching_blocks
from ccs.equivalences.partitions.strong import Refinement
from ccs.large.arrays import Ints
from ccs.large.attractor import NEVER, heights
from ccs.large.cycles import cycle_leaders
from ccs.large.graph import Graph
from ccs.large.minimisation import certificates
from ccs.large.minimisation.branching import branching_blocks
from ccs.large.minimisation.partition import TooDeep
from ccs.large.minimisation.strong import strong_blocks
from ccs.large.minimisation.weak import saturated
from ccs.semantics.lts import SILENT
from prover.base.limits import Budget


class Quotient(NamedTuple):
    """Classes are numbered in the order of their first members, so state 0 stays state 0."""

    graph: Graph
    classes: Ints  # of each state
    members: Ints  # one state of each class

    @staticmethod
    def of(graph: Graph, blocks: Ints, check: Callable[[Graph, Ints], Graph]) -> "Quotient":
        states = np.arange(graph.states, dtype=np.int32)
        first = np.full(blocks.max() + 1, graph.states, np.int32)
        np.minimum.at(first, blocks, states)
        leaders = first.take(blocks)
        is_leader = leaders == states
        classes = (is_leader.cumsum(dtype=np.int32) - 1).take(leaders)
        return Quotient(check(graph, classes), classes, np.flatnonzero(is_leader))

    def then(self, other: "Quotient") -> "Quotient":
        classes, members = other.classes.take(self.classes), self.members.take(other.members)
        return Quotient(other.graph, classes, members)

    def with_first_moves(self, graph: Graph, roots: Sequence[int]) -> "Quotient":
        """This quotient, with new first states for roots whose own moves differ from their class's.

        A congruence looks at a root's first moves as they are, so these must not be lost.
        """
        result = self
        for root in dict.fromkeys(roots):
            own = {(label, int(result.classes[target])) for label, target in graph[root]}
            if own != set(result.graph[result.classes[root]]):
                result = result._with_first_state(root, sorted(own))
        return result

    def _with_first_state(self, root: int, moves: list[tuple[int, int]]) -> "Quotient":
        old, (labels, targets) = self.graph, np.array(moves, np.int32).reshape(-1, 2).T
        source = np.concatenate([np.zeros_like(labels), old.source + 1])
        label, target = np.concatenate([labels, old.label]), np.concatenate([targets, old.target])
        classes = self.classes + 1
        classes[root] = 0
        graph = Graph(old.states + 1, source, label, target + 1)
        return Quotient(graph, classes, np.insert(self.members, 0, root))


def strong(graph: Graph, budget: Budget) -> Quotient:
    return Quotient.of(graph, _strong_blocks(graph, budget), certificates.strong_quotient)


def branching(graph: Graph, budget: Budget, divergence: int | None = None) -> Quotient:
    """If `divergence` is a label, it marks the classes that can move silently for ever."""
    height = heights(graph.silent, budget)
    if (height == NEVER).any():
        leaders = cycle_leaders(graph.silent, budget)
        collapse = partial(certificates.cycle_quotient, divergence=divergence, budget=budget)
        collapsed = Quotient.of(graph, leaders, collapse)
        return collapsed.then(branching(collapsed.graph, budget))
    if not graph.silent.transitions:
        return strong(graph, budget)
    check = partial(certificates.branching_quotient, budget=budget)
    if (ends := _ends_of_forced_moves(graph)) is not None:
        shortened = Quotient.of(graph, ends, check)
        return shortened.then(branching(shortened.graph, budget))
    try:
        blocks = branching_blocks(graph, height, budget)
    except TooDeep:
        blocks = np.array(plain_branching_blocks(graph.all_moves(), budget))
    return Quotient.of(graph, blocks, check)


def _ends_of_forced_moves(graph: Graph) -> Ints | None:
    """A state whose only move is silent is like its target. None unless many states are so."""
    forced = graph.silent.only(graph.degrees.take(graph.silent.source) == 1)
    if 4 * forced.transitions < graph.states:
        return None
    ends = np.arange(graph.states)
    ends[forced.source] = forced.target
    for _ in range(forced.transitions.bit_length()):
        ends = ends.take(ends)
    return ends


def divergent(graph: Graph, budget: Budget) -> Quotient:
    """Modulo branching bisimilarity that preserves divergence, which stays as a silent loop."""
    mark = graph.unused_label
    quotient = branching(graph, budget, divergence=mark)
    return quotient._replace(graph=quotient.graph.relabelled([*range(mark), SILENT]))


def weak(graph: Graph, budget: Budget) -> Quotient:
    smaller = branching(graph, budget)
    return smaller.then(merge_weakly(smaller.graph, budget))


def merge_weakly(graph: Graph, budget: Budget) -> Quotient:
    """Modulo weak bisimilarity, for a graph that is minimal modulo branching bisimilarity."""
    blocks: Ints = np.arange(graph.states)
    if graph.silent.transitions:
        blocks = _strong_blocks(saturated(graph, budget), budget)
    return Quotient.of(graph, blocks, partial(certificates.weak_quotient, budget=budget))


Minimise = Callable[[Graph, Budget], Quotient]

MODULO: dict[str, Minimise] = {"strong": strong, "branching": branching, "weak": weak}


def _strong_blocks(graph: Graph, budget: Budget) -> Ints:
    try:
        return strong_blocks(graph, budget)
    except TooDeep:
        return np.array(Refinement(graph.all_moves(), budget).block)
