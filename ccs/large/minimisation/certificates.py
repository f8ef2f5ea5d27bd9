"""The exact check of every quotient. Nothing here hashes, or trusts how the classes were found.

Each function takes a graph and the class of each state, confirms that every state is equivalent
to its class, and returns the graph of the classes.
"""

import numpy as np

from ccs.large.arrays import Flags, Ints
from ccs.large.attractor import NEVER, distances, heights
from ccs.large.graph import Graph
from ccs.large.minimisation.saturation import weak_moves
from ccs.semantics.lts import SILENT
from prover.base.errors import BadEvidence
from prover.base.limits import Budget


def strong_quotient(graph: Graph, classes: Ints) -> Graph:
    """Every state has all the moves of its class."""
    if (classes == np.arange(graph.states)).all():
        return graph
    quotient = image(graph, classes)
    _require(_has_all_moves(graph, classes, quotient), "lacks a move of its class")
    return quotient


def cycle_quotient(graph: Graph, classes: Ints, divergence: int | None, budget: Budget) -> Graph:
    """Inert moves lead from each state to one member of its class, and back.

    If `divergence` is a label, a class with an inert move gets a loop with that label.
    """
    inert = _inert(graph, classes)
    member = np.zeros(classes.max() + 1, np.int64)
    member[classes] = np.arange(graph.states)
    is_member = member.take(classes) == np.arange(graph.states)
    inside = graph.only(inert)
    for direction in inside, inside.backwards:
        _require(distances(direction, is_member, budget) != NEVER, "is not on its class's cycle")
    if divergence is None:
        return image(graph.only(~inert), classes)
    labels = np.where(inert, divergence, graph.label)
    return image(Graph(graph.states, graph.source, labels, graph.target), classes)


def branching_quotient(graph: Graph, classes: Ints, budget: Budget) -> Graph:
    """Inert moves always end, and they end in a state that has all the other moves of its class."""
    inert = _inert(graph, classes)
    inside, exits = graph.only(inert), graph.only(~inert)
    quotient = image(exits, classes)
    _require(heights(inside, budget) != NEVER, "can make inert moves for ever")
    can_answer = (inside.degrees > 0) | _has_all_moves(exits, classes, quotient)
    _require(can_answer, "cannot answer a move of its class")
    return quotient


def weak_quotient(graph: Graph, classes: Ints, budget: Budget) -> Graph:
    """The states of a class have the same weak moves. One that is alone has nobody to answer."""
    in_company = np.flatnonzero(np.bincount(classes).take(classes) > 1)
    weak = weak_moves(graph, in_company, classes, budget)
    of_class = Graph.of(graph.states, classes.take(weak.source), weak.label, weak.target)
    _require(weak.degrees == of_class.degrees.take(classes), "lacks a weak move of its class")
    return image(graph.only(~_inert(graph, classes)), classes)


def image(graph: Graph, classes: Ints) -> Graph:
    """Every transition, between the classes of its ends."""
    count = int(classes.max()) + 1
    return Graph.of(count, classes.take(graph.source), graph.label, classes.take(graph.target))


def _inert(graph: Graph, classes: Ints) -> Flags:
    inert: Flags = classes.take(graph.source) == classes.take(graph.target)
    inert &= graph.label == SILENT
    return inert


def _has_all_moves(graph: Graph, classes: Ints, quotient: Graph) -> Flags:
    """A state's moves are among those of its class in the image, so it is enough to count them."""
    own = Graph.of(graph.states, graph.source, graph.label, classes.take(graph.target))
    same: Flags = own.degrees == quotient.degrees.take(classes)
    return same


def _require(holds: Flags, fault: str) -> None:
    if not holds.all():
        raise BadEvidence(f"in a quotient, state {holds.argmin()} {fault}")
