"""Simulation, as a game on the pairs of states that play can reach.

The defender keeps to one answer for each move, and takes the next only when that one is lost. The
pairs in use at the end are a simulation; the order in which pairs were lost is a winning attack.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import NamedTuple

from ccs.equivalences.certificates import are_equally_ready, confirm, first_unanswered
from ccs.equivalences.deciding.arena import Arena, View
from ccs.equivalences.deciding.findings import Agreement, Difference, Finding, Sides
from ccs.equivalences.explaining.distinguishing import Attack, Strategy, strongly, weakly
from ccs.equivalences.partitions.classes import modulo_branching, modulo_strong
from ccs.semantics.moves import Lazy, Moves, Pair, WeakMoves, by_label, labels
from prover.base.limits import Budget

_WIDE = 16  # answers to one move
_CHANGE_SIDES = Attack(0, 0, 0, ())  # no formula is made of it


def similar(arena: Arena, sides: Sides, weak: bool = False, ready: bool = False) -> Finding:
    view = arena.view(modulo_branching if weak else modulo_strong)
    game = Game(view.moves, arena.budget, weak, ready=ready)
    starts = [(view.roots[side], view.roots[1 - side]) for side in sides]
    if lost := game.first_lost(starts):
        # The search's own window may be used up, so the formula is pruned through a new one.
        moves = view.moves if arena.complete else arena.moves
        strategy = Strategy(_answers(moves, arena.budget, weak), lost, game.lost.__getitem__)
        spell = weakly if weak else strongly
        side = sides[starts.index(lost)]
        return Difference(side, lambda budget: strategy.formula(arena.lts.actions, spell, budget))
    return game.agreement(view, starts)


def _answers(moves: Moves, budget: Budget, weak: bool) -> Moves:
    return WeakMoves(moves, budget) if weak else moves


class _Challenge(NamedTuple):
    pair: Pair
    attack: Attack
    untried: Iterator[Pair]  # the pairs that the defender's answers lead to


class Game:
    """In a ready game, both states must offer the same actions. In a symmetric one, which is the
    bisimulation game, the attacker may also change sides."""

    def __init__(
        self, moves: Moves, budget: Budget, weak: bool, ready: bool = False, symmetric: bool = False
    ) -> None:
        self._moves = moves
        self._answers = _answers(moves, budget, weak)
        self._replies = Lazy[int, dict[int, list[int]]](lambda s: by_label(self._answers[s]))
        self._going_on = Lazy(self._by_next_label)
        self._budget = budget
        self._ready = ready
        self._symmetric = symmetric
        self._seen: set[Pair] = set()
        self.lost: dict[Pair, Attack] = {}
        self._relying: dict[Pair, list[_Challenge]] = defaultdict(list)
        self._waiting: deque[_Challenge] = deque()

    def first_lost(self, starts: Sequence[Pair]) -> Pair | None:
        """Play until the defender has lost from one of these pairs, or can hold them all."""
        for start in starts:
            self._open(start)
        while True:
            for start in starts:
                if start in self.lost:
                    return start
            if not self._waiting:
                return None
            if (challenge := self._waiting.popleft()).pair not in self.lost:
                self._answer(challenge)

    def agreement(self, view: View, starts: Sequence[Pair]) -> Agreement:
        """The pairs that the defender held, checked. Each state also goes with itself."""
        pairs = self._seen - self.lost.keys()

        def related(left: int, right: int) -> bool:
            return left == right or (left, right) in pairs

        moves, symmetric = self._moves, self._symmetric
        broken = first_unanswered(pairs, moves, self._answers, symmetric, self._budget, related)
        kind = "a bisimulation" if symmetric else "a simulation"
        confirm(broken is None and all(related(*start) for start in starts), kind)
        confirm(not self._ready or are_equally_ready(pairs, moves), "a ready simulation")
        reason = f"Among {{}}, {kind} was found and checked. It is too large to show."
        return Agreement(reason, pairs=lambda s, t: related(view.place(s), view.place(t)))

    def _open(self, pair: Pair) -> None:
        left, right = pair
        if left == right or pair in self._seen:
            return
        self._seen.add(pair)
        self._budget.report("comparing", len(self._seen), "pairs")
        moves, replies = self._moves[left], self._replies[right]
        attacks = [Attack(0, label, target, replies.get(label, ())) for label, target in moves]
        if self._ready:
            extra = sorted(replies.keys() - labels(moves))
            attacks += [Attack(1, label, replies[label][0], ()) for label in extra]
        for attack in attacks:
            if not attack.answers:
                self.lost[pair] = attack
                return
        copied = set(self._answers[right])  # such a move leads to a state and itself
        for attack in attacks:
            if (attack.label, attack.target) not in copied:
                untried = zip(repeat(attack.target), self._likeliest_first(attack, right))
                self._waiting.append(_Challenge(pair, attack, untried))
        if self._symmetric:
            self._waiting.append(_Challenge(pair, _CHANGE_SIDES, iter([(right, left)])))

    def _likeliest_first(self, attack: Attack, defender: int) -> Iterator[int]:
        """In a wide choice, begin with the answers that can go on as the attack can."""
        if len(attack.answers) > _WIDE:
            going_on = self._going_on[defender, attack.label]
            own = labels(self._moves[attack.target])
            yield from min((going_on.get(label, []) for label in own), key=len, default=[])
        yield from attack.answers

    def _by_next_label(self, move: tuple[int, int]) -> dict[int, list[int]]:
        answers = self._replies[move[0]][move[1]]
        return by_label((label, answer) for answer in answers for label in self._replies[answer])

    def _answer(self, challenge: _Challenge) -> None:
        for following in challenge.untried:
            self._open(following)
            if following not in self.lost:
                self._relying[following].append(challenge)
                return
        self.lost[challenge.pair] = challenge.attack
        self._waiting.extendleft(self._relying.pop(challenge.pair, ()))
