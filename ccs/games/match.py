"""A game in progress between the student and the machine, whatever its rules are."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Generic, TypeVar

from prover.base.blocks import Block, Code, Table, Text
from prover.base.commands import Call, Command
from prover.base.language import Activity
from prover.base.results import Result, aside, shown
from prover.base.source import Span

if TYPE_CHECKING:
    from ccs.arguments import Reader

ATTACKER, DEFENDER = "attacker", "defender"

Place = TypeVar("Place", bound=Hashable)


def opponent(role: str) -> str:
    return ATTACKER if role == DEFENDER else DEFENDER


class Game(ABC, Generic[Place]):
    """The defender holds that a claim is true, and the attacker that it is false.

    Who must move and cannot has lost. A play ends too when it comes back to where it has been.
    """

    start: Place

    @abstractmethod
    def resume(self, call: Call) -> None:
        """Make ready for the work of one command."""

    @abstractmethod
    def mover(self, place: Place) -> str | None:
        """Whose turn it is; None where the play goes on by itself."""

    @abstractmethod
    def options(self, place: Place) -> Sequence[Place]: ...

    @abstractmethod
    def winner(self, place: Place) -> str:
        """Who wins from here, with perfect play."""

    @abstractmethod
    def best(self, place: Place, history: Sequence[Place]) -> Place:
        """A winning move if the mover has one, and otherwise a stubborn one."""

    @abstractmethod
    def read(self, place: Place, reader: Reader) -> Place:
        """The move that the student typed. Raises WrongStep if it is none."""

    @abstractmethod
    def question(self, place: Place) -> tuple[str, Table]:
        """What the mover has to do, and the moves to choose from."""

    @abstractmethod
    def move_text(self, place: Place, option: Place) -> str: ...

    @abstractmethod
    def why_stuck(self, place: Place) -> str: ...

    @abstractmethod
    def endless(self, cycle: Sequence[Place]) -> tuple[str, str]:
        """Who wins a play that goes round this cycle for ever, and why."""

    @abstractmethod
    def truth(self, winner: str) -> str:
        """What it means that this player wins from the start."""


class Match(Activity, Generic[Place]):
    noun = "game"
    opened_by = "game"

    def __init__(self, game: Game[Place], role: str | None, opening: Span, move: Command) -> None:
        """With no role given, the student gets the side that can win."""
        self.game = game
        self.role = role or game.winner(game.start)
        self._opening = opening
        self._move = move
        self._history = [game.start]

    def status(self) -> str:
        return self.role

    def words(self) -> Sequence[str]:
        return ("left", "right")

    def bare_line(self) -> Command:
        return self._move

    def abandon(self) -> Iterator[Result]:
        yield self._attributed(shown("the game ends unfinished", winner=None, role=self.role))

    def begin(self) -> Result:
        return self._go_on([self.game.start], f"you are the {self.role}")

    def play(self, reader: Reader) -> Result:
        here = self._history[-1]
        choice = self.game.read(here, reader)
        return self._go_on([*self._history, choice], f"you: {self.game.move_text(here, choice)}")

    def is_over(self) -> bool:
        return self._ending(self._history) is not None

    def undo(self) -> Result:
        turns = self._turns()
        if not turns:
            return aside("there is no move to take back", *self.question())
        del self._history[turns[-1] + 1 :]
        return aside("your last move is taken back", *self.question())

    def hint(self) -> Result:
        game, here = self.game, self._history[-1]
        if game.winner(here) == self.role:
            return aside(
                f"you can win with `{game.move_text(here, game.best(here, self._history))}`"
            )
        if game.winner(game.start) == self.role:
            return aside("you can no longer win; `undo` takes back a move")
        return aside(f"the {self.role} cannot win this game: {game.truth(opponent(self.role))}")

    def question(self) -> list[Block]:
        text, choices = self.game.question(self._history[-1])
        return [Text(text), choices]

    def _go_on(self, history: list[Place], message: str) -> Result:
        """Let the machine move, until it is the student's turn or the play is over."""
        game, moves = self.game, []
        while not (ending := self._ending(history)) and game.mover(history[-1]) != self.role:
            here = history[-1]
            history.append(game.best(here, history))
            moves += [f"machine: {game.move_text(here, history[-1])}"] * bool(game.mover(here))
        self._history = history
        if not ending:
            return aside(message, *[Code("\n".join(moves))] * bool(moves), *self.question())
        return self._attributed(self._verdict(*ending, Code("\n".join([message, *moves]))))

    def _ending(self, history: list[Place]) -> tuple[str, str] | None:
        """The winner of the play and the reason, once it is over."""
        here = history[-1]
        if (first := history.index(here)) < len(history) - 1:
            return self.game.endless(history[first:])
        if (mover := self.game.mover(here)) and not self.game.options(here):
            return opponent(mover), self.game.why_stuck(here)
        return None

    def _turns(self) -> list[int]:
        """Where in the history the student moved."""
        earlier = enumerate(self._history[:-1])
        return [index for index, place in earlier if self.game.mover(place) == self.role]

    def _verdict(self, winner: str, reason: str, last_moves: Code) -> Result:
        game = self.game
        rightful = game.winner(game.start)
        details: list[Block] = [last_moves]
        mistake = None
        if winner != self.role == rightful:
            mistake, advice = self._mistake()
            details.append(Text(advice))
        elif winner != self.role:
            details.append(Text(f"No {self.role} could have won."))
        details.append(Text(f"In fact {game.truth(rightful)}."))
        message = f"{'you win' if winner == self.role else 'the machine wins'}: {reason}"
        return shown(message, *details, winner=winner, role=self.role, mistake=mistake)

    def _mistake(self) -> tuple[int, str]:
        """The number of the move that lost a won game, and what would have been better."""
        game, history = self.game, self._history
        turns = list(enumerate(self._turns(), 1))
        losing = [(n, i) for n, i in turns if game.winner(history[i + 1]) != self.role]
        # If every move kept the win within reach, then one of the last cycle put it off.
        cycle_start = history.index(history[-1])
        idle = (
            (n, i)
            for n, i in turns
            if i >= cycle_start and history[i + 1] != game.best(history[i], history)
        )
        number, index = losing[0] if losing else next(idle)
        here = history[index]
        played, better = (
            game.move_text(here, p) for p in (history[index + 1], game.best(here, history))
        )
        fault = "lost a won game" if losing else "went round in a circle"
        return number, f"You {fault} with your move {number}, `{played}`. `{better}` wins."

    def _attributed(self, result: Result) -> Result:
        return replace(result, command="game", span=self._opening)
