"""The check of a winning strategy. No verdict on a formula is given without it."""

from collections.abc import Iterable

from ccs.graphs import components, is_cycle, reachable
from ccs.logic.deciding.game import Game, Position, Strategy
from prover.base.errors import BadEvidence
from prover.base.limits import Budget


def confirm(game: Game, strategy: Strategy, starts: Iterable[Position], budget: Budget) -> None:
    """A strategy wins if its choices are legal, and the loser can keep to no cycle of their own."""
    nodes = game.equations.nodes
    plays: dict[Position, list[Position]] = {}
    for position in reachable(starts, plays.__getitem__):
        budget.tick()
        options = game.options(*position)
        if nodes[position[0]].chooser == strategy.winner:
            if not options or strategy.choice(*position) not in options:
                raise BadEvidence("the winning strategy makes a move that the game does not allow")
            options = [strategy.choice(*position)]
        plays[position] = options

    for priority in {nodes[node].priority for node, _ in plays}:
        if priority % 2 != strategy.winner and _has_cycle_with_top(priority, plays, game):
            raise BadEvidence("the winning strategy allows an endless play that it loses")


def _has_cycle_with_top(top: int, plays: dict[Position, list[Position]], game: Game) -> bool:
    nodes = game.equations.nodes

    def not_above(position: Position) -> list[Position]:
        return [target for target in plays[position] if nodes[target[0]].priority <= top]

    tops = {position for position in plays if nodes[position[0]].priority == top}
    return any(
        is_cycle(component, not_above) and not tops.isdisjoint(component)
        for component in components(tops, not_above)
    )
