"""From the attacker's winning strategy to a formula that tells two states apart.

If P -a-> P' has no good answer, then P satisfies <a>(F1 and ... and Fn) and Q does not, where Fi
tells P' from the i-th answer of Q. If it is Q that moves, the dual is [a](F1 or ... or Fn).
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ccs.deep import Deep, run
from ccs.logic.evaluator import Evaluator
from ccs.semantics.moves import Moves, Pair
from ccs.syntax.actions import TAU, Action
from ccs.syntax.formulas import FF, TT, And, Box, Diamond, Formula, Or, only
from prover.base.limits import Budget

# Labels of the moves that congruence and branching bisimilarity add to a graph.
FIRST_TAU, BEFORE, AFTER = -1, -2, -3
_ADDED = {FIRST_TAU: Action("first τ"), BEFORE: Action("τ before"), AFTER: Action("τ after")}

Modality = type[Diamond] | type[Box]
Spelling = Callable[[Modality, Action, Sequence[Formula]], Formula]


class Attack(NamedTuple):
    """A move of one state of a pair, whose answers all lead to pairs that are lost sooner."""

    side: int
    label: int
    target: int
    answers: Sequence[int]


class Strategy(NamedTuple):
    """How the attacker wins from a pair of states, in a game on these moves."""

    moves: Moves
    start: Pair
    attack: Callable[[Pair], Attack]

    def formula(self, actions: Sequence[Action], spell: Spelling, budget: Budget) -> Formula:
        """True of the first state, false of the second. `spell` says what a move stands for."""
        builder = _Builder(self, actions, spell, budget)
        return builder.spelt[run(builder.formula(self.start))]


class _Builder:
    """Builds formulas about the game's own moves, and keeps each one's spelling beside it."""

    def __init__(
        self, strategy: Strategy, actions: Sequence[Action], spell: Spelling, budget: Budget
    ) -> None:
        self.spelt: dict[Formula, Formula] = {}
        self._attack = strategy.attack
        self._spell = spell
        self._budget = budget
        self._actions = actions
        self._known: dict[Pair, Formula] = {}
        self._evaluator = evaluator(strategy.moves, self._action, budget)

    def _action(self, label: int) -> Action:
        return _ADDED[label] if label < 0 else self._actions[label]

    def formula(self, pair: Pair) -> Deep[Formula]:
        if pair not in self._known:
            self._budget.tick()
            attack = self._attack(pair)
            parts = yield from self._parts(attack)
            modality, action = Box if attack.side else Diamond, self._action(attack.label)
            formula = self._known[pair] = strongly(modality, action, parts)
            self.spelt[formula] = self._spell(modality, action, [self.spelt[p] for p in parts])
        return self._known[pair]

    def _parts(self, attack: Attack) -> Deep[list[Formula]]:
        """Formulas that rule out all the answers, with none that the others make needless."""
        rules_out: dict[Formula, list[int]] = {}
        times: Counter[int] = Counter()
        for answer in attack.answers:
            if not times[answer]:
                pair = (answer, attack.target) if attack.side else (attack.target, answer)
                part = yield self.formula(pair)
                rules_out[part] = [
                    other
                    for other in attack.answers
                    if other == answer or self._evaluator.holds(other, part) == bool(attack.side)
                ]
                times.update(rules_out[part])
        for part, answers in list(rules_out.items()):
            if all(times[answer] > 1 for answer in answers):
                times.subtract(rules_out.pop(part))
        return list(rules_out)


def evaluator(moves: Moves, action: Callable[[int], Action], budget: Budget) -> Evaluator[int]:
    return Evaluator(lambda state: [(action(label), to) for label, to in moves[state]], budget)


def strongly(modality: Modality, action: Action, parts: Sequence[Formula]) -> Formula:
    return modality(only(action), _joined(modality, parts), False)


def weakly(modality: Modality, action: Action, parts: Sequence[Formula]) -> Formula:
    """A weak modality, which swallows a <<tau>> next to it."""
    if action == _ADDED[FIRST_TAU]:
        return strongly(modality, TAU, [weakly(modality, TAU, parts)])
    body = _joined(modality, parts)
    if isinstance(body, modality) and body.weak:
        if action.silent:
            return body
        if TAU in body.actions:
            body = body.body
    return body if action.silent and body in (TT, FF) else modality(only(action), body, True)


def branchingly(modality: Modality, action: Action, parts: Sequence[Formula]) -> Formula:
    """<<tau>>(F and <a>G): F is about the state before the step, and G about the one after."""
    if action in _ADDED.values():
        return strongly(Diamond, action, parts)
    before, after = (
        [p.body for p in parts if isinstance(p, Diamond) and _ADDED[end] in p.actions]
        for end in (BEFORE, AFTER)
    )
    if not action.silent:
        if not parts:
            return weakly(modality, action, [])
        return weakly(modality, TAU, [*before, strongly(modality, action, after)])
    if before and after:  # a τ may also be answered by staying put
        either = [_joined(modality, after), strongly(modality, TAU, after)]
        after = [_joined(Box if modality is Diamond else Diamond, either)]
    return weakly(modality, TAU, [*before, *after])


def _joined(modality: Modality, parts: Iterable[Formula]) -> Formula:
    """The conjunction under a diamond, the disjunction under a box."""
    distinct = tuple(dict.fromkeys(parts))
    if len(distinct) == 1:
        return distinct[0]
    if modality is Diamond:
        return And(distinct) if distinct else TT
    return Or(distinct) if distinct else FF
