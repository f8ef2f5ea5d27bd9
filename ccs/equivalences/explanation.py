"""An answer as a result: the relation behind a yes, and the reason for a no."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from ccs.equivalences.arena import GLANCE, Window
from ccs.equivalences.certificates import confirm, first_unanswered
from ccs.equivalences.decision import Answer
from ccs.equivalences.divergence import hidden_divergence
from ccs.equivalences.evidence import Distinction, distinction, evaluator
from ccs.equivalences.findings import BOTH, Agreement, Difference, Observation
from ccs.equivalences.graphs import Pair, WeakMoves, derivatives
from ccs.equivalences.reading import in_words, is_easy_to_say, quoted_trace
from ccs.semantics.rules import Rules
from ccs.syntax.formulas import Box, Diamond, Formula, Truth
from ccs.syntax.nodes import descendants
from ccs.syntax.printer import show, show_set
from ccs.syntax.terms import Term
from prover.base.blocks import Block, Code, Note, Table, Text
from prover.base.errors import LimitReached
from prover.base.results import Result, Verdict

_NAME_WIDTH, _STATE_WIDTH = 48, 72
_FORMULA_WIDTH = 600
_UNSEEN = " (τ steps aside)"
_MOST_STATES, _MOST_PAIRS, _MOST_ANSWERS = 60, 24, 6


class Explanation:
    def __init__(self, rules: Rules, terms: tuple[Term, Term], answer: Answer) -> None:
        self._rules = rules
        self._terms = terms
        self._names = [f"`{show(term, _NAME_WIDTH)}`" for term in terms]
        self._answer = answer
        self._relation, self._sides = answer.question
        self._arena = answer.arena
        self._evidence: dict[str, Any] = {}

    def result(self) -> Result:
        finding = self._answer.finding
        if isinstance(finding, Agreement):
            verdict, details = Verdict.HOLDS, [*self._agreement(finding), *self._divergence()]
        else:
            verdict, details = Verdict.FAILS, [*self._difference(finding)]
        message = self._statement(self._sides[0], verdict is Verdict.HOLDS, self._sides != BOTH)
        return Result(verdict, message, self._evidence, details)

    def _statement(self, side: int, holds: bool, as_preorder: bool) -> str:
        return self._relation.statement(
            self._names[side], self._names[1 - side], holds, as_preorder
        )

    def _agreement(self, agreement: Agreement) -> Iterator[Block]:
        if not agreement.certificate:
            yield Text("They are the same process.")
            return
        sides = self._sides if self._relation.preorder else self._sides[:1]
        relations = [self._small_relation(agreement, side) for side in sides]
        if not all(relations):
            states = f"{self._arena.lts.states:,} {'classes of ' * self._arena.is_reduced}states"
            yield Text(f"We checked {agreement.certificate}, on {states}.")
            return
        kind = "weak " * self._relation.weak + ("bi" * (not self._relation.preorder)) + "simulation"
        for side, pairs in zip(sides, relations, strict=True):
            named = [[self._state(state) for state in pair] for pair in pairs]
            self._evidence["converse" if side else "relation"] = named
            yield Text(f"This is a {kind}{' the other way' * (side and len(sides) > 1)}:")
            yield Code("{" + ",\n ".join(f"({one}, {other})" for one, other in named) + "}")

    def _small_relation(self, agreement: Agreement, side: int) -> list[Pair]:
        """The related pairs of states of the two processes, if they are few."""
        arena, (_, block, pairs) = self._arena, agreement
        if not arena.complete or arena.is_reduced or arena.lts.states > _MOST_STATES:
            return []
        own, others = (list(derivatives(arena.moves, arena.roots[s])) for s in (side, 1 - side))
        related = pairs or (lambda one, other: block and block(one) == block(other))
        listed = [(one, other) for one in own for other in others if related(one, other)]
        if not 0 < len(listed) <= _MOST_PAIRS:
            return []
        answers = WeakMoves(arena.moves, arena.budget) if self._relation.weak else arena.moves
        both_ways = not self._relation.preorder
        broken = first_unanswered(listed, arena.moves, answers, both_ways, arena.budget)
        confirm(broken is None, "the relation that is shown")
        return listed

    def _divergence(self) -> Iterator[Block]:
        if self._relation.weak and (found := hidden_divergence(self._answer.whole, self._sides)):
            side, trace = found
            self._evidence["divergence"] = {"process": side + 1, "trace": [*map(str, trace)]}
            when = f"after {quoted_trace(trace)}, " if trace else ""
            yield Note(
                f"{when}{self._names[side]} can diverge (do τ for ever) and"
                f" {self._names[1 - side]} cannot. Weak relations can hide that."
            )

    def _difference(self, difference: Difference) -> Iterator[Block]:
        if difference.remark:
            yield Text(difference.remark)
        if difference.observation:
            yield Text(self._observed(difference.observation, difference.side))
        elif self._relation.preorder and self._sides == BOTH:
            yield Text(f"{self._statement(difference.side, holds=False, as_preorder=True)}.")
        found = distinction(self._rules, self._arena, difference)
        if found is None:
            yield Text("No formula for the difference could be confirmed in the time that is left.")
        elif found.text is None:
            yield Text("The formula that tells them apart is too large to write out.")
        else:
            yield from self._formula(found.text)
        if found and not difference.observation:
            if is_easy_to_say(found.formula, found.size):
                unseen = _UNSEEN * _is_all_weak(found.formula)
                yield Text(f"It says that {in_words(found.formula)}{unseen}.")
            with suppress(LimitReached):
                yield from list(self._first_move(found))

    def _observed(self, seen: Observation, side: int) -> str:
        self._evidence |= {"trace": [*map(str, seen.trace)], "process": side + 1}
        one, other = self._names[side], self._names[1 - side]
        trace = quoted_trace(seen.trace) + _UNSEEN * self._relation.weak
        if seen.ending == "any":
            return f"{one} can do {trace}, and {other} cannot."
        lead = f"After {trace}" if seen.trace else "Before any action"
        state = f"`{self._state(seen.state)}`"
        if seen.ending == "refuses":
            self._evidence["refusal"] = [*map(str, seen.refusal)]
            refusing = f" that refuses `{show_set(seen.refusal)}`" if seen.refusal else ""
            return f"{lead}, {one} can be in a stable state{refusing}, {state}, and {other} cannot."
        what = "be stuck, in" if seen.ending == "stuck" else "do τ for ever, from"
        goes_on = "always goes on" + " to a visible action" * self._relation.weak
        return f"{lead}, {one} can {what} {state}, while {other} {goes_on}."

    def _formula(self, text: str) -> Iterator[Block]:
        self._evidence["formula"] = text
        yield Text(f"{self._names[0]} satisfies this formula, and {self._names[1]} does not:")
        if len(text) <= _FORMULA_WIDTH:
            yield Code(text)
        else:
            yield Code(f"{text[:_STATE_WIDTH]} ... {text[-_STATE_WIDTH // 3 :]}")
            yield Text(f"It has {len(text):,} characters; --json gives them all.")

    def _first_move(self, found: Distinction) -> Iterator[Block]:
        """The move that the formula starts with, beside the answers to it."""
        formula, arena = found.formula, self._arena
        if not isinstance(formula, Diamond | Box) or isinstance(formula.body, Truth):
            return
        mover = int(isinstance(formula, Box))
        logic = evaluator(arena, Window(arena.moves.__getitem__, GLANCE), arena.budget)
        moves, answers = (logic.successors(arena.roots[s], formula) for s in (mover, 1 - mover))
        action, target = next(m for m in moves if logic.holds(m[1], formula.body) != bool(mover))
        arrow = f"={action}=>" if formula.weak else f"-{action}->"
        replies = [state for _, state in islice(answers, _MOST_ANSWERS + 1)]

        def row(role: str, side: int, state: int) -> list[str]:
            move = f"{show(self._terms[side], _NAME_WIDTH)} {arrow} {self._state(state)}"
            return [role, move, "true" if side == 0 else "false"]

        rows = [row("move", mover, target), *(row("answer", 1 - mover, s) for s in replies)]
        if len(replies) > _MOST_ANSWERS:
            rows[-1] = ["", "..."]
        body = str(formula.body) if found.size <= 12 else "the rest of the formula"
        up_to = ", with each state standing for all that behave like it" * arena.is_reduced
        yield Text(f"{self._names[1 - mover]} has no good answer to this move{up_to}:")
        yield Table(["", "", f"then {body} is"], rows)

    def _state(self, state: int) -> str:
        return self._arena.lts.name(state, _STATE_WIDTH)


def _is_all_weak(formula: Formula) -> bool:
    return all(part.weak for part in descendants(formula) if isinstance(part, Diamond | Box))
