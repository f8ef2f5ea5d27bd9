"""A labelled transition system as three arrays."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from ccs.large.arrays import BATCH, Flags, Ints, distinct_rows, entries, offsets_of, sorted_rows
from ccs.semantics.lts import SILENT

Moves = Sequence[Sequence[tuple[int, int]]]


class Graph(Sequence[list[tuple[int, int]]]):
    """Transition i is `source[i] -label[i]-> target[i]`. They are sorted by source.

    It can also be read as the plain code reads moves: `graph[s]` lists (label, target) pairs.
    """

    def __init__(self, states: int, source: Ints, label: Ints, target: Ints) -> None:
        self.states = states
        self.source = source.astype(np.int32, copy=False)
        self.label = label.astype(np.int32, copy=False)
        self.target = target.astype(np.int32, copy=False)

    @staticmethod
    def of(states: int, source: Ints, label: Ints, target: Ints) -> "Graph":
        """The graph of transitions that come in any order, some perhaps twice."""
        return Graph(states, *distinct_rows(source, label, target))

    @staticmethod
    def of_moves(moves: Moves) -> "Graph":
        if isinstance(moves, Graph):
            return moves
        source = np.arange(len(moves)).repeat([len(row) for row in moves])
        pairs = np.fromiter(chain.from_iterable(chain.from_iterable(moves)), np.int32)
        labels = pairs[::2] - pairs[::2].min(initial=0)  # a search may add labels below zero
        return Graph.of(len(moves), source, labels, pairs[1::2])

    @property
    def transitions(self) -> int:
        return len(self.source)

    @property
    def unused_label(self) -> int:
        return int(self.label.max(initial=SILENT)) + 1

    @cached_property
    def offsets(self) -> Ints:
        return offsets_of(self.source, self.states)

    @cached_property
    def degrees(self) -> Ints:
        return np.diff(self.offsets)

    @cached_property
    def backwards(self) -> "Graph":
        """This graph with every transition turned round."""
        return Graph(self.states, *sorted_rows(self.target, self.label, self.source))

    @cached_property
    def silent(self) -> "Graph":
        return self.only(self.label == SILENT)

    def only(self, kept: Flags) -> "Graph":
        columns = self.source, self.label, self.target
        return Graph(self.states, *(column.compress(kept) for column in columns))

    def relabelled(self, labels: Sequence[int] | Ints) -> "Graph":
        """This graph with `labels[a]` in place of each label a, less the moves where it is -1."""
        graph = Graph(self.states, self.source, np.take(labels, self.label), self.target)
        graph = graph.only(graph.label >= 0)
        return Graph.of(self.states, graph.source, graph.label, graph.target)

    def __len__(self) -> int:
        return self.states

    def __getitem__(self, state: Any) -> Any:
        offsets, labels, targets = self._views
        row = slice(offsets[state], offsets[state + 1])
        return list(zip(labels[row], targets[row], strict=True))

    @cached_property
    def _views(self) -> tuple[memoryview, memoryview, memoryview]:
        """Single numbers are read much faster through these than through numpy."""
        return self.offsets.data, self.label.data, self.target.data

    def all_moves(self) -> list[list[tuple[int, int]]]:
        """As `list(self)`, but much faster."""
        pairs = list(zip(self.label.tolist(), self.target.tolist(), strict=True))
        ends = self.offsets.tolist()
        return [pairs[ends[state] : ends[state + 1]] for state in range(self.states)]

    def leaving(self, states: Ints) -> tuple[Ints, Ints, Ints]:
        """The transitions of some states: the source's place in `states`, label and target."""
        places, found = entries(self.offsets, states)
        return places, self.label.take(found), self.target.take(found)

    def before(self, states: Ints) -> Ints:
        """The source of each transition into one of the states."""
        return self.backwards.target.take(entries(self.backwards.offsets, states)[1])

    def batches(self, states: Ints) -> Iterator[Ints]:
        """The states in runs whose transitions fit the cache."""
        step = max(1, BATCH * self.states // max(self.transitions, self.states))
        return (states[start : start + step] for start in range(0, len(states), step))


def side_by_side(graphs: Sequence[Graph]) -> tuple[Graph, list[int]]:
    """The disjoint union of graphs, and where the states of each start in it."""
    *starts, states = np.cumsum([0, *(graph.states for graph in graphs)]).tolist()
    if len(graphs) == 1:
        return graphs[0], starts
    placed = list(zip(graphs, starts, strict=True))
    source = np.concatenate([graph.source + start for graph, start in placed])
    target = np.concatenate([graph.target + start for graph, start in placed])
    return Graph(states, source, np.concatenate([graph.label for graph in graphs]), target), starts
