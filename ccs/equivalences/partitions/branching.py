"""Branching bisimilarity by partition refinement, after Groote and Vaandrager.

A τ inside a block is *inert*; any other transition is an *exit*, of the kind (label, target block).
Once τ-cycles are collapsed, inert steps always lead to a *bottom* state, which has none. So a block
is stable when each of its bottom states has each kind of exit that the block has. Otherwise it
splits into the states that can inertly reach such an exit and those that cannot. Both parts are
searched for in step, and only the smaller is touched, which keeps long chains from being quadratic.
"""

from collections.abc import Iterator

from ccs.equivalences.partitions.strong import Refinement
from ccs.semantics.lts import SILENT
from ccs.semantics.moves import Graph, Move, labels, quotient, silent_components
from prover.base.limits import Budget

_Transition = tuple[int, int, int]  # source, label, target


def branching_blocks(graph: Graph, budget: Budget) -> list[int]:
    """For each state a number, the same for just those that are branching bisimilar."""
    if not any(SILENT in labels(moves) for moves in graph):
        return Refinement(graph, budget).block
    component = [0] * len(graph)
    for number, states in enumerate(silent_components(graph)):
        for state in states:
            component[state] = number
    blocks = _Partition(quotient(graph, component, weak=True)).refined(budget)
    return [blocks[number] for number in component]


class _Block:
    __slots__ = ("bottom", "exits", "number", "states")

    def __init__(self, number: int, states: set[int]) -> None:
        self.number = number
        self.states = states
        self.bottom: dict[int, None] = {}  # the newest last
        self.exits: dict[Move, _Exits] = {}


class _Exits:
    """A block's exits of one kind."""

    __slots__ = ("block", "bottom_sources", "sources")

    def __init__(self, block: _Block) -> None:
        self.block = block
        self.sources: dict[int, int] = {}  # with the number of these exits that each has
        self.bottom_sources = 0

    def split_the_block(self) -> bool:
        block = self.block
        return (
            len(block.states) > 1 and bool(self.sources) and self.bottom_sources < len(block.bottom)
        )


class _Partition:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._incoming: list[list[_Transition]] = [[] for _ in graph]
        self._silent_sources: list[list[int]] = [[] for _ in graph]
        self._inert = [0] * len(graph)  # how many inert steps each state has
        everything = _Block(0, set(range(len(graph))))
        self._block = [everything] * len(graph)
        self._count = 1
        self._changed: list[_Exits] = []
        self._with_new_bottom = [everything]
        for source, moves in enumerate(graph):
            for label, target in moves:
                self._incoming[target].append((source, label, target))
                if label == SILENT:
                    self._silent_sources[target].append(source)
                self._tally((source, label, target), +1)
        for state in range(len(graph)):
            self._notice_if_bottom(state)

    def refined(self, budget: Budget) -> list[int]:
        while exits := self._splitter():
            budget.report("refining", self._count, "classes")
            self._split_off(exits.block, self._smaller_part(exits))
        return [block.number for block in self._block]

    def _splitter(self) -> _Exits | None:
        """Exits that some bottom state of their block lacks."""
        while self._changed:
            if (exits := self._changed.pop()).split_the_block():
                return exits
        while self._with_new_bottom:
            for exits in self._with_new_bottom[-1].exits.values():
                if exits.split_the_block():
                    return exits
            self._with_new_bottom.pop()
        return None

    def _smaller_part(self, exits: _Exits) -> set[int]:
        can: list[int] = []
        cannot: list[int] = []
        searches = (self._reaching(exits, can), can), (self._avoiding(exits, cannot), cannot)
        while True:
            for search, found in searches:
                if not next(search, False):
                    states = exits.block.states
                    return set(found) if 2 * len(found) <= len(states) else states.difference(found)

    def _reaching(self, exits: _Exits, found: list[int]) -> Iterator[bool]:
        """Collect, a step at a time, the states with an inert path to one of the exits."""
        for state in exits.sources:
            found.append(state)
            yield True
        seen = set(found)
        for state in found:
            for source in self._silent_sources[state]:
                if self._block[source] is exits.block and source not in seen:
                    seen.add(source)
                    found.append(source)
                yield True

    def _avoiding(self, exits: _Exits, found: list[int]) -> Iterator[bool]:
        """Collect the others: they have no such exit, and their inert steps all lead to others."""
        lacking = len(exits.block.bottom) - exits.bottom_sources
        for state in reversed(exits.block.bottom):
            if state not in exits.sources:
                found.append(state)
            if len(found) == lacking:
                break
            yield True
        undecided: dict[int, int] = {}  # inert steps that are not yet known to lead to others
        for state in found:
            for source in self._silent_sources[state]:
                if self._block[source] is exits.block and source not in exits.sources:
                    undecided[source] = undecided.get(source, self._inert[source]) - 1
                    if not undecided[source]:
                        found.append(source)
                yield True

    def _split_off(self, old: _Block, states: set[int]) -> None:
        """Make a block of some states, and count their transitions afresh."""
        touching = [(s, label, target) for s in states for label, target in self._graph[s]]
        touching += [step for s in states for step in self._incoming[s] if step[0] not in states]
        changed = [self._tally(step, -1) for step in touching]
        new = _Block(self._count, states)
        self._count += 1
        old.states -= states
        for state in states:
            self._block[state] = new
            if state in old.bottom:
                new.bottom[state] = old.bottom.pop(state)
        # Exits into the new block go on top: splitting by them first keeps the searches short.
        changed += [self._tally(step, +1) for step in touching]
        for source, label, _ in touching:
            if label == SILENT:
                self._notice_if_bottom(source)
        self._changed += [e for e in dict.fromkeys(changed) if e and e.split_the_block()]

    def _tally(self, transition: _Transition, change: int) -> _Exits | None:
        """Count a transition in (+1) or out (-1). Returns the exits that it is one of."""
        source, label, target = transition
        block = self._block[source]
        if len(block.states) == 1:
            return None
        if label == SILENT and self._block[target] is block:
            self._inert[source] += change
            return None
        kind = label, self._block[target].number
        exits = block.exits.get(kind) or block.exits.setdefault(kind, _Exits(block))
        before = exits.sources.get(source, 0)
        if before + change:
            exits.sources[source] = before + change
        else:
            del exits.sources[source]
        if source in block.bottom and 0 in (before, before + change):
            exits.bottom_sources += change
        if not exits.sources:
            del block.exits[kind]
        return exits

    def _notice_if_bottom(self, state: int) -> None:
        block = self._block[state]
        if len(block.states) > 1 and not self._inert[state] and state not in block.bottom:
            block.bottom[state] = None
            for kind in {(label, self._block[t].number) for label, t in self._graph[state]}:
                block.exits[kind].bottom_sources += 1
            self._with_new_bottom.append(block)
