"""A walk through a process, one chosen move at a time."""

from ccs.inspection.actors import Actor, Actors
from ccs.semantics.rules import Move, Rules
from ccs.syntax.actions import Action
from ccs.syntax.printer import show
from ccs.syntax.terms import Term
from prover.base.blocks import Block, Table, Text
from prover.base.errors import InputError, did_you_mean
from prover.base.results import Result, shown
from prover.base.source import Span
from prover.base.words import counted

_MOVES_SHOWN = 60
_STEPS_SHOWN = 20
_TERM_LENGTH = 160
_COMPONENT_LENGTH = 40


class Walk:
    def __init__(self, rules: Rules, start: Term) -> None:
        self.rules = rules
        self.taken: list[Move] = []
        self._start = start
        self._actors = Actors(rules)

    @property
    def here(self) -> Term:
        return self.taken[-1][1] if self.taken else self._start

    def moves(self) -> list[Move]:
        """The moves from here, without those that differ only as a name does from its body."""
        distinct: dict[Move, Move] = {}
        for action, after in self.rules.moves(self.here):
            distinct.setdefault((action, self.rules.definitions.identity(after)), (action, after))
        return list(distinct.values())

    def numbered(self, number: int, at: Span) -> Move:
        moves = self.moves()
        if not 1 <= number <= len(moves):
            raise InputError(f"there is no move {number}", at, self._choices())
        return moves[number - 1]

    def labelled(self, action: Action, at: Span) -> Move:
        moves = self.moves()
        numbers = [number for number, move in enumerate(moves, 1) if move[0] == action]
        if not numbers:
            mend = did_you_mean(str(action), {str(move[0]) for move in moves}) or self._choices()
            raise InputError(f"`{action}` cannot happen here", at, mend)
        if len(numbers) > 1:
            mend = f"Give the number of one: {', '.join(map(str, numbers[:_MOVES_SHOWN]))}."
            raise InputError(f"`{action}` can happen in {len(numbers)} ways", at, mend)
        return moves[numbers[0] - 1]

    def _choices(self) -> str:
        count = len(self.moves())
        numbers = f"a number from 1 to {count}" if count > 1 else "1"
        choose = f"Type {numbers}," if count else "It is stuck. Type"
        return f"{choose} `undo` to go back, or `abort` to leave."

    def view(self, *advice: Block) -> Result:
        """Where the walk is, and what can happen next."""
        moves, trace = self.moves(), [str(action) for action, _ in self.taken]
        rows = [
            (str(number), f"-{action}->", show(after, _TERM_LENGTH), self._who((action, after)))
            for number, (action, after) in enumerate(moves[:_MOVES_SHOWN], 1)
        ]
        details: list[Block] = [Table((), rows) if rows else Text("It is stuck: it has no moves.")]
        if len(moves) > len(rows):
            details.append(Text(f"... and {counted(len(moves) - len(rows), 'more move')}"))
        past = " ".join(["..."] * (len(trace) > _STEPS_SHOWN) + trace[-_STEPS_SHOWN:])
        state = show(self.here, _TERM_LENGTH)
        message = f"after {past}: {state}" if trace else f"at the start: {state}"
        offered = [str(action) for action, _ in moves]
        return shown(message, *details, *advice, trace=trace, state=state, moves=offered)

    def _who(self, move: Move) -> str:
        found = self._actors.of(self.here, *move)
        if len(found) == 1:
            alone = self._actors.components(self.here) == 1
            return "" if alone else f"by {_named(found[0])}"
        sender, receiver = sorted(found, key=lambda actor: not actor.action.output)
        return f"{_named(sender)} synchronises with {_named(receiver)} on {receiver.action}"


def _named(actor: Actor) -> str:
    return f"#{actor.place} {show(actor.component, _COMPONENT_LENGTH)}"
