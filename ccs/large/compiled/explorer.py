"""Breadth-first exploration of a product: wide frontiers with numpy, narrow ones in a loop."""

from array import array
from collections.abc import Iterator

import numpy as np

from ccs.large.arrays import BATCH, NARROW, Ints, distinct_rows
from ccs.large.compiled.parts import Locate, Part, parts_of
from ccs.large.compiled.product import Product
from ccs.large.compiled.state_table import StateTable
from ccs.large.graph import Graph
from ccs.large.limits import check_memory, check_states
from ccs.large.network import Network
from prover.base.limits import Budget

_FIRST_STAGE = 2**14  # states


class Explorer:
    """States are numbered by their distance from the start, and expanded in that order."""

    def __init__(self, product: Product, budget: Budget) -> None:
        self.product = product
        self.expanded = 0
        self._budget = budget
        self._table = StateTable(product.layout.words)
        self._table.number((0,) * product.layout.words)
        self._level_end = 1
        self._batch = max(1, 4 * BATCH // (product.cost * product.layout.words))
        self._columns = array("i"), array("i"), array("i")  # they grow in place

    @staticmethod
    def of(network: Network, budget: Budget) -> "Explorer":
        return Explorer(Product(parts_of(network)), budget)

    @property
    def states(self) -> int:
        return self._table.count

    @property
    def transitions(self) -> int:
        return len(self._columns[0])

    @property
    def complete(self) -> bool:
        return self.expanded == self.states

    def grow(self, states: float = float("inf")) -> bool:
        """Explore until more than so many states are known. True if they are all there is."""
        while self.states <= states:
            check_states(self.states, self._budget)
            check_memory(self.transitions, "transitions", self._budget)
            check_memory(self._table.keys.size, "words of 64 bits in the states", self._budget)
            if self.complete:
                return True
            if self._left_in_level() < NARROW:
                self._expand_singly()
            else:
                self._expand_batch()
            self._budget.report("exploring", self.states)
        return False

    def _left_in_level(self) -> int:
        """A batch stays within one level, since it numbers what it finds in no particular order."""
        if self.expanded == self._level_end:
            self._level_end = self._table.count
        return self._level_end - self.expanded

    def _expand_singly(self) -> None:
        sources, labels, targets = self._columns
        table, moves = self._table, self.product.moves_of_one
        for state in range(self.expanded, self.expanded + NARROW):
            if not 0 < self._left_in_level() < NARROW:
                break
            for label, key in dict.fromkeys(moves(table.key(state))):
                sources.append(state)
                labels.append(label)
                targets.append(table.number(key))
            self.expanded += 1

    def _expand_batch(self) -> None:
        start, end = self.expanded, min(self.expanded + self._batch, self._level_end)
        places, labels, keys = self.product.moves(self._table.keys[start:end])
        places, labels, targets = distinct_rows(places, labels, self._table.numbers(keys))
        for column, more in zip(self._columns, (places + start, labels, targets), strict=True):
            column.frombytes(more.astype(np.intc).view(np.uint8).data)
        self.expanded = end

    def stages(self, growth: int) -> Iterator[Graph]:
        """Ever larger beginnings of the graph, for a search that may stop early; last, all."""
        size = _FIRST_STAGE
        while not self.grow(min(size, self._budget.max_states)):
            yield self.graph()
            if size >= self._budget.max_states:
                self.grow()
            size *= growth
        yield self.graph()

    def graph(self) -> Graph:
        """What is known so far. The states from `expanded` on have no transitions yet."""
        columns = [np.frombuffer(column, np.intc) for column in self._columns]
        # A view would keep the columns from growing.
        return Graph(self.states, *(one if self.complete else one.copy() for one in columns))

    def locator(self) -> Locate:
        return _locator(self.product, self._table.keys)

    def part(self) -> Part:
        """The whole product, as a part."""
        self.grow()
        return Part(self.graph(), self.product.ports, self.locator())


def _locator(product: Product, keys: Ints) -> Locate:
    layout, locators = product.layout, [part.locate for part in product.parts]

    def locate(state: int) -> dict[int, int]:
        found: dict[int, int] = {}
        for inner, local in zip(locators, layout.unpack_one(keys[state].tolist()), strict=True):
            found |= inner(local)
        return found

    return locate
