"""A winning strategy in words: the moves that decide a formula, one to a line."""

from collections.abc import Iterator
from itertools import islice

from ccs.graphs import reachable
from ccs.logic.deciding.equations import Equation
from ccs.logic.deciding.game import Game, Position, Strategy
from ccs.logic.evaluator import Evaluator
from ccs.logic.explaining.play import Play, Plays, is_fixed_point
from ccs.logic.formulas.names import Expansion
from ccs.semantics.lts import Lts
from ccs.syntax.formula_printer import show_actions
from ccs.syntax.formulas import ANY, Box, Diamond, Temporal, Truth, Until
from ccs.wording import arrow, brief_names
from prover.base.limits import Budget
from prover.base.words import counted

_MOST_LINES = 14
_MOST_MOVES = 5  # of one modality
_MOST_COUNTED = 5_000
_NAME_WIDTH, _FORMULA_WIDTH = 48, 60
_INDENT = "  "


class Reasons:
    def __init__(
        self, game: Game, strategy: Strategy, lts: Lts, expansion: Expansion, budget: Budget
    ) -> None:
        self.plays = Plays(game, strategy)
        self._game = game
        self._strategy = strategy
        self._lts = lts
        self.expansion = expansion
        self.nodes = game.equations.nodes
        self._evaluator = Evaluator(game.transitions, budget)
        self._told: set[Position] = set()
        self._subject = 0  # the state that the lines are about

    def is_true(self, node: int) -> bool:
        """Whether an equation's formula is true at the positions that the strategy reaches."""
        return self._strategy.verifies != self.nodes[node].negated

    def claim(self, node: int) -> str:
        formula = self.expansion.show(self.nodes[node].formula, _FORMULA_WIDTH)
        return f"`{formula}` is {'true' if self.is_true(node) else 'false'}"

    def lines(self, position: Position) -> list[str]:
        self._subject = position[1]
        lines = list(islice(self._why(position, ""), _MOST_LINES + 1))
        return lines if len(lines) <= _MOST_LINES else [*lines[:_MOST_LINES], "..."]

    def _why(self, position: Position, indent: str) -> Iterator[str]:
        if position in self._told:
            return
        self._told.add(position)
        play = self.plays.starting_at(position)
        for node in play.visits[0].aside:
            yield from self._why((node, position[1]), indent)
        if play.actions:
            yield indent + self._path(play)
            indent += _INDENT
        if play.end:
            yield from self._whatever_the_loser_does(play.end, indent)

    def _path(self, play: Play) -> str:
        steps = [str(action) for action in play.actions]
        if len(steps) > _MOST_MOVES + 1:
            steps[_MOST_MOVES - 1 : -1] = ["..."]
        first, last = self._name(play.visits[0].state), self._name(play.visits[-1].state)
        if play.end and isinstance(self.nodes[play.end[0]].formula, Truth):
            return f"{first} can do {' '.join(steps)}"
        arrows = (step if step == "..." else f"-{step}->" for step in steps)
        return f"{first} {' '.join(arrows)} {last}{'' if play.end else ', and so on for ever'}"

    def _whatever_the_loser_does(self, position: Position, indent: str) -> Iterator[str]:
        node, state = position
        equation = self.nodes[node]
        if is_fixed_point(equation):
            yield indent + self._summary(position)
        elif isinstance(equation.formula, Diamond | Box):
            yield from self._every_move(equation, equation.formula, state, indent)
        else:
            for child in equation.children:
                yield from self._why((child, state), indent)

    def _every_move(
        self, equation: Equation, modality: Diamond | Box, state: int, indent: str
    ) -> Iterator[str]:
        body = equation.children[0] if equation.after is None else equation.after
        name = self._name(state)
        moves = list(islice(self._evaluator.successors(state, modality), _MOST_MOVES + 1))
        if not moves:
            yield f"{indent}{name} {_cannot(modality)}"
        elif isinstance(self.nodes[body].formula, Truth):
            yield f"{indent}{self.claim(body)} in every state"
        else:
            only = "its only such move" if len(moves) == 1 else ""
            for action, target in moves[:_MOST_MOVES]:
                step = f"{name} {arrow(action, modality.weak)} {self._name(target)}"
                yield f"{indent}{step}{only and f' ({only})'}, where {self.claim(body)}"
                yield from self._why((body, target), indent + _INDENT)
            if len(moves) > _MOST_MOVES:
                yield f"{indent}and likewise after its other moves"

    def _summary(self, position: Position) -> str:
        """A fixed point at which the loser can go many ways, none of which helps."""
        formula, name = self.nodes[position[0]].formula, self._name(position[1])
        states = self._count(position)
        match formula:
            case Temporal("AG" | "EF" as operator, body):
                who = "every" if operator == "AG" else "no"
                text = f"{who} state that {name} can reach satisfies `{self.expansion.show(body)}`"
            case Temporal("AF" | "EG" as operator, body):
                what = f"`{self.expansion.show(body)}` is {'true' if operator == 'AF' else 'false'}"
                text = f"every run of {name} comes to a state where {what}"
            case Until(quantifier, before, goal):
                first, second = self.expansion.show(before), self.expansion.show(goal)
                who = "every" if quantifier == "A" else "no"
                text = f"{who} run of {name} keeps `{first}` true until it comes to `{second}`"
            case _:
                text = f"{self.claim(position[0])} of {name}, whichever way it goes on"
        return f"{text} ({counted(states, 'state')} checked)" if states else text

    def _count(self, position: Position) -> int | None:
        """How many states the plays visit inside a fixed point, unless they are very many."""
        block = self.nodes[position[0]].block

        def inside(here: Position) -> list[Position]:
            replies = self._strategy.replies(self._game, here)
            return [reply for reply in replies if self.nodes[reply[0]].block == block]

        seen = list(islice(reachable([position], inside), _MOST_COUNTED))
        return len({state for _, state in seen}) if len(seen) < _MOST_COUNTED else None

    def _name(self, state: int) -> str:
        [name] = brief_names([self._lts.terms[state]], _NAME_WIDTH)
        return "this state" if state == self._subject and name.endswith("...") else name


def _cannot(modality: Diamond | Box) -> str:
    actions = modality.actions
    if actions is ANY:
        return "is stuck"
    if not actions.actions:
        return "has no move in the empty set"
    listed = show_actions(actions).removeprefix("-")
    what = f"can do nothing but {listed}" if actions.negated else f"cannot do {listed}"
    return f"{what}, even after silent moves" if modality.weak else what
