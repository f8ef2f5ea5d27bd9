"""Zielonka's algorithm on arrays. Without alternation it is one attractor, in linear time."""

import numpy as np

from ccs.large.arrays import Flags, Ints
from ccs.large.attractor import NEVER, attract
from ccs.large.graph import Graph
from prover.base.limits import Budget


class ParityGame:
    """A game between us, who win by even priorities, and the opponent.

    Its moves are given turned round, since attractors follow them that way.
    """

    def __init__(self, backwards: Graph, turn: Flags, budget: Budget) -> None:
        self.backwards = backwards
        self.starts, self.ends = backwards.target, backwards.source
        self.turn = turn  # whether it is ours
        self.budget = budget
        self.choice = np.full(backwards.states, -1, np.int32)

    def solve(self, exit_wins: Flags, priority: Ints) -> Flags:
        """Where we win. A chooser with a good exit takes it, and one with no move must leave."""
        area = np.ones(self.backwards.states, bool)
        leaves = (exit_wins == self.turn) | (self._ways_into(area) == 0)
        won = self._attractor(True, leaves & exit_wins, ~leaves, area)
        if (priority % 2).all():
            return won
        area &= ~won
        area &= ~self._attractor(False, leaves & ~exit_wins, area, area)
        return won | self._zielonka(area, priority)

    def _zielonka(self, area: Flags, priority: Ints) -> Flags:
        """What we win of an area in which every position has a move."""
        won = np.zeros_like(area)
        while area.any():
            top = priority.max(where=area, initial=0)
            ours, summit = bool(top % 2 == 0), area & (priority == top)
            below = area & ~self._attractor(ours, summit, area, area)
            escapes = below & (self._zielonka(below, priority) != ours)
            if not escapes.any():
                if ours:
                    self._choose(summit.take(self.starts) & area.take(self.ends))
                return won | area if ours else won
            lost = self._attractor(not ours, escapes, area, area)
            won |= lost & (not ours)
            area = area & ~lost
        return won

    def _attractor(self, ours: bool, goal: Flags, allowed: Flags, area: Flags) -> Flags:
        """Where one side can force a play in the area to the goal, via allowed positions."""
        if not (allowed & ~goal).any() or not goal.any():
            return goal
        needed = np.where(allowed, np.where(self.turn == ours, 1, self._ways_into(area)), NEVER)
        needed[goal] = 0
        rounds = attract(self.backwards, needed, self.budget)
        if ours:
            later = rounds.take(self.starts)
            self._choose((later != NEVER) & (later > rounds.take(self.ends)))
        reached: Flags = rounds != NEVER
        return reached

    def _ways_into(self, area: Flags) -> Ints:
        return np.bincount(self.starts.compress(area.take(self.ends)), minlength=len(area))

    def _choose(self, moves: Flags) -> None:
        """Of several moves the last one written stays. Towards the start, loops are short."""
        self.choice[self.starts.compress(moves)[::-1]] = self.ends.compress(moves)[::-1]
