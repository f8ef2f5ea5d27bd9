"""A term seen as a network: finite components, and ports that say who may shake hands with whom.

The operators `|`, restriction, relabelling and linking stay where they are while a process runs.
So they can be applied once, to the components' actions, in place of at every move.

A component may fork, as `go.(P | Q)` does. Then `P` and `Q` are components from the start, but
asleep: in a state 0 with no moves. All that one place can become under the same operator shares the
same components, so each state of the rules is still exactly one tuple of the components' states.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ccs.large.components import component_lts, has_network_shape
from ccs.semantics.exploration import Exploration
from ccs.semantics.linking import without_link
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action, is_restricted, renamed
from ccs.syntax.terms import NIL, STATIC, Link, Par, Relabel, Restrict, Term, subterms
from prover.base.errors import InputError, LimitReached
from prover.base.limits import Budget, TimeIsUp

MAX_FORKS = 100
MAX_PORTS = 100_000
MAX_HANDSHAKES = 4_000_000  # ordered pairs of ports
MAX_TABLE_SIZE = 2**25  # states times ports that have a partner, over all components

# A state in which a component has just forked stands for these states of it and of the next ones.
Forks = Mapping[int, list[int]]
_TermAt = Callable[[Mapping[int, int]], Term]
_Shown = dict[int, Action]  # for each open port


class Port(NamedTuple):
    """What one label of one component can do in the network. Sets of ports are bit masks."""

    number: int
    shown: Action | None  # what the network does when the component moves alone, if it may
    partners: int = 0  # the ports that it can shake hands with


class Component(NamedTuple):
    moves: Sequence[list[tuple[int, int]]]
    ports: list[Port]  # one for each label
    forks: Forks


class Network(NamedTuple):
    rules: Rules
    term: Term
    components: list[Component]  # from left to right
    term_at: _TermAt  # from the state of each component


def as_network(rules: Rules, budget: Budget, term: Term) -> Network | None:
    """The term as a network, which may have just one component; None if one is not finite."""
    try:
        builder = _Builder(rules, budget, term)
        place = builder.add([term], asleep=False)
    except TimeIsUp:
        raise
    except (LimitReached, InputError):
        # On its own, a component may reach states that the rest keep it from. The rules will tell.
        return None
    ports = (Port(n, place.shown.get(n), partners) for n, partners in enumerate(builder.partners))
    components = [
        Component(lts.moves, [next(ports) for _ in lts.actions], forks)
        for lts, forks in builder.systems
    ]
    handshakes = sum(partners.bit_count() for partners in builder.partners)
    table = sum(len(one.moves) for one in components for port in one.ports if port.partners)
    fits = handshakes <= MAX_HANDSHAKES and table <= MAX_TABLE_SIZE
    return Network(rules, term, components, place.term_at) if fits else None


class _Place(NamedTuple):
    """The components for a place in the term, at which any one of several terms may start."""

    shown: _Shown
    starts: list[list[int]]  # for each of those terms, the state of each component
    term_at: _TermAt


class _Builder:
    """Collects the components of a term, and the partners of their ports."""

    def __init__(self, rules: Rules, budget: Budget, term: Term) -> None:
        self.rules = rules
        self.budget = budget
        self.systems: list[tuple[Lts, Forks]] = []
        self.partners: list[int] = []
        self._forks = 0
        whole = Exploration(rules, budget, term)
        self._lts = cache(lambda roots: component_lts(rules, budget, roots, whole))

    def add(self, terms: Sequence[Term], asleep: bool) -> _Place:
        self.budget.tick()
        if all(has_network_shape(self.rules, term) for term in terms):
            opened = [_opened(self.rules, term) for term in terms]
            if len({*map(_operator, opened)}) == 1:
                return self._composite(opened, asleep)
        return self._component(terms, asleep)

    def _composite(self, terms: Sequence[Term], asleep: bool) -> _Place:
        """Terms with the same operator. As `|` groups to the left, a longer one is split less."""
        operands = [subterms(term) for term in terms]
        shortest = min(terms, key=lambda term: len(subterms(term)))
        shell, count = shortest.map(lambda _: NIL), len(subterms(shortest))
        cuts = [len(row) - count + 1 for row in operands]
        rows = [[Par.of(row[:cut]), *row[cut:]] for row, cut in zip(operands, cuts, strict=True)]
        places = [self.add(column, asleep) for column in zip(*rows, strict=True)]

        def term_at(local_states: Mapping[int, int]) -> Term:
            parts = (place.term_at(local_states) for place in places)
            return shell.map(lambda _: next(parts))

        starts = [[one for place in places for one in place.starts[i]] for i in range(len(terms))]
        return _Place(self._shown(shell, (place.shown for place in places)), starts, term_at)

    def _shown(self, shell: Term, operands: Iterator[_Shown]) -> _Shown:
        """What the ports show through operators, which have `0` in place of each operand."""
        match shell:
            case Par(parts):
                return self._side_by_side([self._shown(part, operands) for part in parts])
            case Restrict(body, channels):
                inner = self._shown(body, operands)
                return {n: a for n, a in inner.items() if not is_restricted(a, channels)}
            case Relabel(body, renaming):
                return {n: renamed(a, renaming) for n, a in self._shown(body, operands).items()}
            case Link():
                return self._shown(without_link(shell), operands)
        return next(operands)

    def _side_by_side(self, branches: list[_Shown]) -> _Shown:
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

    def _component(self, terms: Sequence[Term], asleep: bool) -> _Place:
        lts = self._lts((NIL, *terms) if asleep else (*terms,))
        index, first = len(self.systems), len(self.partners)
        if first > MAX_PORTS:
            raise LimitReached("there are too many ports to compile")
        self.systems.append((lts, {}))
        self.partners += [0] * len(lts.actions)
        shown = dict(enumerate(lts.actions, first))
        if lts.complete:
            starts = [[root] for root in lts.roots[asleep:]]
            return _Place(shown, starts, lambda local_states: lts.terms[local_states[index]])
        return self._forking(index, shown, lts.roots[asleep:])

    def _forking(self, index: int, shown: _Shown, roots: Sequence[int]) -> _Place:
        """Add what a component forks into. For each operator it gets a new state, to rest in."""
        lts, _ = self.systems[index]
        groups: dict[object, dict[int, Term]] = defaultdict(dict)
        for state in sorted(lts.frontier):
            opened = _opened(self.rules, lts.terms[state])
            groups[_operator(opened)][state] = opened
        self._forks += len(groups)
        if self._forks > MAX_FORKS:
            raise LimitReached("there are too many forks to compile")
        places: dict[int, _Place] = {}
        forks: dict[int, list[int]] = {}
        for rest, group in enumerate(groups.values(), lts.states):
            others = [0] * (len(self.systems) - index - 1)
            places[rest] = place = self._composite([*group.values()], asleep=True)
            forks |= {s: [rest, *others, *new] for s, new in zip(group, place.starts, strict=True)}
            shown |= place.shown

        def padded(states: list[int]) -> list[int]:
            return states + [0] * (len(self.systems) - index - len(states))

        def term_at(local_states: Mapping[int, int]) -> Term:
            state = local_states[index]
            return places[state].term_at(local_states) if state in places else lts.terms[state]

        resting = Lts(lts.actions, [*lts.moves, *([] for _ in groups)], lts.terms)
        self.systems[index] = resting, {state: padded(new) for state, new in forks.items()}
        return _Place(shown, [padded(forks.get(root, [root])) for root in roots], term_at)


def _opened(rules: Rules, term: Term) -> Term:
    """The static operator behind a name or a substitution."""
    while not isinstance(term, STATIC):
        term = rules.definitions.unfold(term)
    return term


def _operator(term: Term) -> object:
    return Par if isinstance(term, Par) else term.map(lambda _: NIL)
