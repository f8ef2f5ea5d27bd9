"""The HML game: the defender chooses at `or` and `<a>`, the attacker at `and` and `[a]`."""

from collections.abc import Iterator, Mapping, Sequence

from ccs.arguments import Reader
from ccs.deep import Deep
from ccs.games.match import ATTACKER, DEFENDER, Game
from ccs.graphs import reachable
from ccs.logic.deciding import game as checking
from ccs.logic.deciding.equations import REFUTER, VERIFIER, Equations
from ccs.logic.deciding.game import Position
from ccs.logic.deciding.parity import Board, Regions
from ccs.logic.evaluator import Evaluator
from ccs.logic.formulas.fixed_points import spelt_out, variable
from ccs.logic.formulas.names import Expansion
from ccs.proofs.bisimulations.choices import by_number, menu, read_move, the_one
from ccs.proofs.bisimulations.duel import SIDES
from ccs.proofs.bisimulations.perfect_play import require_playable
from ccs.proofs.claims import brief, reaches
from ccs.proofs.inference import Reliance
from ccs.semantics.exploration import Exploration
from ccs.syntax.actions import Action
from ccs.syntax.formulas import Box, Diamond, FixedPoint, Formula, Not, Temporal, Until
from ccs.syntax.nodes import Node, descendants
from ccs.syntax.terms import Term
from ccs.wording import arrow
from prover.base.blocks import Table
from prover.base.commands import Call
from prover.base.limits import Budget
from prover.proofs.calculus import WrongStep

_BATCH = 1_000
_ROLES = {VERIFIER: DEFENDER, REFUTER: ATTACKER}


class _WholeWeakMoves(Equations):
    """The checker walks a weak move τ by τ. A player makes it in one go."""

    def _fill(self, number: int, formula: Formula, binders: Mapping[str, int]) -> Deep[None]:
        own = self.nodes[number].formula
        return super()._fill(number, own if isinstance(own, Diamond | Box) else formula, binders)


class _Rules(checking.Game):
    budget: Budget

    def moves(self, node: int, state: int) -> Iterator[tuple[Action, int]]:
        modality = self.equations.nodes[node].formula
        if isinstance(modality, Diamond | Box):
            yield from Evaluator(self.transitions, self.budget).successors(state, modality)


class HmlGame(Game[Position]):
    def __init__(self, exploration: Exploration, expansion: Expansion) -> None:
        equations = _WholeWeakMoves(expansion.formula)
        self.start = equations.root, exploration.lts.roots[0]
        self._lts = exploration.lts
        self._definitions = exploration.rules.definitions
        self._reliance = Reliance(self._definitions, self._lts.terms[0])
        self._expansion = expansion
        self._nodes = equations.nodes
        self._formulas = _as_written(equations)
        self._rules = _Rules(equations, self._lts.actions, exploration.successors)
        self._rules.budget = exploration.budget
        board = Board(self._rules, [self.start], exploration.budget)
        while board.frontier:
            board.grow(len(board.positions) + _BATCH)
            require_playable(len(board.positions), self._lts.states)
        self._regions = Regions(board)

    def resume(self, call: Call) -> None:
        self._reliance.confirm(call)
        self._rules.budget = call.budget

    def mover(self, place: Position) -> str | None:
        node = self._nodes[place[0]]
        unfolds = node.actions is None and len(node.children) == 1
        return None if unfolds else _ROLES[node.chooser]

    def options(self, place: Position) -> Sequence[Position]:
        return [*dict.fromkeys(self._rules.options(*place))]

    def winner(self, place: Position) -> str:
        return _ROLES[self._regions.winner(place)]

    def best(self, place: Position, history: Sequence[Position]) -> Position:
        chooser = self._nodes[place[0]].chooser
        if self._regions.winner(place) == chooser:
            return self._regions.strategy(chooser).choice(*place)
        return max(self.options(place), key=lambda p: (p not in history, len(self.options(p))))

    def _choices(self, place: Position) -> list[tuple[Action | None, Position]]:
        node = self._nodes[place[0]]
        if node.actions is None:
            return [(None, (child, place[1])) for child in node.children]
        return [(action, (node.children[0], end)) for action, end in self._rules.moves(*place)]

    def read(self, place: Position, reader: Reader) -> Position:
        choices, listing = self._choices(place), self.question(place)[1]
        if chosen := by_number(reader, choices, listing):
            return chosen[1]
        if self._nodes[place[0]].actions is None:
            if (side := reader.take(*SIDES)) and len(choices) == len(SIDES) and reader.at_end():
                return choices[SIDES.index(side)][1]
            raise WrongStep("choose a part of the formula, by its number", listing)
        source, action, target = read_move(reader)
        fitting = {
            option
            for done, option in choices
            if action in (None, done) and self._is(place, source) and self._is(option, target)
        }
        return the_one([*fitting], "that is none of the moves", listing)

    def _is(self, place: Position, term: Term | None) -> bool:
        return term is None or reaches(self._definitions, self._lts.terms[place[1]], term)

    def question(self, place: Position) -> tuple[str, Table]:
        what = "a part" if self._nodes[place[0]].actions is None else "a move"
        aim = "holds" if self.mover(place) == DEFENDER else "fails"
        texts = [self._text(place, *choice) for choice in self._choices(place)]
        task = f"The claim is `{self._claim(place)}`. Choose {what} to show that it {aim}:"
        return task, menu(texts)

    def move_text(self, place: Position, option: Position) -> str:
        return next(self._text(place, a, end) for a, end in self._choices(place) if end == option)

    def _text(self, place: Position, action: Action | None, option: Position) -> str:
        modality = self._nodes[place[0]].formula
        if not (action and isinstance(modality, Diamond | Box)):
            return self._formula(option[0])
        return f"{self._state(place)} {arrow(action, modality.weak)} {self._state(option)}"

    def _state(self, place: Position) -> str:
        return brief(self._lts.terms[place[1]])

    def _formula(self, node: int) -> str:
        formula = self._formulas[node]
        return self._expansion.show(Not(formula) if self._nodes[node].negated else formula)

    def _claim(self, place: Position) -> str:
        return f"{self._state(place)} |= {self._formula(place[0])}"

    def why_stuck(self, place: Position) -> str:
        if self._nodes[place[0]].actions is None:
            return f"the play has come to `{self._claim(place)}`"
        return f"the {self.mover(place)} has no move for `{self._claim(place)}`"

    def endless(self, cycle: Sequence[Position]) -> tuple[str, str]:
        winner = _ROLES[max(self._nodes[node].priority for node, _ in cycle) % 2]
        reason = "may go on for ever" if winner == DEFENDER else "must come to an end"
        kind = "max" if winner == DEFENDER else "min"
        again = f"the play is back at `{self._claim(cycle[0])}`"
        return winner, f"{again}, and a play under `{kind}` {reason}"

    def truth(self, winner: str) -> str:
        verb = "satisfies" if winner == DEFENDER else "does not satisfy"
        return f"`{self._state(self.start)}` {verb} `{self._formula(self.start[0])}`"


def _as_written(equations: Equations) -> list[Formula]:
    """Each node's formula. Inside an `AG F` that is spelt out, its variable reads `AG F` again."""
    nodes = equations.nodes
    formulas = [node.formula for node in nodes]
    for number, node in enumerate(nodes):
        spelt = spelt_out(node.formula)
        if isinstance(spelt, FixedPoint) and isinstance(node.formula, Temporal | Until):
            again = variable(spelt.variable)

            def inside(outer: int, again: Formula = again) -> list[int]:
                return [n for n in nodes[outer].children if again in descendants(formulas[n])]

            for inner in [*reachable([number], inside)]:
                formulas[inner] = _replaced(formulas[inner], again, node.formula)
    return formulas


def _replaced(formula: Formula, old: Formula, new: Formula) -> Formula:
    def inside(child: Node) -> Node:
        return _replaced(child, old, new) if isinstance(child, Formula) else child

    return new if formula is old else formula.map(inside)
