"""A partition that is split by signatures, at a cost that follows the states that are looked at."""

import numpy as np

from ccs.large.arrays import Ints, distinct, hashed, run_starts
from ccs.large.graph import Graph
from prover.base.limits import Budget

# Costs in units of one transition looked at in one round.
_COST_OF_A_CALL = 40  # of numpy, however short the arrays
_COST_OF_PLAIN_REFINEMENT = 100  # for each state and transition
_FREE_CALLS = 10_000


class TooDeep(Exception):
    """The rounds have cost as much as the plain algorithm would, so that had better take over."""


class Partition:
    def __init__(self, graph: Graph, budget: Budget) -> None:
        self.block = np.zeros(graph.states, np.int64)
        self.count = 1
        self.parents: list[Ints] = []  # for each split, the blocks that the new ones came from
        self._sizes = np.bincount(self.block, minlength=graph.states)
        self._largest = np.zeros(graph.states, np.int64)  # scratch space, for each block
        self._budget = budget
        size = graph.states + graph.transitions
        self._credit = _COST_OF_PLAIN_REFINEMENT * size + _FREE_CALLS * _COST_OF_A_CALL

    def in_company(self, states: Ints) -> Ints:
        """Those of the states that are not yet alone in their block, once each and in order."""
        return distinct(states.compress(self._sizes.take(self.block.take(states)) > 1))

    def charge(self, transitions: int, calls: int) -> None:
        """Account for a look at so many transitions, in about so many calls of numpy."""
        self._budget.report("minimising", self.count, "classes")
        self._credit -= _COST_OF_A_CALL * calls + transitions
        if self._credit < 0:
            raise TooDeep

    def split(self, states: Ints, signatures: Ints) -> Ints:
        """Part the states by signature, and from the others of their blocks. Returns who moved.

        The largest piece of a block stays where it is, so a state moves only log n times.
        """
        states, signatures = self._with_small_rests(states, signatures)
        keys = hashed(signatures, self.block.take(states))
        order = keys.argsort()
        states = states.take(order)
        starts = np.flatnonzero(run_starts(keys.take(order)))
        sizes = np.diff(starts, append=len(states))
        blocks = self.block.take(states.take(starts))

        np.subtract.at(self._sizes, blocks, sizes)
        merit = sizes * len(sizes) + np.arange(len(sizes))
        self._largest[blocks] = 0
        np.maximum.at(self._largest, blocks, merit)
        moves = (self._largest.take(blocks) != merit) | (self._sizes.take(blocks) > 0)

        first, self.count = self.count, self.count + int(moves.sum())
        self.parents.append(blocks.compress(moves))
        blocks[moves] = np.arange(first, self.count)
        self._sizes[blocks] = sizes
        self.block[states] = blocks.repeat(sizes)
        return states.compress(moves.repeat(sizes))

    def _with_small_rests(self, states: Ints, signatures: Ints) -> tuple[Ints, Ints]:
        """Add the rest of each block where it is the smaller half, so that it can be what moves.

        Finding it takes a look at all states, which only a large round can afford.
        """
        if 64 * len(states) < len(self.block):
            return states, signatures
        looked_at = np.bincount(self.block.take(states), minlength=self.count)
        is_rest = (2 * looked_at > self._sizes[: self.count]).take(self.block)
        is_rest[states] = False
        rest = np.flatnonzero(is_rest)
        return np.concatenate([states, rest]), np.concatenate([signatures, np.zeros_like(rest)])
