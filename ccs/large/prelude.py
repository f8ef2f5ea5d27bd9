"""What processes do before they become networks, as in `tau.(P | Q)`, or if they never do."""

from typing import NamedTuple

from ccs.large.network import Network, as_network, has_network_shape
from ccs.semantics.exploration import Exploration
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Term
from prover.base.limits import Budget

_MOST_NETWORKS = 32  # each is composed on its own
_NEAR_THE_START = 1_000  # states, among which the first network has to turn up
_MOST_STATES = 300_000  # a specification with more is taken to be infinite


class Prelude(NamedTuple):
    lts: Lts  # by the plain rules, with a root for each term
    networks: dict[int, Network]  # for each state of its frontier


def prelude_of(rules: Rules, budget: Budget, *terms: Term) -> Prelude | None:
    """None unless the terms are finite but for some networks, of which there is at least one."""
    exploration = Exploration(rules, budget, *terms)
    lts, networks = exploration.lts, dict[int, Network]()
    for state, term in enumerate(lts.terms):  # which grow meanwhile
        if exploration.watch.is_infinite or state > (_MOST_STATES if networks else _NEAR_THE_START):
            return None
        if not has_network_shape(rules, term) or len(networks) == _MOST_NETWORKS:
            exploration.successors(state)
        elif network := as_network(rules, budget, term):
            networks[state] = network
        else:
            return None
    return Prelude(lts, networks) if networks else None
