"""Compositional minimisation: minimise the parts of a network as they are put together.

Strong bisimilarity, and branching bisimilarity with divergence and first moves, are preserved by
`|`, restriction and relabelling, so a part can stand in for any that is equivalent to it.

Two parts on their own may do much that the rest would never let them, and then it is cheaper to
explore the whole at once. Nobody can tell in advance, so the two ways take turns, with ever larger
allowances, and the work wasted on the worse one stays in proportion.
"""

from collections.abc import Sequence

from ccs.large.compiled.explorer import Explorer
from ccs.large.compiled.parts import Part, outer_ports, parts_of
from ccs.large.compiled.product import Product
from ccs.large.minimisation.quotient import Minimise, divergent, strong
from ccs.large.network import MAX_TABLE_SIZE
from ccs.large.prelude import Prelude
from ccs.large.view import ArrayLts
from prover.base.limits import Budget

_FIRST_ALLOWANCE = 500  # states
_ALLOWANCE_FACTOR = 6
_TINY = 64  # states: a part this small may be composed further even if it has not shrunk
_WORTHWHILE = 0.7  # of the product of two parts' sizes


class Composer:
    def __init__(self, minimise: Minimise, rooted: bool, budget: Budget) -> None:
        self.minimise = minimise
        self.rooted = rooted
        self.budget = budget
        self._parts: list[Part] = []
        self._stubborn: set[Part] = set()  # those that have grown and not shrunk
        self._open = 0  # the ports of all parts

    def whole(self, parts: Sequence[Part]) -> Explorer:
        """An explorer, perhaps finished, for a product that is equivalent to that of the parts."""
        self._open = sum(part.mask for part in parts)
        forking = _forking(parts)
        fixed = [parts[index] for index in sorted(forking)]
        self._parts = [
            self._minimal(self._closed(part)) for i, part in enumerate(parts) if i not in forking
        ]
        explorer = Explorer(Product(fixed + self._parts), self.budget)
        allowance = _FIRST_ALLOWANCE
        while allowance <= self.budget.max_states and not explorer.grow(allowance):
            if self._compose_pairs(allowance):
                explorer = Explorer(Product(fixed + self._parts), self.budget)
            allowance *= _ALLOWANCE_FACTOR
        return explorer

    def _compose_pairs(self, allowance: int) -> bool:
        """Compose parts two at a time, the smallest first, as far as the allowance goes."""
        before = len(self._parts)
        waiting = [part for part in self._parts if part not in self._stubborn]
        while waiting and len(self._parts) > 2:
            self.budget.tick()
            part = min(waiting, key=lambda part: part.graph.states)
            waiting.remove(part)
            other = self._best_partner(part)
            if other is not None and _fits(part, other, allowance):
                composed = self._composed(part, other)
                self._parts = [one for one in self._parts if one not in (part, other)] + [composed]
                waiting = [one for one in waiting if one is not other]
                if composed not in self._stubborn:
                    waiting.append(composed)
        return len(self._parts) < before

    def _best_partner(self, part: Part) -> Part | None:
        """The part with which most ports close or become one, and of those the smallest."""
        best, best_merit = None, (0.0, 0)
        for other in self._parts:
            if other is not part and other not in self._stubborn and part.is_near(other):
                ports = part.ports[1:] + other.ports[1:]
                left = len(outer_ports(ports, self._outside(part, other))[0]) - 1
                merit = (len(ports) - left) / max(1, len(ports)), -other.graph.states
                if merit > best_merit:
                    best, best_merit = other, merit
        return best

    def _composed(self, one: Part, other: Part) -> Part:
        outside = self._outside(one, other)
        product = self._minimal(Explorer(Product([one, other], outside), self.budget).part())
        self._open = outside | product.mask
        if product.graph.states > max(_TINY, _WORTHWHILE * one.graph.states * other.graph.states):
            self._stubborn.add(product)
        return product

    def _outside(self, *parts: Part) -> int:
        return self._open & ~sum(part.mask for part in parts)

    def _closed(self, part: Part) -> Part:
        ports, labels = outer_ports(part.ports, self._outside(part))
        return Part(part.graph.relabelled(labels), ports, part.locate)

    def _minimal(self, part: Part) -> Part:
        quotient = self.minimise(part.graph, self.budget)
        if self.rooted:
            quotient = quotient.with_first_moves(part.graph, [0])
        members, locate = quotient.members, part.locate
        return Part(quotient.graph, part.ports, lambda state: locate(int(members[state])))


def _forking(parts: Sequence[Part]) -> set[int]:
    """The parts that fork or are woken. They have to keep their states and their order."""
    spans = (len(next(iter(part.forks.values()), ())) for part in parts)
    return {index for first, span in enumerate(spans) for index in range(first, first + span)}


def _fits(one: Part, other: Part, allowance: int) -> bool:
    states = one.graph.states * other.graph.states
    return states <= allowance and states * (len(one.ports) + len(other.ports)) <= MAX_TABLE_SIZE


def reduced_together(prelude: Prelude, weak: bool, rooted: bool, budget: Budget) -> ArrayLts:
    """The prelude and its networks as one minimal LTS."""
    minimise = divergent if weak else strong
    systems = {}
    for state, network in prelude.networks.items():
        explorer = Composer(minimise, rooted, budget).whole(parts_of(network))
        explorer.grow()
        systems[state] = ArrayLts.explored(network, explorer, explorer.graph())
    lts = ArrayLts.of(prelude.lts).continued(systems)
    quotient = minimise(lts.graph, budget)
    if rooted:
        return lts.reduced(quotient.with_first_moves(lts.graph, lts.roots))
    lts, silent = lts.reduced(quotient), quotient.graph.silent
    lts.is_branching_minimal = weak and not (silent.source == silent.target).any()
    return lts
