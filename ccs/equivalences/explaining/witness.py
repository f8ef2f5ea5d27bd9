"""The relation behind a yes, cut down to the pairs that a proof by hand would list."""

from collections.abc import Callable
from itertools import islice

from ccs.equivalences.certificates import confirm, first_unanswered
from ccs.equivalences.deciding.arena import GLANCE, Arena, Window
from ccs.equivalences.deciding.findings import Agreement
from ccs.equivalences.relations import Relation
from ccs.semantics.moves import Moves, Pair, WeakMoves, derivatives

MOST_PAIRS = 24


def small_relation(arena: Arena, relation: Relation, agreement: Agreement, side: int) -> list[Pair]:
    """Start from the two processes, and add a pair for each move that has no answer yet.

    Empty if it is too large to read, or if the states are not the user's own.
    """
    block = agreement.block
    related = (lambda one, other: block(one) == block(other)) if block else agreement.pairs
    if related is None or arena.is_reduced:
        return []
    moves = Window(arena.moves.__getitem__, GLANCE)
    answers = WeakMoves(moves, arena.budget) if relation.weak else moves
    pairs = [(arena.roots[side], arena.roots[1 - side])]
    if relation.name == "branching":  # it also needs the states that an answer passes
        pairs = _all_related(moves, pairs[0], related)
    while 0 < len(pairs) <= MOST_PAIRS:
        broken = first_unanswered(pairs, moves, answers, not relation.preorder, arena.budget)
        if broken is None:
            return pairs
        pair, mover, label, target = broken
        replies = [reply for done, reply in answers[pair[1 - mover]] if done == label]
        candidates = [(reply, target) if mover else (target, reply) for reply in replies]
        good = [candidate for candidate in candidates if related(*candidate)]
        confirm(bool(good), "the relation that is shown")
        pairs.append((target, target) if target in replies else good[0])
    return []


def _all_related(moves: Moves, roots: Pair, related: Callable[[int, int], bool]) -> list[Pair]:
    """Each state is in some pair, so there is no need to look past too many states."""
    own, others = (list(islice(derivatives(moves, root), MOST_PAIRS + 1)) for root in roots)
    if max(len(own), len(others)) > MOST_PAIRS:
        return []
    return [(one, other) for one in own for other in others if related(one, other)]
