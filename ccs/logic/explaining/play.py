"""The one play that shows why a strategy wins: a path, or a lasso."""

from typing import NamedTuple

from ccs.logic.deciding.equations import Equation
from ccs.logic.deciding.game import Game, Position, Strategy
from ccs.logic.formulas.fixed_points import Solution
from ccs.syntax.actions import Action
from ccs.syntax.formulas import FixedPoint, Temporal, Until


class Visit(NamedTuple):
    """What a play does in one state."""

    action: Action | None  # that led here
    state: int
    nodes: list[int]  # the equations that it passes
    aside: list[int]  # those that the loser could have chosen instead, and would lose as well


class Play(NamedTuple):
    visits: list[Visit]
    loop: int | None  # of a lasso: the visit that the last one repeats
    end: Position | None  # of a path: from here the loser has the say

    @property
    def actions(self) -> list[Action]:
        return [visit.action for visit in self.visits if visit.action]


def is_fixed_point(equation: Equation) -> bool:
    return isinstance(equation.formula, FixedPoint | Solution | Temporal | Until)


class Plays:
    def __init__(self, game: Game, strategy: Strategy) -> None:
        self._game = game
        self._strategy = strategy
        self._nodes = game.equations.nodes
        self._recursive: set[int] = set()  # the equations that have a fixed point in them
        for block in game.equations.blocks:
            equations = [self._nodes[node] for node in block]
            inner = (child for equation in equations for child in equation.children)
            if any(map(is_fixed_point, equations)) or not self._recursive.isdisjoint(inner):
                self._recursive.update(block)

    def starting_at(self, position: Position) -> Play:
        """Follow the winner's moves for as long as the loser has no real choice."""
        visits = [Visit(None, position[1], [], [])]
        seen: dict[Position, int] = {}
        while position not in seen:
            seen[position] = len(visits) - 1
            node, state = position
            visits[-1].nodes.append(node)
            following = self._next(position, visits[-1])
            if following is None:
                return Play(visits, None, self._end(visits[-1]))
            if self._nodes[node].actions is not None:
                moves = self._game.moves(node, state)
                action = next(action for action, target in moves if target == following[1])
                visits.append(Visit(action, following[1], [], []))
            position = following
        if seen[position] == len(visits) - 1:  # it turns on the spot, as in `max X. X`
            return Play(visits, None, position)
        return Play(visits, seen[position], None)

    def _next(self, position: Position, visit: Visit) -> Position | None:
        equation = self._nodes[position[0]]
        if self.is_losers_move(equation):
            return None
        if equation.chooser == self._strategy.winner:
            return self._strategy.choice(*position)
        children = equation.children
        in_loop = [child for child in children if self._nodes[child].block == equation.block]
        leads = in_loop or [child for child in children if child in self._recursive] or children
        if len(leads) != 1:
            return None
        visit.aside.extend(child for child in children if child != leads[0])
        return leads[0], position[1]

    def is_losers_move(self, equation: Equation) -> bool:
        """Whether this is a modality, strong or weak, at which the loser picks the transition."""
        if equation.after is not None:
            return self._nodes[equation.children[0]].chooser != self._strategy.winner
        return equation.actions is not None and equation.chooser != self._strategy.winner

    def _end(self, last: Visit) -> Position:
        """A play that stops inside a fixed point is cut back to it, to speak of it as a whole."""
        block = self._nodes[last.nodes[-1]].block
        inside = [node for node in last.nodes if self._nodes[node].block == block]
        end = next((node for node in inside if is_fixed_point(self._nodes[node])), inside[-1])
        before = last.nodes[: last.nodes.index(end)]
        branches = {child for node in before for child in self._nodes[node].children}
        last.aside[:] = [node for node in last.aside if node in branches]
        return end, last.state
