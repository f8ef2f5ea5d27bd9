"""Finding out who wins the game, from as small a part of the LTS as will do."""

from collections.abc import Iterator
from typing import NamedTuple

from ccs.large import shortcuts
from ccs.logic.certificate import confirm
from ccs.logic.deep import Deep, run
from ccs.logic.equations import REFUTER, VERIFIER, Equations
from ccs.logic.game import Game, Position, Strategy
from ccs.logic.parity import Board, BoardIsFull, Regions
from ccs.semantics.exploration import Exploration
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.formulas import Formula
from ccs.syntax.terms import Term
from prover.base.errors import LimitReached
from prover.base.limits import Budget, TimeIsUp

_FIRST_SIZE, _GROWTH = 250, 4


class Decision(NamedTuple):
    """A confirmed winning strategy, and as much of the LTS as it needs."""

    game: Game
    strategy: Strategy
    lts: Lts

    @property
    def start(self) -> Position:
        return self.game.equations.root, self.lts.roots[0]


def decide(rules: Rules, process: Term, formula: Formula, budget: Budget) -> Decision:
    """Whether a process satisfies an expanded formula. Only large systems go to arrays."""
    exploration = Exploration(rules, budget, process)
    try:
        return _decide(exploration, Equations(formula), budget)
    except (TimeIsUp, BoardIsFull) as limit:
        raise exploration.stopped(limit.message, limit.advice) from None


def _decide(exploration: Exploration, equations: Equations, budget: Budget) -> Decision:
    lts = exploration.lts
    game, start = Game(equations, lts.actions, exploration.successors), (equations.root, 0)
    small = shortcuts.small_size(exploration.rules, lts.terms[0])
    attempts, is_small = _attempts(game, start, budget), True
    while (strategy := next(attempts)) is None:
        if is_small and lts.states > small:
            is_small = False
            if decision := _on_arrays(exploration.rules, lts.terms[0], equations, budget):
                return decision
    confirm(game, strategy, [start], budget)
    return Decision(game, strategy, lts)


def _on_arrays(
    rules: Rules, process: Term, equations: Equations, budget: Budget
) -> Decision | None:
    if network := shortcuts.network_of(rules, budget, process):
        lts, strategy = shortcuts.solve(network, equations, budget)
        return Decision(Game(equations, lts.actions, lts.moves.__getitem__), strategy, lts)
    return None


def _attempts(game: Game, start: Position, budget: Budget) -> Iterator[Strategy | None]:
    """Look at ever more of the game: None for each part that is too small, then the strategy."""
    if not any(map(game.equations.is_cyclic, range(len(game.equations.blocks)))):
        yield _depth_first(game, start, budget)
        return
    board, size = Board(game, [start], budget), _FIRST_SIZE
    while True:
        try:
            board.grow(size)
        except LimitReached:
            if not (budget.remaining and (strategy := _sure_strategy(board, start))):
                raise
            yield strategy
        yield _sure_strategy(board, start)
        size *= _GROWTH


def _sure_strategy(board: Board, start: Position) -> Strategy | None:
    """A player who wins although every unexplored position counts against them has won."""
    for player in (REFUTER, VERIFIER):
        regions = Regions(board, doubter=player)
        if regions.winner(start) == player or not board.frontier:
            return regions.strategy(regions.winner(start))
    return None


def _depth_first(game: Game, start: Position, budget: Budget) -> Strategy:
    """Where every play ends, a chooser tries the options in turn and stops at one that wins."""
    winners: dict[Position, int] = {}
    choices: dict[Position, Position] = {}

    def winner(position: Position) -> Deep[int]:
        if position not in winners:
            budget.tick()
            chooser = game.equations.nodes[position[0]].chooser
            winners[position] = 1 - chooser
            for option in game.options(*position):
                if (yield winner(option)) == chooser:
                    winners[position], choices[position] = chooser, option
                    break
        return winners[position]

    return Strategy(run(winner(start)), lambda node, state: choices[node, state])
