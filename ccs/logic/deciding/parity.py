"""Solving the game, or the part of it that has been laid out so far.

The blocks of equations are solved from the inside out, each by Zielonka's algorithm. A block
without alternation needs one round of it, so an alternation-free formula takes linear time.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from math import inf

from ccs.logic.deciding.equations import REFUTER, VERIFIER, Equation
from ccs.logic.deciding.game import Game, Position, Strategy
from prover.base.errors import LimitReached
from prover.base.limits import Budget

MAX_POSITIONS = 2_000_000  # about 1.3 GB
_TICK_EVERY = 1024


class BoardIsFull(LimitReached):
    def __init__(self) -> None:
        message = f"the check needs more than {MAX_POSITIONS:,} pairs of a state and a subformula"
        super().__init__(message, "Try a smaller instance, or a shorter formula.")


class Board:
    """The positions that plays can reach, numbered in order of the transitions needed."""

    def __init__(self, game: Game, starts: Iterable[Position], budget: Budget) -> None:
        self.game = game
        self.budget = budget
        self.numbers: dict[Position, int] = {}
        self.positions: list[Position] = []
        self.equations: list[Equation] = []
        self.successors: list[tuple[int, ...]] = []
        self.predecessors: list[list[int]] = []
        self.frontier: deque[int] = deque()
        for start in starts:
            self._add(start, after_transition=True)

    def grow(self, size: float = inf) -> None:
        """Lay out positions until there are that many. A limit leaves the board fit for use."""
        while self.frontier and len(self.positions) < size:
            if self.frontier[0] % _TICK_EVERY == 0:
                self._check_limits()
            options = self.game.options(*self.positions[self.frontier[0]])
            number = self.frontier.popleft()
            is_modal = self.equations[number].actions is not None
            self.successors[number] = tuple([self._add(option, is_modal) for option in options])
            for target in self.successors[number]:
                self.predecessors[target].append(number)

    def _check_limits(self) -> None:
        self.budget.tick()
        if len(self.positions) > MAX_POSITIONS:
            raise BoardIsFull

    def _add(self, position: Position, after_transition: bool) -> int:
        number = self.numbers.setdefault(position, len(self.positions))
        if number == len(self.positions):
            self.positions.append(position)
            self.equations.append(self.game.equations.nodes[position[0]])
            self.successors.append(())
            self.predecessors.append([])
            (self.frontier.append if after_transition else self.frontier.appendleft)(number)
        return number


class Regions:
    """Where each player wins, and how, if `doubter` loses wherever the board ends too early."""

    def __init__(self, board: Board, doubter: int = VERIFIER) -> None:
        self._board = board
        self._choice: dict[int, int] = {}
        self._open = set(range(len(board.positions)))
        self._winner = bytearray(len(board.positions))
        self._settle_dead_ends(doubter)
        blocks = defaultdict(list)
        for number in self._open:
            blocks[board.equations[number].block].append(number)
        for block in sorted(blocks):
            for player, won in enumerate(self._zielonka(self._open.intersection(blocks[block]))):
                self._settle(player, won)

    def winner(self, position: Position) -> int:
        return self._winner[self._board.numbers[position]]

    def strategy(self, player: int) -> Strategy:
        positions, numbers, choice = self._board.positions, self._board.numbers, self._choice
        return Strategy(player, lambda node, state: positions[choice[numbers[node, state]]])

    def _settle_dead_ends(self, doubter: int) -> None:
        board, frontier = self._board, set(self._board.frontier)
        lost_by: dict[int, list[int]] = {VERIFIER: [], REFUTER: []}
        for number, targets in enumerate(board.successors):
            if not targets:
                loser = doubter if number in frontier else board.equations[number].chooser
                lost_by[loser].append(number)
        for loser, lost in lost_by.items():
            self._settle(1 - loser, lost)

    def _settle(self, player: int, won: Iterable[int]) -> None:
        for number in self._attractor(player, won, self._open):
            self._open.remove(number)
            self._winner[number] = player

    def _zielonka(self, area: set[int]) -> tuple[set[int], set[int]]:
        """What each player wins of an area in which every position has a move."""
        equations, successors = self._board.equations, self._board.successors
        won: tuple[set[int], set[int]] = set(), set()
        while area:
            top = max(equations[number].priority for number in area)
            player, other = top % 2, 1 - top % 2
            summit = [number for number in area if equations[number].priority == top]
            escapes = self._zielonka(area - self._attractor(player, summit, area))[other]
            if escapes:
                lost = self._attractor(other, escapes, area)
                won[other].update(lost)
                area = area - lost
                continue
            for number in summit:  # any move that stays will do; towards the start, loops are short
                self._choice[number] = min(area.intersection(successors[number]))
            won[player].update(area)
            break
        return won

    def _attractor(self, player: int, goal: Iterable[int], area: set[int]) -> set[int]:
        """Where the player can force a play into the goal, and in as few transitions as can be."""
        board = self._board
        equations, successors, predecessors = board.equations, board.successors, board.predecessors
        waiting = deque(goal)
        attracted = set(waiting)
        ways_out: dict[int, int] = {}
        board.budget.tick()
        while waiting:
            target = waiting.popleft()
            for number in predecessors[target]:
                if number in attracted or number not in area:
                    continue
                equation = equations[number]
                if equation.chooser == player:
                    self._choice[number] = target
                elif len(successors[number]) > 1:
                    left = ways_out.get(number) or sum(map(area.__contains__, successors[number]))
                    ways_out[number] = left - 1
                    if left > 1:
                        continue
                attracted.add(number)
                (waiting.appendleft if equation.actions is None else waiting.append)(number)
        return attracted
