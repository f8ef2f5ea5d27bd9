"""Solving a formula's game: block by block from the inside out, each by Zielonka's algorithm."""

from collections.abc import Sequence

import numpy as np

from ccs.large.arrays import Flags, Ints
from ccs.large.attractor import NEVER, attract
from ccs.large.compiled.explorer import Explorer, check_size
from ccs.large.graph import Graph
from ccs.large.logic.arena import Arena, Claim
from ccs.large.logic.certificate import confirm
from ccs.large.network import Network
from ccs.large.view import ArrayLts
from ccs.logic.equations import REFUTER, VERIFIER, Equations
from ccs.logic.game import Position, Strategy
from ccs.semantics.lts import Lts
from prover.base.errors import BadEvidence
from prover.base.limits import Budget

_GROWTH = 10  # so that all the early stages together cost little beside the last


def decide(network: Network, equations: Equations, budget: Budget) -> tuple[Lts, Strategy]:
    """The checked winner in state 0, from the first stage of exploration that shows one."""
    explorer = Explorer.of(network, budget)
    for graph in explorer.stages(_GROWTH):
        check_size(0, graph.states * len(equations.nodes), budget, "pairs of a state and a formula")
        lts = ArrayLts.explored(network, explorer, graph)
        arena = Arena(equations, graph, lts.actions, explorer.expanded)
        for player in VERIFIER, REFUTER:
            claim = claim_of(player, arena, budget)
            if claim.wins[equations.root * graph.states]:
                confirm(claim, arena, budget)
                return lts, _strategy(claim, graph.states)
    raise BadEvidence("neither player wins the formula's game")


def _strategy(claim: Claim, states: int) -> Strategy:
    def choice(node: int, state: int) -> Position:
        return divmod(int(claim.choice[node * states + state]), states)

    return Strategy(claim.player, choice)


def claim_of(player: int, arena: Arena, budget: Budget) -> Claim:
    size = len(arena.equations.nodes) * arena.graph.states
    claim = Claim(player, np.zeros(size, bool), np.zeros(size, np.int64))
    for index, block in enumerate(arena.equations.blocks):
        budget.report("checking the formula", arena.graph.states)
        if arena.equations.is_cyclic(index):
            _solve_cycle(claim, arena, block, budget)
        else:
            [node] = block
            claim.wins[arena.positions(node)] = _exits(claim, arena, node, *arena.options(node))[0]
    return claim


def _exits(claim: Claim, arena: Arena, node: int, starts: Ints, ends: Ints) -> tuple[Flags, Flags]:
    """Where the player would win if these were the only options, and where it is their turn."""
    turn = arena.choosers(node, claim.player)
    good = claim.wins.take(ends)
    can_win, can_lose = np.zeros((2, arena.graph.states), bool)
    can_win[starts.compress(good)] = True
    can_lose[starts.compress(~good)] = True
    # Written backwards, so that the first good option stays.
    claim.choice[arena.positions(node)][starts.compress(good)[::-1]] = ends.compress(good)[::-1]
    return np.where(turn, can_win, ~can_lose), turn


def _solve_cycle(claim: Claim, arena: Arena, block: Sequence[int], budget: Budget) -> None:
    states = arena.graph.states
    is_outside = np.ones(len(arena.equations.nodes), bool)
    is_outside[list(block)] = False
    options = [arena.options(node) for node in block]
    by_exits = []
    for node, (starts, ends) in zip(block, options, strict=True):
        leaves = is_outside.take(ends // states)
        by_exits.append(_exits(claim, arena, node, starts.compress(leaves), ends.compress(leaves)))
    exit_wins, turn = map(np.concatenate, zip(*by_exits, strict=True))
    game = _Parity(arena.inside(block, *zip(*options, strict=True)), turn, budget)
    del options

    wins = game.solve(exit_wins, arena.priorities(block) + claim.player)
    firsts = np.array(block, np.int64) * states
    for index, node in enumerate(block):
        own = slice(index * states, (index + 1) * states)
        claim.wins[arena.positions(node)] = wins[own]
        stays = np.flatnonzero(game.choice[own] >= 0)
        nodes, targets = np.divmod(game.choice[own].take(stays), states)
        claim.choice[arena.positions(node)][stays] = firsts.take(nodes) + targets


class _Parity:
    """A parity game between us, who win by even priorities, and the opponent."""

    def __init__(self, graph: Graph, turn: Flags, budget: Budget) -> None:
        self.graph = graph
        self.turn = turn  # whether it is ours
        self.budget = budget
        self.choice = np.full(graph.states, -1, np.int32)

    def solve(self, exit_wins: Flags, priority: Ints) -> Flags:
        """Where we win. A chooser with a good exit takes it, and one with no move must leave."""
        ends = (exit_wins == self.turn) | (self.graph.degrees == 0)
        area = np.ones(self.graph.states, bool)
        won = self._attractor(True, ends & exit_wins, area & ~(ends & ~exit_wins), area)
        area &= ~won
        if (priority % 2).all():
            return won
        area &= ~self._attractor(False, ends & ~exit_wins, area, area)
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
                    self._choose(summit.take(self.graph.source) & area.take(self.graph.target))
                return won | area if ours else won
            lost = self._attractor(not ours, escapes, area, area)
            won |= lost & (not ours)
            area = area & ~lost
        return won

    def _attractor(self, ours: bool, goal: Flags, allowed: Flags, area: Flags) -> Flags:
        """Where one side can force a play in the area to the goal, via allowed positions."""
        graph = self.graph
        if not (allowed & ~goal).any() or not goal.any():
            return goal
        ways = np.bincount(graph.source.compress(area.take(graph.target)), minlength=graph.states)
        needed = np.where(allowed, np.where(self.turn == ours, 1, ways), NEVER)
        needed[goal] = 0
        rounds = attract(graph.backwards, needed, self.budget)
        if ours:
            later = rounds.take(graph.source)
            self._choose((later != NEVER) & (later > rounds.take(graph.target)))
        reached: Flags = rounds != NEVER
        return reached

    def _choose(self, moves: Flags) -> None:
        chosen = self.graph.only(moves)
        self.choice[chosen.source[::-1]] = chosen.target[::-1]
