"""A term seen as a network: finite components, and ports that say who may shake hands with whom.

The operators `|`, restriction, relabelling and linking stay where they are while a process runs.
So they can be applied once, to the components' actions, in place of at every move.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ccs.semantics.exploration import Exploration
from ccs.semantics.linking import without_link
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action, is_restricted, renamed
from ccs.syntax.terms import STATIC, Link, Par, Relabel, Restrict, Term
from prover.base.errors import InputError, LimitReached
from prover.base.limits import Budget, TimeIsUp

MAX_COMPONENT_STATES = 30_000  # beyond one for each name; a component with more counts as infinite
MAX_PORTS = 100_000
MAX_HANDSHAKES = 4_000_000  # ordered pairs of ports
MAX_TABLE_SIZE = 2**25  # states times ports that have a partner, over all components


class Port(NamedTuple):
    """What one label of one component can do in the network. Sets of ports are bit masks."""

    number: int
    shown: Action | None  # what the network does when the component moves alone, if it may
    partners: int = 0  # the ports that it can shake hands with


class Component(NamedTuple):
    lts: Lts
    ports: list[Port]  # one for each label


class Network(NamedTuple):
    rules: Rules
    term: Term
    components: list[Component]  # from left to right

    def term_at(self, local_states: Mapping[int, int]) -> Term:
        """The term in which each component is in the given state of its own."""
        parts = (one.lts.terms[local_states[i]] for i, one in enumerate(self.components))
        return _refilled(self.rules, self.term, parts)


def as_network(rules: Rules, budget: Budget, term: Term) -> Network | None:
    """The term as a network, which may have just one component; None if one is not finite."""
    builder = _Builder(rules, budget)
    try:
        shown = builder.add(term)
    except TimeIsUp:
        raise
    except (LimitReached, InputError):
        # On its own, a component may reach states that the rest keep it from. The rules will tell.
        return None
    ports = (Port(n, shown.get(n), partners) for n, partners in enumerate(builder.partners))
    components = [Component(lts, [next(ports) for _ in lts.actions]) for lts in builder.systems]
    handshakes = sum(partners.bit_count() for partners in builder.partners)
    table = sum(lts.states for lts, ports in components for port in ports if port.partners)
    fits = handshakes <= MAX_HANDSHAKES and table <= MAX_TABLE_SIZE
    return Network(rules, term, components) if fits else None


def has_network_shape(rules: Rules, term: Term) -> bool:
    return isinstance(rules.definitions.identity(term), STATIC)


def _opened(rules: Rules, term: Term) -> Term:
    """The static operator behind a name, a `rec` or a substitution; else the term itself."""
    if has_network_shape(rules, term):
        while not isinstance(term, STATIC):
            term = rules.definitions.unfold(term)
    return term


def _refilled(rules: Rules, term: Term, parts: Iterator[Term]) -> Term:
    term = _opened(rules, term)
    if isinstance(term, STATIC):
        return term.map(lambda child: _refilled(rules, child, parts))
    return next(parts)


class _Builder:
    """Collects the components of a term, and the partners of their ports."""

    def __init__(self, rules: Rules, budget: Budget) -> None:
        self.rules = rules
        self.budget = budget
        self.systems: list[Lts] = []
        self.partners: list[int] = []
        self._explored: dict[Term, Lts] = {}

    def add(self, term: Term) -> dict[int, Action]:
        """Add a term's components. The result is what each of their open ports shows."""
        self.budget.tick()
        match _opened(self.rules, term):
            case Par(parts):
                return self._side_by_side([self.add(part) for part in parts])
            case Restrict(body, channels):
                return {n: a for n, a in self.add(body).items() if not is_restricted(a, channels)}
            case Relabel(body, renaming):
                return {n: renamed(action, renaming) for n, action in self.add(body).items()}
            case Link() as link:
                return self.add(without_link(link))
        return self._component(term)

    def _side_by_side(self, branches: list[dict[int, Action]]) -> dict[int, Action]:
        shown = {port: action for branch in branches for port, action in branch.items()}
        showing: dict[Action, int] = defaultdict(int)
        for port, action in shown.items():
            if not action.silent:
                showing[action] |= 1 << port
        for branch in branches:
            elsewhere = ~sum(1 << port for port in branch)
            for port, action in branch.items():
                self.partners[port] |= showing.get(action.complement(), 0) & elsewhere
        return shown

    def _component(self, term: Term) -> dict[int, Action]:
        if term not in self._explored:
            exploration = Exploration(self.rules, self.budget, term)
            names = len(self.rules.definitions.processes)
            if not exploration.is_within(MAX_COMPONENT_STATES + names):
                raise LimitReached("a component is too large to compile")
            self._explored[term] = exploration.lts
        lts = self._explored[term]
        if (first := len(self.partners)) > MAX_PORTS:
            raise LimitReached("there are too many ports to compile")
        self.systems.append(lts)
        self.partners += [0] * len(lts.actions)
        return dict(enumerate(lts.actions, first))
