"""The check of a winning strategy on arrays, as ccs.logic.certificate checks one on lists."""

import numpy as np

from ccs.large.cycles import cycle_leaders
from ccs.large.logic.arena import Arena, Claim, Options
from prover.base.errors import BadEvidence
from prover.base.limits import Budget


def confirm(claim: Claim, arena: Arena, budget: Budget) -> None:
    """No play leaves the claimed positions, and the loser can keep to no cycle of their own."""
    for index, block in enumerate(arena.equations.blocks):
        budget.tick()
        plays = [options for node in block for options in _plays(claim, arena, node)]
        for top in {arena.equations.nodes[node].priority for node in block}:
            if top % 2 != claim.player and arena.equations.is_cyclic(index):
                graph, priority = arena.backwards(block, plays), arena.priorities(block)
                graph = graph.only(priority.take(graph.target) <= top)
                leaders = cycle_leaders(graph, budget)
                on_cycle = leaders.take(graph.source) == leaders.take(graph.target)
                if (priority.take(graph.source.compress(on_cycle)) == top).any():
                    raise BadEvidence("the winning strategy allows an endless play that it loses")


def _plays(claim: Claim, arena: Arena, node: int) -> list[Options]:
    """The moves from an equation's claimed positions: the winner's one, or all of the loser's."""
    claimed, turn = claim.wins[node], arena.turns(node, claim.player)
    plays, has_move = [], np.zeros_like(turn)
    for options in arena.options(node):
        _, child, starts, ends = options
        chosen = (claim.child[node] == child).take(starts) & (claim.end[node].take(starts) == ends)
        played = options.only(claimed.take(starts) & (chosen | ~turn.take(starts)))
        if not claim.wins[child].take(played.ends).all():
            raise BadEvidence("the winning strategy lets a play leave the positions that it wins")
        has_move[played.starts] = True
        plays.append(played)
    if (claimed & turn & ~has_move).any():
        raise BadEvidence("the winning strategy makes a move that the game does not allow")
    return plays
