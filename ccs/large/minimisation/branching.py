"""Branching bisimilarity by signatures, on a graph with no cycle of silent moves.

A silent move inside a block is inert, and a state with none is a bottom state. A block is stable
if its bottom states all have the same moves and no other state has more (Groote and Vaandrager).
So a state is marked with the hashed moves of the bottom states that it reaches inertly, and with
any moves on the way that those lack. Bisimilar states collect the same marks. We keep only the
least and the greatest, which is enough to split an unstable block and takes constant space.
"""

import numpy as np

from ccs.large.arrays import Flags, Ints, among, distinct_rows, hashed
from ccs.large.graph import Graph
from ccs.large.minimisation.descent import Descent
from ccs.large.minimisation.partition import Partition
from ccs.semantics.lts import SILENT
from prover.base.limits import Budget

_LEAST, _GREATEST = np.iinfo(np.int64).min, np.iinfo(np.int64).max


def branching_blocks(graph: Graph, height: Ints, budget: Budget) -> Ints:
    """The coarsest branching bisimulation. `height` falls along silent moves. May raise TooDeep."""
    return _Refinement(graph, height, budget).run()


class _Refinement:
    def __init__(self, graph: Graph, height: Ints, budget: Budget) -> None:
        self.graph = graph
        self.height = height
        self.partition = Partition(graph, budget)
        self.block = self.partition.block
        self.place = np.full(graph.states, -1)  # among the states of this round

    def run(self) -> Ints:
        states = self.partition.in_company(np.arange(self.graph.states))
        while len(states):
            least, greatest = self._marks(states)
            moved = self.partition.split(states, hashed(least, greatest))
            unsettled = np.concatenate([states.compress(least != greatest), self._before(moved)])
            states = self._with_inert_ancestors(self.partition.in_company(unsettled))
        return self.block

    def _marks(self, states: Ints) -> tuple[Ints, Ints]:
        self.place[states] = np.arange(len(states))
        places, labels, targets = self.graph.leaving(states)
        blocks, ends = self.block.take(targets), self.place.take(targets)
        self.place[states] = -1
        # The states that this round leaves out are as good as in another block already.
        inert = (labels == SILENT) & (ends >= 0) & (blocks == self.block.take(states).take(places))
        above = places.compress(inert)
        descent = Descent(above, ends.compress(inert), self.height.take(states).take(above))
        self.partition.charge(2 * len(places), calls=300 + 12 * len(descent.layers))
        bottom = np.ones(len(states), bool)
        bottom[above] = False
        owners, *exits = distinct_rows(*(c.compress(~inert) for c in (places, labels, blocks)))
        return _extreme_marks(descent, bottom, owners, hashed(*exits))

    def _before(self, moved: Ints) -> Ints:
        """The states with a move that is not inert to one of these."""
        places, labels, earlier = self.graph.backwards.leaving(moved)
        apart = self.block.take(earlier) != self.block.take(moved).take(places)
        return earlier.compress(apart | (labels != SILENT))

    def _with_inert_ancestors(self, states: Ints) -> Ints:
        backwards = self.graph.silent.backwards
        found = [states]
        self.place[states] = 0
        while len(states):
            places, _, earlier = backwards.leaving(states)
            self.partition.charge(len(places), calls=30)
            inert = self.block.take(earlier) == self.block.take(states).take(places)
            states = self.partition.in_company(
                earlier.compress(inert & (self.place.take(earlier) < 0))
            )
            self.place[states] = 0
            found.append(states)
        return np.sort(np.concatenate(found))


def _extreme_marks(descent: Descent, bottom: Flags, places: Ints, moves: Ints) -> tuple[Ints, Ints]:
    """Each state's least and greatest mark. The state at `places[i]` has the hashed `moves[i]`."""
    own = np.ones(len(bottom), np.int64)
    np.add.at(own, places, moves)
    least, greatest = np.where(bottom, own, _GREATEST), np.where(bottom, own, _LEAST)
    descent.gather(np.minimum, least)
    descent.gather(np.maximum, greatest)

    doubtful = ((least == greatest) & ~bottom).take(places)
    if doubtful.any():
        marked = hashed(moves, least.take(places))
        extra = ~among(marked.compress(doubtful), marked.compress(bottom.take(places)))
        for best, marks in (np.minimum, least), (np.maximum, greatest):
            best.at(marks, places.compress(doubtful)[extra], marked.compress(doubtful)[extra])
            descent.gather(best, marks)
    return least, greatest
