"""Perfect play in the bisimulation game. Hints, `auto` and the machine's moves come from here."""

from collections import defaultdict

from ccs.equivalences.partitions.classes import classes
from ccs.proofs.bisimulations.duel import Attack, Duel, Position
from prover.base.errors import LimitReached

_QUICK_STATES = 200
MAX_POSITIONS = 300_000
MAX_STATES = 25_000

_Board = dict[Attack, list[Position]]


def require_playable(positions: int, states: int) -> None:
    if positions > MAX_POSITIONS or states > MAX_STATES:
        size = f"{MAX_STATES:,} states" if states > MAX_STATES else f"{MAX_POSITIONS:,} positions"
        advice = "The processes may be infinite. Try a smaller instance."
        raise LimitReached(f"perfect play would have to look at more than {size}", advice)


class PerfectPlay:
    """It looks only as far ahead as it must, so it finds a win in an infinite system too."""

    def __init__(self, duel: Duel) -> None:
        self._duel = duel
        self._rounds: dict[Position, int | None] = {}
        self._classes: list[int] = []
        self._classify(_QUICK_STATES)

    def _classify(self, most_states: int) -> None:
        """If the LTS turns out finite, its classes spare us the pairs that are equivalent."""
        if not self._classes and self._duel.exploration.grow(most_states):
            name = "weak" if self._duel.claim.notion.weak else "strong"
            self._classes = classes(name, self._duel.lts.moves, self._duel.budget)

    def is_safe(self, position: Position) -> bool:
        """Whether the defender can answer for ever."""
        if self._classes and self._duel.claim.notion.both_ways and not position.rooted:
            return self._are_equivalent(position)
        return self.rounds(position) is None

    def rounds(self, position: Position) -> int | None:
        """How many rounds the attacker needs against the best defence; None if no number does."""
        horizon = 2
        while position not in self._rounds:
            self._look_ahead(position, horizon)
            horizon *= 2
            if position not in self._rounds:
                self._classify(min(2 * self._duel.lts.states, MAX_STATES // 2))
        return self._rounds[position]

    def winning_attack(self, position: Position) -> Attack | None:
        """The attack that wins soonest, and among those leaves the fewest answers."""
        if (rounds := self.rounds(position)) is None:
            return None
        answers = {attack: self._duel.answers(attack) for attack in self._duel.attacks(position)}
        winning = [
            attack
            for attack, ends in answers.items()
            if all((self._rounds.get(end) or rounds) < rounds for end in ends)
        ]
        return min(winning, key=lambda attack: len(answers[attack]))

    def best_answer(self, attack: Attack) -> Position | None:
        """A safe answer if there is one, or else the one that holds out longest."""
        answers = sorted(self._duel.answers(attack), key=lambda end: end.left != end.right)
        safe = next(filter(self.is_safe, answers), None)
        return safe or max(answers, key=lambda end: self.rounds(end) or 0, default=None)

    def _are_equivalent(self, position: Position) -> bool:
        left, right, rooted = position
        if left == right or rooted or not self._classes:
            return left == right
        return self._classes[left] == self._classes[right]

    def _look_ahead(self, start: Position, horizon: int) -> None:
        """Record what is certain from the plays of that many rounds."""
        distance, board = {start: 0}, _Board()
        layer = [start]
        for depth in range(1, horizon + 1):
            attacks = [a for p in layer if not self._are_equivalent(p) for a in self._attacks(p)]
            board.update((attack, self._duel.answers(attack)) for attack in attacks)
            layer = [*dict.fromkeys(p for a in attacks for p in board[a] if p not in distance)]
            distance.update(dict.fromkeys(layer, depth))
            require_playable(len(distance), self._duel.lts.states)
            if not layer:
                break
        won = _attacker_wins(board)
        for position, depth in distance.items():
            if not layer or depth + won.get(position, horizon + 1) <= horizon:
                self._rounds[position] = won.get(position)

    def _attacks(self, position: Position) -> list[Attack]:
        self._duel.budget.tick()
        return self._duel.attacks(position)


def _attacker_wins(board: _Board) -> dict[Position, int]:
    """Work back from the attacks with no answer: an attack wins when its last answer has lost."""
    answers_left = {attack: len(answers) for attack, answers in board.items()}
    answering = defaultdict(list)
    for attack, answers in board.items():
        for answer in answers:
            answering[answer].append(attack)
    rounds = {attack.position: 1 for attack, answers in board.items() if not answers}
    won = list(rounds)
    for position in won:
        for attack in answering[position]:
            answers_left[attack] -= 1
            if not answers_left[attack] and attack.position not in rounds:
                rounds[attack.position] = rounds[position] + 1
                won.append(attack.position)
    return rounds
