"""The check of a winning strategy on arrays, as ccs.logic.certificate checks one on lists."""

import numpy as np

from ccs.large.arrays import Ints
from ccs.large.cycles import cycle_leaders
from ccs.large.logic.arena import Arena, Claim
from prover.base.errors import BadEvidence
from prover.base.limits import Budget


def confirm(claim: Claim, arena: Arena, budget: Budget) -> None:
    """No play leaves the claimed positions, and the loser can keep to no cycle of their own."""
    for block in arena.equations.blocks:
        budget.tick()
        plays = [_plays(claim, arena, node) for node in block]
        for top in {arena.equations.nodes[node].priority for node in block}:
            if top % 2 == claim.player:
                continue
            graph, priority = (
                arena.inside(block, *zip(*plays, strict=True)),
                arena.priorities(block),
            )
            graph = graph.only(priority.take(graph.target) <= top)
            leaders = cycle_leaders(graph, budget)
            on_cycle = leaders.take(graph.source) == leaders.take(graph.target)
            if (priority.take(graph.source.compress(on_cycle)) == top).any():
                raise BadEvidence("the winning strategy allows an endless play that it loses")


def _plays(claim: Claim, arena: Arena, node: int) -> tuple[Ints, Ints]:
    """The moves from an equation's claimed positions: the winner's one, or all of the loser's."""
    claimed, choice = claim.wins[arena.positions(node)], claim.choice[arena.positions(node)]
    turn = arena.choosers(node, claim.player)
    starts, ends = arena.options(node)
    played = claimed.take(starts) & (~turn.take(starts) | (choice.take(starts) == ends))
    starts, ends = starts.compress(played), ends.compress(played)
    has_move = np.bincount(starts, minlength=len(turn)) > 0
    if (claimed & turn & ~has_move).any():
        raise BadEvidence("the winning strategy makes a move that the game does not allow")
    if not claim.wins.take(ends).all():
        raise BadEvidence("the winning strategy lets a play leave the positions that it wins")
    return starts, ends
