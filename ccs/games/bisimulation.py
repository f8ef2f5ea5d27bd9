"""The bisimulation game: the attacker moves one process, and the defender the other."""

from collections.abc import Sequence

from ccs.arguments import Reader
from ccs.games.match import ATTACKER, DEFENDER, Game
from ccs.proofs.bisimulations.choices import (
    answer_menu,
    attack_menu,
    attack_text,
    read_answer,
    read_attack,
)
from ccs.proofs.bisimulations.duel import Attack, Duel, Position
from ccs.proofs.bisimulations.perfect_play import PerfectPlay
from ccs.proofs.inference import Reliance
from prover.base.blocks import Table
from prover.base.commands import Call

Place = Position | Attack  # the attacker is to move, or the defender


class BisimulationGame(Game[Place]):
    def __init__(self, duel: Duel) -> None:
        self.start = duel.start
        self._duel = duel
        self._perfect = PerfectPlay(duel)
        self._reliance = Reliance(duel.definitions, duel.claim.left, duel.claim.right)

    def resume(self, call: Call) -> None:
        self._reliance.confirm(call)
        self._duel.exploration.budget = call.budget

    def mover(self, place: Place) -> str:
        return ATTACKER if isinstance(place, Position) else DEFENDER

    def options(self, place: Place) -> Sequence[Place]:
        return (
            self._duel.attacks(place) if isinstance(place, Position) else self._duel.answers(place)
        )

    def winner(self, place: Place) -> str:
        ends = [place] if isinstance(place, Position) else self._duel.answers(place)
        return DEFENDER if any(map(self._perfect.is_safe, ends)) else ATTACKER

    def best(self, place: Place, history: Sequence[Place]) -> Place:
        if isinstance(place, Attack):
            return self._perfect.best_answer(place) or place

        def difficulty(attack: Attack) -> tuple[bool, bool]:
            """Whether there is a wrong answer to give, and whether the play gets anywhere new."""
            answers = self._duel.answers(attack)
            safe = [answer for answer in answers if self._perfect.is_safe(answer)]
            return len(safe) < len(answers), any(answer not in history for answer in safe)

        return self._perfect.winning_attack(place) or max(self._duel.attacks(place), key=difficulty)

    def read(self, place: Place, reader: Reader) -> Place:
        if isinstance(place, Position):
            return read_attack(reader, self._duel, place)
        return read_answer(reader, self._duel, place)

    def question(self, place: Place) -> tuple[str, Table]:
        duel = self._duel
        if isinstance(place, Position):
            return f"The pair is `{duel.pair(place)}`. Attack:", attack_menu(duel, place)
        return f"Answer `{duel.transition(place)}`:", answer_menu(duel, place)

    def move_text(self, place: Place, option: Place) -> str:
        if isinstance(option, Attack):
            return attack_text(self._duel, option)
        return self._duel.reply(place, option) if isinstance(place, Attack) else ""

    def why_stuck(self, place: Place) -> str:
        if isinstance(place, Attack):
            return self._duel.why_no_answer(place)
        return f"the attacker has no move in `{self._duel.pair(place)}`"

    def endless(self, cycle: Sequence[Place]) -> tuple[str, str]:
        again = self._duel.pair(cycle[0] if isinstance(cycle[0], Position) else cycle[0].position)
        return DEFENDER, f"the play is back at `{again}`, and an endless play goes to the defender"

    def truth(self, winner: str) -> str:
        return self._duel.claim._replace(denied=winner == ATTACKER).sentence()
