"""Solving a formula's game, block of equations by block, from the inside out."""

from collections.abc import Iterable

import numpy as np

from ccs.large.arrays import Flags
from ccs.large.compiled.explorer import Explorer
from ccs.large.graph import Graph
from ccs.large.limits import check_memory
from ccs.large.logic.arena import Arena, Claim, Options
from ccs.large.logic.certificate import confirm
from ccs.large.logic.parity import ParityGame
from ccs.large.network import Network
from ccs.large.view import ArrayLts
from ccs.logic.deciding.equations import REFUTER, VERIFIER, Equations
from ccs.logic.deciding.game import Position, Strategy
from ccs.semantics.lts import Lts
from prover.base.errors import BadEvidence
from prover.base.limits import Budget

_NO_WINNER = "neither player wins the formula's game"
_GROWTH = 10  # so that all the early stages together cost little beside the last


def decide(network: Network, equations: Equations, budget: Budget) -> tuple[Lts, Strategy]:
    """The checked winner in state 0, from the first stage of exploration that shows one."""
    explorer = Explorer.of(network, budget)
    for graph in explorer.stages(_GROWTH):
        lts = ArrayLts.explored(network, explorer, graph)
        arena = Arena(equations, graph, lts.actions, explorer.expanded)
        if strategy := _sure_strategy(arena, budget):
            return lts, strategy
    raise BadEvidence(_NO_WINNER)


def decide_whole(lts: Lts, equations: Equations, budget: Budget) -> Strategy:
    """The same for an LTS that the plain rules have finished."""
    arena = Arena(equations, Graph.of_moves(lts.moves), lts.actions, lts.states)
    if strategy := _sure_strategy(arena, budget):
        return strategy
    raise BadEvidence(_NO_WINNER)


def _sure_strategy(arena: Arena, budget: Budget) -> Strategy | None:
    positions = arena.graph.states * len(arena.equations.nodes)
    check_memory(positions, "pairs of a state and a formula", budget)
    for player in VERIFIER, REFUTER:
        claim = claim_of(player, arena, budget)
        if claim.wins[arena.equations.root, 0]:
            confirm(claim, arena, budget)
            return _strategy(claim)
    return None


def _strategy(claim: Claim) -> Strategy:
    def choice(node: int, state: int) -> Position:
        return int(claim.child[node, state]), int(claim.end[node, state])

    return Strategy(claim.player, choice)


def claim_of(player: int, arena: Arena, budget: Budget) -> Claim:
    shape = len(arena.equations.nodes), arena.graph.states
    claim = Claim(player, np.zeros(shape, bool), *np.zeros((2, *shape), np.int32))
    for index, block in enumerate(arena.equations.blocks):
        budget.report("checking the formula", arena.graph.states)
        if arena.equations.is_cyclic(index):
            _solve_cycle(claim, arena, block, budget)
        else:
            [node] = block
            claim.wins[node] = _wins_by(arena.options(node), claim, arena.turns(node, player))
    return claim


def _wins_by(exits: Iterable[Options], claim: Claim, turn: Flags) -> Flags:
    """Where the player would win if these moves to solved equations were the only ones."""
    can_win, can_lose = np.zeros((2, len(turn)), bool)
    for options in exits:
        is_good = claim.wins[options.child].take(options.ends)
        can_lose[options.starts.compress(~is_good)] = True
        good = options.only(is_good & ~can_win.take(options.starts))
        can_win[good.starts] = True
        claim.choose(good)
    return np.where(turn, can_win, ~can_lose)


def _solve_cycle(claim: Claim, arena: Arena, block: list[int], budget: Budget) -> None:
    turns = [arena.turns(node, claim.player) for node in block]
    options = [list(arena.options(node)) for node in block]
    inside = set(block)
    exit_wins = [
        _wins_by((some for some in own if some.child not in inside), claim, turn)
        for own, turn in zip(options, turns, strict=True)
    ]
    backwards = arena.backwards(block, (some for own in options for some in own))
    game = ParityGame(backwards, np.concatenate(turns), budget)
    wins = game.solve(np.concatenate(exit_wins), arena.priorities(block) + claim.player)
    claim.wins[block] = wins.reshape(len(block), -1)
    for node, choice in zip(block, game.choice.reshape(len(block), -1), strict=True):
        stays = choice >= 0
        places, claim.end[node][stays] = np.divmod(choice.compress(stays), arena.graph.states)
        claim.child[node][stays] = np.take(block, places)
