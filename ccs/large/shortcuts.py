"""The way in for every command. Importing this does not import numpy.

All commands follow one policy: the plain rules first, until `small_size` states are known. That
settles homework, and finds what is near the start. Only then is a shortcut from here worth trying.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING

from ccs.large.components import has_network_shape
from ccs.semantics.exploration import Exploration, small_size
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Term
from prover.base.limits import Budget

if TYPE_CHECKING:
    from ccs.equivalences.partitions.strong import Rounds
    from ccs.large.deadlock import Search
    from ccs.large.network import Network
    from ccs.logic.deciding.equations import Equations
    from ccs.logic.deciding.game import Strategy

_WORTH_ARRAYS = 5_000  # transitions of a finished LTS
_LOOK_EVERY = 101  # states


def whole_lts(rules: Rules, budget: Budget, term: Term) -> Lts:
    """The LTS that the rules give, found in the quickest way."""
    exploration = Exploration(rules, budget, term)
    size = small = small_size(rules, term)
    while not (exploration.is_within(size) or exploration.watch.is_infinite):
        if has_met_network(exploration):
            if network := network_of(rules, budget, term):
                return state_space(network, budget)
            break
        size += min(small, _LOOK_EVERY)
    return exploration.finish()


def has_met_network(exploration: Exploration) -> bool:
    """Whether the newest state is a network. Until one is, there is nothing to compile."""
    return has_network_shape(exploration.rules, exploration.lts.terms[-1])


def network_of(rules: Rules, budget: Budget, term: Term) -> Network | None:
    """The term as a network of finite components, if it is one or comes to be one."""
    from ccs.large.network import as_network

    return as_network(rules, budget, term)


def state_space(network: Network, budget: Budget) -> Lts:
    """The whole LTS of a network, numbered breadth first."""
    from ccs.large.compiled.explorer import Explorer
    from ccs.large.view import ArrayLts

    explorer = Explorer.of(network, budget)
    explorer.grow()
    return ArrayLts.explored(network, explorer, explorer.graph())


def reduced(
    rules: Rules, budget: Budget, *terms: Term, weak: bool, rooted: bool = False
) -> Lts | None:
    """One minimal LTS with a root for each term; None if they lead to no network of finite parts.

    It is minimal modulo strong bisimilarity or, if `weak`, modulo branching bisimilarity with
    divergence, which stays as a silent loop. If `rooted`, the roots keep their true first moves.
    """
    from ccs.large.prelude import prelude_of

    if (prelude := prelude_of(rules, budget, *terms)) is None:
        return None

    from ccs.large.composition import reduced_together

    return reduced_together(prelude, weak, weak and rooted, budget)


def minimal(lts: Lts, relation: str, budget: Budget) -> Lts | None:
    """The quotient modulo "strong", "branching" or "weak"; None if the LTS is a small one."""
    if lts.transitions < _WORTH_ARRAYS:
        return None

    from ccs.large.view import ArrayLts

    return ArrayLts.of(lts).modulo(relation, budget)


def saturated(lts: Lts, budget: Budget) -> Sequence[list[tuple[int, int]]] | None:
    """The weak moves of all states; None if the LTS is a small one."""
    if lts.transitions < _WORTH_ARRAYS:
        return None

    import numpy as np

    from ccs.large.graph import Graph
    from ccs.large.minimisation.saturation import weak_moves

    states = np.arange(lts.states)
    return weak_moves(Graph.of_moves(lts.moves), states, states, budget)


def rounds(
    moves: Sequence[Sequence[tuple[int, int]]], until: tuple[int, int], budget: Budget
) -> Rounds | None:
    """Strong refinement until it parts two states; None if the graph is small, or very deep."""
    if all(count < 4 * _WORTH_ARRAYS for count in accumulate(map(len, moves))):
        return None

    from ccs.equivalences.partitions.strong import Rounds
    from ccs.large.graph import Graph
    from ccs.large.minimisation.partition import TooDeep
    from ccs.large.minimisation.strong import rounds_until_apart

    try:
        partition = rounds_until_apart(Graph.of_moves(moves), until, budget)
    except TooDeep:
        return None
    splits = [[0], *(parents.tolist() for parents in partition.parents)]
    born = [number for number, parents in enumerate(splits) for _ in parents]
    return Rounds(partition.block.tolist(), [old for parents in splits for old in parents], born)


def deadlock(network: Network, budget: Budget) -> Search:
    """A shortest run to a state with no move, if there is one."""
    from ccs.large.deadlock import search

    return search(network, budget)


def livelock_free_when_reduced(network: Network, budget: Budget) -> bool:
    """Whether there is no cycle of silent moves. If there is one, `solve` finds the way to it."""
    from ccs.large.deadlock import is_livelock_free_when_reduced

    return is_livelock_free_when_reduced(network, budget)


def solve(network: Network, equations: Equations, budget: Budget) -> tuple[Lts, Strategy]:
    """Who wins a formula's game from state 0, with as much of the LTS as it took to tell."""
    from ccs.large.logic.solver import decide

    return decide(network, equations, budget)


def solve_whole(lts: Lts, equations: Equations, budget: Budget) -> Strategy:
    """The same on a finished LTS."""
    from ccs.large.logic.solver import decide_whole

    return decide_whole(lts, equations, budget)
