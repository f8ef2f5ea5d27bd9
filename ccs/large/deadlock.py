"""The search for a deadlock in a network, and what its reduction says of livelocks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ccs.large.attractor import NEVER, heights
from ccs.large.compiled.explorer import Explorer
from ccs.large.compiled.parts import parts_of
from ccs.large.composition import Composer
from ccs.large.graph import Graph
from ccs.large.minimisation.quotient import divergent
from ccs.large.network import Network
from ccs.large.prelude import prelude_of
from ccs.large.view import ArrayLts
from ccs.logic.explaining.runs import Run
from ccs.semantics.lts import SILENT
from prover.base.limits import Budget

_GROWTH = 2
_BEFORE_COMPOSING = 500_000  # states


class Search(NamedTuple):
    run: Run | None  # a shortest one to a deadlock, for the caller to replay
    states: int | None  # that were seen; None if a reduced system showed that there is no deadlock


def search(network: Network, budget: Budget) -> Search:
    explorer = Explorer.of(network, budget)
    may_compose = True
    for graph in explorer.stages(_GROWTH):
        if (stuck := _first_stuck(graph, explorer.expanded)) is not None:
            lts = ArrayLts.explored(network, explorer, graph)
            steps = [(lts.actions[label], lts.terms[to]) for label, to in _path(graph, stuck)]
            return Search(Run(network.term, steps), graph.states)
        is_large = graph.states > min(_BEFORE_COMPOSING, budget.max_states)
        if is_large and may_compose and not explorer.complete:
            may_compose = False
            if _is_free_when_reduced(network, budget):
                return Search(None, None)
    return Search(None, explorer.states)


def _is_free_when_reduced(network: Network, budget: Budget) -> bool:
    """Branching bisimilarity with divergence preserves deadlocks, but not the runs to them."""
    return all(_first_stuck(*stage) is None for stage in _reduced_stages(network, _GROWTH, budget))


def is_livelock_free_when_reduced(network: Network, budget: Budget) -> bool:
    """The same holds for cycles of silent moves."""
    stages = _reduced_stages(network, _GROWTH**3, budget)
    return not any((heights(graph.silent, budget) == NEVER).any() for graph, _ in stages)


def _reduced_stages(network: Network, growth: int, budget: Budget) -> Iterator[tuple[Graph, int]]:
    """Graphs that together show all that can happen, each with how many states are explored."""
    networks = [network]
    if network.components[0].forks and (prelude := prelude_of(network.rules, budget, network.term)):
        networks, goes_on = [*prelude.networks.values()], [(SILENT + 1, 0)]
        moves = [goes_on if s in prelude.networks else m for s, m in enumerate(prelude.lts.moves)]
        yield Graph.of_moves(moves), len(moves)
    for one in networks:
        explorer = Composer(divergent, False, budget).whole(parts_of(one))
        yield from ((graph, explorer.expanded) for graph in explorer.stages(growth))


def _first_stuck(graph: Graph, expanded: int) -> int | None:
    stuck = np.flatnonzero(graph.degrees[:expanded] == 0)
    return int(stuck[0]) if len(stuck) else None


def _path(graph: Graph, state: int) -> list[tuple[int, int]]:
    """Shortest moves from state 0: in breadth-first order, the first into a state is on the way."""
    first_into = np.full(graph.states, graph.transitions)
    earlier = graph.target[: graph.offsets[state]]
    np.minimum.at(first_into, earlier, np.arange(len(earlier)))
    moves = []
    while state:
        moves.append((int(graph.label[first_into[state]]), state))
        state = int(graph.source[first_into[state]])
    return moves[::-1]
