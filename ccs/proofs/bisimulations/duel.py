"""The rules of the bisimulation game: the moves to be answered, and the answers that count."""

from typing import NamedTuple

from ccs.proofs.claims import Related, Transition, brief
from ccs.semantics.exploration import Exploration
from ccs.semantics.lts import SILENT
from ccs.semantics.moves import Lazy, Move, silent_closure, silent_steps, weak_moves
from ccs.semantics.names.definitions import Definitions
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action
from ccs.syntax.terms import ProcessVariable, Term
from ccs.wording import arrow
from prover.base.limits import Budget

SIDES = ("left", "right")
_PRIME = "′"  # typed or pasted, it becomes an apostrophe: so no name of the user's has one


class Position(NamedTuple):
    left: int
    right: int
    rooted: bool = False  # the first-move rule of congruence is in force


class Attack(NamedTuple):
    position: Position
    side: int  # 0 is the left
    label: int
    target: int

    @property
    def defender(self) -> int:
        return self.position[1 - self.side]


class _OpenRules(Rules):
    """A variable p has one move, p -μ(p)-> p′, which stands for each move of the real p.

    Under sums and prefixes only the same p can answer it, and it can do so whatever p is.
    """

    def moves(self, term: Term) -> tuple[tuple[Action, Term], ...]:
        if isinstance(term, ProcessVariable):
            after = ProcessVariable(term.name.removesuffix(_PRIME) + _PRIME)
            return ((Action(f"μ({term.name})"), after),)
        return super().moves(term)


class Duel:
    def __init__(self, claim: Related, definitions: Definitions, budget: Budget) -> None:
        self.claim = claim
        self.definitions = definitions
        self.exploration = Exploration(_OpenRules(definitions), budget, claim.left, claim.right)
        self.lts = self.exploration.lts
        self.start = Position(self.lts.roots[0], self.lts.roots[1], claim.notion.rooted)
        self.moves = Lazy(self.exploration.successors)
        self.replies = Lazy(self._weak) if claim.notion.weak else self.moves
        self.first_replies = Lazy(self._rooted)

    @property
    def budget(self) -> Budget:
        return self.exploration.budget

    def _weak(self, state: int) -> list[Move]:
        return weak_moves(self.moves, state, self.budget)

    def _rooted(self, state: int) -> list[Move]:
        """The weak moves, but with at least one τ in a silent one."""
        silent = silent_closure(self.moves, silent_steps(self.moves, state), self.budget)
        visible = [move for move in self.replies[state] if move[0] != SILENT]
        return [(SILENT, target) for target in silent] + visible

    def attacks(self, position: Position) -> list[Attack]:
        sides = (0, 1) if self.claim.notion.both_ways else (0,)
        return [Attack(position, s, *move) for s in sides for move in self.moves[position[s]]]

    def answers(self, attack: Attack) -> list[Position]:
        """Where the defender can take the game."""
        replies = self.first_replies if attack.position.rooted else self.replies
        ends = [end for label, end in replies[attack.defender] if label == attack.label]
        if attack.side == 0:
            return [Position(attack.target, end) for end in ends]
        return [Position(end, attack.target) for end in ends]

    def position(self, left: Term, right: Term) -> Position:
        return Position(self.exploration.state(left), self.exploration.state(right))

    def claim_at(self, position: Position) -> Related:
        notion = self.claim.notion if position.rooted else self.claim.notion.later
        left, right = self.lts.terms[position.left], self.lts.terms[position.right]
        return self.claim._replace(notion=notion, left=left, right=right)

    def transition(self, attack: Attack) -> Transition:
        terms, action = self.lts.terms, self.lts.actions[attack.label]
        return Transition(terms[attack.position[attack.side]], action, terms[attack.target])

    def name(self, state: int) -> str:
        return brief(self.lts.terms[state])

    def pair(self, position: Position) -> str:
        return f"({self.name(position.left)}, {self.name(position.right)})"

    def reply(self, attack: Attack, answer: Position | None = None) -> str:
        """The defender's move as text, with `?` for its end if there is no answer yet."""
        move = arrow(self.lts.actions[attack.label], self.claim.notion.weak)
        end = self.name(answer[1 - attack.side]) if answer else "?"
        return f"{self.name(attack.defender)} {move} {end}"

    def why_no_answer(self, attack: Attack) -> str:
        stuck = f"`{self.name(attack.defender)}` cannot do `{self.lts.actions[attack.label]}`"
        if attack.position.rooted and attack.label == SILENT:
            return f"{stuck}, and in the first round it may not answer by standing still"
        return f"{stuck}, even after `tau` moves" if self.claim.notion.weak else stuck
