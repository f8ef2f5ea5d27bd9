"""Strong, branching and weak bisimilarity, and observational congruence.

Each is strong bisimilarity on other moves, and that is how a difference is found and explained.
A whole LTS is reduced first, which settles most cases sooner.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from ccs.equivalences.certificates import first_taus_match
from ccs.equivalences.deciding.arena import Arena, Unexplored, View, Window, itself
from ccs.equivalences.deciding.findings import BOTH, Agreement, Difference, Finding
from ccs.equivalences.deciding.neighbourhood import Neighbourhood, strategy_on_arrays
from ccs.equivalences.deciding.simulation import Game
from ccs.equivalences.deciding.traces import same_traces
from ccs.equivalences.explaining.distinguishing import (
    AFTER,
    BEFORE,
    FIRST_TAU,
    Spelling,
    Strategy,
    branchingly,
    strongly,
    weakly,
)
from ccs.equivalences.partitions.classes import modulo_branching, modulo_strong, modulo_weak
from ccs.large import shortcuts
from ccs.semantics.lts import SILENT
from ccs.semantics.moves import Pair, silent_closure, silent_steps, weak_moves
from ccs.syntax.formulas import Formula
from prover.base.errors import BadEvidence
from prover.base.limits import Budget

_SHORT_GAME = 20_000  # transitions
_CHECKED = "Among {}, a bisimulation was found and checked. It is too large to show."
_NO_FIRST_TAU = "They are weakly bisimilar, but a first τ has to be answered by at least one τ."
_NOT_BRANCHING = (
    "They are weakly bisimilar, but here the states that an answer passes by τ have to match too."
)


def strongly_bisimilar(arena: Arena) -> Finding:
    view = arena.view(modulo_strong)
    if arena.complete:
        return _by_classes(view, partial(_by_strong_moves, arena, view))
    with suppress(Unexplored):
        return _by_strong_moves(arena, view, arena.budget)
    return _by_game(arena, weak=False)


def weakly_bisimilar(arena: Arena) -> Finding:
    view = arena.view(modulo_branching)
    if view.roots[0] == view.roots[1]:
        return _bisimulation(view.place)
    if found := _weakly_at_a_glance(arena):
        return found
    if arena.complete:
        return _by_classes(arena.view(modulo_weak), partial(_by_weak_moves, arena, view))
    return _by_game(arena, weak=True)


def branching_bisimilar(arena: Arena) -> Finding:
    view = arena.view(modulo_branching)
    if view.roots[0] == view.roots[1]:
        return _bisimulation(view.place)
    weak = _weakly_at_a_glance(arena)
    if isinstance(weak, Difference):  # its formula is the easier to read
        return weak
    remark = _NOT_BRANCHING if weak else ""
    if arena.complete:
        return _remarked(_by_classes(view, partial(_by_branching_steps, arena, view)), remark)
    with suppress(Unexplored):
        return _remarked(_by_branching_steps(arena, view, arena.budget), remark)
    return _by_game(arena, weak=False)


def congruent(arena: Arena) -> Finding:
    remark = ""
    with suppress(Unexplored):
        weak = weakly_bisimilar(arena)
        if isinstance(weak, Difference):
            return weak
        if first_taus_match(arena.moves, arena.roots, weak.block or itself, arena.budget):
            return weak
        remark = _NO_FIRST_TAU
    return _remarked(_by_first_moves(arena, arena.view(modulo_branching), arena.budget), remark)


def _weakly_at_a_glance(arena: Arena) -> Finding | None:
    """Weak moves can be too many to list. A trace may then still show a difference."""
    if arena.complete and not arena.lts.has_silent_moves:  # then they are few
        return _by_weak_moves(arena, arena.view(modulo_branching), arena.budget)
    with suppress(Unexplored):
        return _by_weak_moves(arena, arena.glance(modulo_branching), arena.budget)
    for side in BOTH:
        with suppress(Unexplored):
            if isinstance(found := same_traces(arena, [side], weak=True, glance=True), Difference):
                return found
    return None


def _is_whole(arena: Arena, view: View) -> bool:
    return arena.complete and view.moves is arena.lts.moves


def _by_strong_moves(arena: Arena, view: View, budget: Budget) -> Finding:
    if _is_whole(arena, view) and (
        found := strategy_on_arrays(arena.lts.moves, view.roots, budget)
    ):
        return _difference(arena, found, strongly)
    near = Neighbourhood(view.moves.__getitem__, view.roots, budget)
    return _finding(arena, view, near, strongly)


def _by_weak_moves(arena: Arena, view: View, budget: Budget) -> Finding:
    moves = shortcuts.saturated(arena.lts, budget) if _is_whole(arena, view) else None
    if moves and (found := strategy_on_arrays(moves, view.roots, budget)):
        return _difference(arena, found, weakly)
    near = Neighbourhood(lambda state: weak_moves(view.moves, state, budget), view.roots, budget)
    return _finding(arena, view, near, weakly)


def _by_branching_steps(arena: Arena, view: View, budget: Budget) -> Finding:
    """P => P' -a-> P'' is one move, to the pair (P', P''), where both states have to match."""

    def moves(node: int | Pair) -> list[tuple[int, int | Pair]]:
        if not isinstance(node, int):
            return [(BEFORE, node[0]), (AFTER, node[1])]
        return [
            (label, (before, after))
            for before in silent_closure(view.moves, [node], budget)
            for label, after in {(SILENT, before), *view.moves[before]}
        ]

    near: Neighbourhood[int | Pair] = Neighbourhood(moves, view.roots, budget)
    return _finding(arena, view, near, branchingly)


def _by_first_moves(arena: Arena, view: View, budget: Budget) -> Finding:
    """Weak moves, from two new roots whose τ moves take at least one step."""

    def moves(node: int) -> list[tuple[int, int]]:
        if node >= 0:
            return weak_moves(view.moves, node, budget)
        first = map(view.place, silent_steps(arena.moves, arena.roots[~node]))
        visible = [move for move in moves(view.roots[~node]) if move[0] != SILENT]
        return visible + [(FIRST_TAU, state) for state in silent_closure(view.moves, first, budget)]

    near = Neighbourhood(moves, (~0, ~1), budget)
    if near.are_apart:
        return _difference(arena, near.strategy(), weakly)
    return Agreement(_CHECKED)


def _by_classes(view: View, explained: Callable[[Budget], Finding]) -> Finding:
    """The classes of a reduced graph give the verdict; only a formula needs the search."""

    def formula(budget: Budget) -> Formula:
        if isinstance(found := explained(budget), Agreement):
            raise BadEvidence("a partition is too fine")
        return found.formula(budget)

    return _bisimulation(view.place) if view.roots[0] == view.roots[1] else Difference(0, formula)


def _by_game(arena: Arena, weak: bool) -> Agreement:
    """Infinite processes can have a finite bisimulation, if they soon reach the same states."""
    view = arena.view(modulo_strong)
    game = Game(Window(view.moves.__getitem__, _SHORT_GAME), arena.budget, weak, symmetric=True)
    if game.first_lost([view.roots]):
        raise Unexplored
    return game.agreement(view, [view.roots])


def _finding(arena: Arena, view: View, near: Neighbourhood[Any], spell: Spelling) -> Finding:
    if near.are_apart:
        return _difference(arena, near.strategy(), spell)
    return _bisimulation(lambda state: near.block(view.place(state)))


def _bisimulation(block: Callable[[int], int]) -> Agreement:
    return Agreement(_CHECKED, block)


def _difference(arena: Arena, strategy: Strategy, spell: Spelling) -> Difference:
    return Difference(0, lambda budget: strategy.formula(arena.lts.actions, spell, budget))


def _remarked(finding: Finding, remark: str) -> Finding:
    return finding._replace(remark=remark) if isinstance(finding, Difference) else finding
