"""Finding out who wins the game, from as small a part of the LTS as will do."""

from collections.abc import Iterator
from contextlib import nullcontext, suppress
from typing import NamedTuple

from ccs.large import shortcuts
from ccs.logic.certificate import confirm
from ccs.logic.deciding.equations import REFUTER, VERIFIER, Equations
from ccs.logic.deciding.game import Game, Position, Strategy
from ccs.logic.deciding.parity import Board, BoardIsFull, Regions
from ccs.semantics.exploration import Exploration, small_size
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.formulas import Formula
from ccs.syntax.terms import Term
from prover.base.errors import InputError, LimitReached
from prover.base.limits import Budget, TimeIsUp

_FIRST_SIZE, _GROWTH = 250, 4
_LARGE, _LOOK_AHEAD, _FURTHEST = 5_000, 16, 200_000  # states, times as many, states
_PAUSE_EVERY = 1_000  # positions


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
    exploration, equations = Exploration(rules, budget, process), Equations(formula)
    game = Game(equations, exploration.lts.actions, exploration.successors)
    start = equations.root, 0
    is_recursive = any(map(equations.is_cyclic, range(len(equations.blocks))))
    attempts = (_breadth_first if is_recursive else _depth_first)(game, start, budget)
    small, may_compile = small_size(rules, process), True
    try:
        while (strategy := next(attempts)) is None:
            is_large = exploration.lts.states > small
            if may_compile and is_large and shortcuts.has_met_network(exploration):
                may_compile = False
                # Depth first, a formula without recursion may need far less than the arrays do.
                with nullcontext() if is_recursive else suppress(LimitReached):
                    if decision := _on_arrays(rules, process, equations, budget):
                        return decision
            if is_recursive and _could_finish(exploration):
                strategy = shortcuts.solve_whole(exploration.lts, equations, budget)
                return Decision(game, strategy, exploration.lts)
        confirm(game, strategy, [start], budget)
    except (TimeIsUp, BoardIsFull) as limit:
        raise exploration.watch.stopped(limit.message, limit.advice) from None
    return Decision(game, strategy, exploration.lts)


def _on_arrays(
    rules: Rules, process: Term, equations: Equations, budget: Budget
) -> Decision | None:
    if network := shortcuts.network_of(rules, budget, process):
        lts, strategy = shortcuts.solve(network, equations, budget)
        return Decision(Game(equations, lts.actions, lts.moves.__getitem__), strategy, lts)
    return None


def _could_finish(exploration: Exploration) -> bool:
    """A sequential process is cheaper to explore than to play on, and arrays play more quickly."""
    lts = exploration.lts
    if lts.states > _LARGE and not shortcuts.has_met_network(exploration):
        with suppress(InputError, LimitReached):  # in a part that the formula may not need
            return exploration.is_within(min(_LOOK_AHEAD * lts.states, _FURTHEST))
    return False


def _breadth_first(game: Game, start: Position, budget: Budget) -> Iterator[Strategy | None]:
    """Look at ever more of the game: None for each part that is too small, then the strategy."""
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


def _depth_first(game: Game, start: Position, budget: Budget) -> Iterator[Strategy | None]:
    """Where every play ends, a chooser tries the options in turn and stops at one that wins.

    It gives None now and then, once it has seen more positions than one path can have.
    """
    nodes = game.equations.nodes
    winners: dict[Position, int] = {}
    choices: dict[Position, Position] = {}
    path = [(start, game.options(*start)[::-1])]  # each with the options that are still to try
    while path:
        budget.tick()
        position, untried = path[-1]
        chooser = nodes[position[0]].chooser
        while untried and winners.get(untried[-1]) == 1 - chooser:
            untried.pop()
        if untried and untried[-1] not in winners:
            path.append((untried[-1], game.options(*untried[-1])[::-1]))
            continue
        path.pop()
        winners[position] = chooser if untried else 1 - chooser
        if untried:
            choices[position] = untried[-1]
        if len(winners) > len(nodes) and len(winners) % _PAUSE_EVERY == 0:
            yield None
    yield Strategy(winners[start], lambda node, state: choices[node, state])
