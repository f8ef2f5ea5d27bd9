"""The model-checking game: a state satisfies a formula when the verifier wins from there."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ccs.logic.deciding.equations import VERIFIER, Equations
from ccs.syntax.actions import Action

Position = tuple[int, int]  # an equation, and a state


class Game(NamedTuple):
    equations: Equations
    actions: Sequence[Action]
    successors: Callable[[int], Sequence[tuple[int, int]]]  # a state's (label, target) pairs

    def transitions(self, state: int) -> list[tuple[Action, int]]:
        return [(self.actions[label], target) for label, target in self.successors(state)]

    def moves(self, node: int, state: int) -> Iterator[tuple[Action, int]]:
        """The transitions that a modality lets its chooser take."""
        allowed = self.equations.nodes[node].actions or ()
        for label, target in self.successors(state):
            if self.actions[label] in allowed:
                yield self.actions[label], target

    def options(self, node: int, state: int) -> list[Position]:
        equation = self.equations.nodes[node]
        if equation.actions is None:
            return [(child, state) for child in equation.children]
        return [(equation.children[0], target) for _, target in self.moves(node, state)]


class Strategy(NamedTuple):
    """Who wins, and what that player chooses at each position that can come up."""

    winner: int
    choice: Callable[[int, int], Position]

    @property
    def verifies(self) -> bool:
        return self.winner == VERIFIER

    def replies(self, game: Game, position: Position) -> list[Position]:
        """Where a play can go next: as the winner chooses, or wherever the loser likes."""
        if game.equations.nodes[position[0]].chooser == self.winner:
            return [self.choice(*position)]
        return game.options(*position)
