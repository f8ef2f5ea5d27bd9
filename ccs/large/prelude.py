"""What processes do before they become networks, as in `tau.(P | Q)`, or if they never do."""

from typing import NamedTuple

from ccs.large.network import Network, as_network
from ccs.semantics.exploration import Exploration
from ccs.semantics.infinite.growth import structure
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Link, Par, Term
from prover.base.limits import Budget

_MOST_NETWORKS = 8  # that are composed one by one. More than that tend to share their states.
_NEAR_THE_START = 1_000  # states, among which the first network has to turn up
_MOST_STATES = 300_000  # a specification with more is taken to be infinite


class Prelude(NamedTuple):
    lts: Lts  # by the plain rules, with a root for each term
    networks: dict[int, Network]  # for each state of its frontier


def prelude_of(rules: Rules, budget: Budget, *terms: Term) -> Prelude | None:
    """None unless the terms are finite but for some networks, of which there is at least one."""
    exploration = Exploration(rules, budget, *terms)
    lts, shaped = exploration.lts, list[int]()
    for state, term in enumerate(lts.terms):  # which grow meanwhile
        if exploration.watch.is_infinite or state > (_MOST_STATES if shaped else _NEAR_THE_START):
            return None
        if not _has_several_parts(rules, term):
            exploration.successors(state)
        elif len(shaped) < _MOST_NETWORKS:
            shaped.append(state)
        else:
            return _with_networks(Exploration(rules, budget, *terms))
    return _with_networks(exploration) if shaped else None


def _has_several_parts(rules: Rules, term: Term) -> bool:
    return any(isinstance(one, Par | Link) for one in structure(rules.definitions.identity(term)))


def _with_networks(exploration: Exploration) -> Prelude | None:
    lts, networks = exploration.lts, {}
    for state in sorted(lts.frontier):
        if (network := as_network(exploration.rules, exploration.budget, lts.terms[state])) is None:
            return None
        networks[state] = network
    return Prelude(lts, networks)
