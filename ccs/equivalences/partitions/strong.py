"""Strong bisimilarity by partition refinement, round by round, in O(m log n).

Round k puts two states in one block if, by each action, they reach the same blocks of round k - 1.
That is the textbook iteration, with two savings. When a block splits, its largest part keeps its
number, so a state is renumbered at most log n times. And a round looks only at the transitions into
renumbered states: members of a block reached the same blocks before, so their changes tell all.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from ccs.semantics.moves import Graph, Move, Pair
from prover.base.limits import Budget

_Changes = dict[int, list[Move]]  # the (label, block) pairs that a state began or ceased to reach


class Rounds:
    """The partition after each round, kept as the last one and the ancestry of its blocks."""

    def __init__(self, block: list[int], parent: list[int], born: list[int]) -> None:
        self.block = block
        self._parent = parent  # the block that each block split off from,
        self._born = born  # and the round in which it did

    def block_at(self, state: int, level: int) -> int:
        """The state's block after that many rounds."""
        block = self.block[state]
        while self._born[block] > level:
            block = self._parent[block]
        return block

    def level(self, first: int, second: int) -> int | None:
        """The round that separates two states: the least depth of a formula that does."""
        one, other, level = self.block[first], self.block[second], None
        while one != other:
            if self._born[one] < self._born[other]:
                one, other = other, one
            one, level = self._parent[one], self._born[one]
        return level


class Refinement(Rounds):
    """The partitions of all rounds, or of those up to the one that separates the pair `until`."""

    def __init__(self, graph: Graph, budget: Budget, until: Pair | None = None) -> None:
        super().__init__([0] * len(graph), [0], [0])
        self.rounds = 0
        self._members = [set(range(len(graph)))]
        self._incoming: list[list[tuple[int, int]]] = [[] for _ in graph]
        self._ways: Counter[tuple[int, int, int]] = Counter()  # from a state, by label, to a block
        changes = self._first_changes(graph)
        while new_blocks := self._split(changes):
            self.rounds += 1
            if until and self.block[until[0]] != self.block[until[1]]:
                break
            budget.report("refining", len(self._members), "classes")
            changes = self._changes_after(new_blocks)

    def _first_changes(self, graph: Graph) -> _Changes:
        changes: _Changes = {}
        for source, moves in enumerate(graph):
            changes[source] = list({(label, 0) for label, _ in moves})
            self._ways.update([(source, label, 0) for label, _ in moves])
            for label, target in moves:
                self._incoming[target].append((source, label))
        return changes

    def _changes_after(self, new_blocks: Iterable[int]) -> _Changes:
        changes: _Changes = defaultdict(list)
        ways, members, block = self._ways, self._members, self.block
        for new in new_blocks:
            old = self._parent[new]
            for target in members[new]:
                for source, label in self._incoming[target]:
                    if len(members[block[source]]) == 1:
                        continue
                    if left := ways.pop((source, label, old)) - 1:
                        ways[source, label, old] = left
                    else:
                        changes[source].append((label, old))
                    if not (before := ways.get((source, label, new), 0)):
                        changes[source].append((label, new))
                    ways[source, label, new] = before + 1
        return changes

    def _split(self, changes: _Changes) -> range:
        """Split each block by its members' changes. Returns the new blocks."""
        groups: dict[int, dict[frozenset[Move], set[int]]] = defaultdict(lambda: defaultdict(set))
        for state, change in changes.items():
            groups[self.block[state]][frozenset(change)].add(state)
        first_new = len(self._members)
        for old, changed in groups.items():
            unchanged = self._members[old]
            unchanged.difference_update(*changed.values())
            self._members[old] = largest = max(unchanged, *changed.values(), key=len)
            for part in (unchanged, *changed.values()):
                if part and part is not largest:
                    self._add_block(part, old)
        return range(first_new, len(self._members))

    def _add_block(self, states: set[int], parent: int) -> None:
        for state in states:
            self.block[state] = len(self._members)
        self._members.append(states)
        self._parent.append(parent)
        self._born.append(self.rounds + 1)
