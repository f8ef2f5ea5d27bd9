"""Arrays seen as an ordinary LTS, whose lists and terms are made only when they are asked for."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ccs.large.compiled.explorer import Explorer
from ccs.large.graph import Graph, side_by_side
from ccs.large.minimisation.certificates import image
from ccs.large.minimisation.quotient import MODULO, Quotient, merge_weakly
from ccs.large.network import Network
from ccs.semantics.lts import Lts
from ccs.syntax.actions import TAU, Action
from ccs.syntax.terms import Term
from prover.base.limits import Budget


class _Terms(Sequence[Term]):
    def __init__(self, states: int, term: Callable[[int], Term]) -> None:
        self._states = range(states)
        self._term = term

    def __len__(self) -> int:
        return len(self._states)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [*map(self._term, self._states[index])]
        return self._term(self._states[index])


class ArrayLts(Lts):
    __slots__ = ("graph", "is_branching_minimal")

    def __init__(
        self, graph: Graph, actions: list[Action], term: Callable[[int], Term], roots: Sequence[int]
    ) -> None:
        super().__init__(actions, graph, _Terms(graph.states, term), roots)
        self.graph = graph
        self.is_branching_minimal = False

    @property
    def transitions(self) -> int:
        return self.graph.transitions

    @property
    def has_silent_moves(self) -> bool:
        return self.graph.silent.transitions > 0

    @staticmethod
    def of(lts: Lts) -> "ArrayLts":
        if isinstance(lts, ArrayLts):
            return lts
        return ArrayLts(Graph.of_moves(lts.moves), lts.actions, lts.terms.__getitem__, lts.roots)

    @staticmethod
    def explored(network: Network, explorer: Explorer, graph: Graph) -> "ArrayLts":
        """What an explorer has found of a whole network."""
        locate = explorer.locator()

        def term(state: int) -> Term:
            return network.term_at(locate(state)) if state else network.term

        lts = ArrayLts(graph, [port.shown or TAU for port in explorer.product.ports], term, [0])
        lts.frontier = set(range(explorer.expanded, graph.states))
        return lts

    @staticmethod
    def joined(systems: "Sequence[ArrayLts]") -> "ArrayLts":
        """Systems side by side, with one root each."""
        actions = list(dict.fromkeys(action for lts in systems for action in lts.actions))
        labels = {action: label for label, action in enumerate(actions)}
        graphs = [lts.graph.relabelled([labels[one] for one in lts.actions]) for lts in systems]
        graph, starts = side_by_side(graphs)
        terms = [lts.terms for lts in systems]

        def term(state: int) -> Term:
            which = sum(start <= state for start in starts) - 1
            return terms[which][state - starts[which]]

        return ArrayLts(graph, actions, term, starts)

    def continued(self, systems: "Mapping[int, ArrayLts]") -> "ArrayLts":
        """This LTS with the root of another in place of each of its unexplored states."""
        if list(systems) == list(self.roots) == [0]:
            return systems[0]
        lts = ArrayLts.joined([self, *systems.values()])
        same = np.arange(lts.states)
        same[list(systems)] = lts.roots[1:]
        lts.roots = self.roots
        return lts.reduced(Quotient.of(lts.graph, same, image))

    def reduced(self, quotient: Quotient) -> "ArrayLts":
        terms, members = self.terms, quotient.members
        roots = [int(quotient.classes[root]) for root in self.roots]
        return ArrayLts(quotient.graph, self.actions, lambda s: terms[int(members[s])], roots)

    def modulo(self, relation: str, budget: Budget) -> "ArrayLts":
        """The quotient, without repeating a branching reduction that has been done."""
        if self.is_branching_minimal and relation != "weak":
            return self
        minimise = merge_weakly if self.is_branching_minimal else MODULO[relation]
        lts = self.reduced(minimise(self.graph, budget))
        lts.is_branching_minimal = relation != "strong"
        return lts
