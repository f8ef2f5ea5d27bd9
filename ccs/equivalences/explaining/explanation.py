"""An answer as a result: the relation behind a yes, and the reason for a no."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from ccs.equivalences.deciding.decision import Answer
from ccs.equivalences.deciding.findings import BOTH, Agreement, Difference, Observation
from ccs.equivalences.explaining.divergence import hidden_divergence
from ccs.equivalences.explaining.evidence import local_logic
from ccs.equivalences.explaining.in_words import doing, in_words, is_easy_to_say
from ccs.equivalences.explaining.witness import small_relation
from ccs.semantics.moves import Pair
from ccs.syntax.formulas import And, Box, Diamond, Formula, Or, Truth
from ccs.syntax.nodes import descendants
from ccs.syntax.printer import show, show_set
from ccs.syntax.terms import Term
from ccs.wording import arrow, quoted
from prover.base.blocks import Block, Code, Note, Table, Text
from prover.base.errors import LimitReached
from prover.base.results import Result, Verdict
from prover.base.words import counted

_NAME_WIDTH, _STATE_WIDTH = 48, 72
_FORMULA_WIDTH = 600
_MOST_ANSWERS = 6
_MOST_QUOTED = 12  # parts of a formula in a table


class Explanation:
    def __init__(self, terms: tuple[Term, Term], answer: Answer) -> None:
        self._terms = terms
        self._names = [quoted(term) for term in terms]
        self._answer = answer
        self._relation, self._sides = answer.question
        self._arena = answer.arena
        self._evidence: dict[str, Any] = {}

    def result(self) -> Result:
        finding = self._answer.finding
        holds = isinstance(finding, Agreement)
        blocks = self._yes(finding) if isinstance(finding, Agreement) else self._no(finding)
        details = []
        with suppress(LimitReached):  # that only cuts the explanation short
            for block in blocks:
                details.append(block)
        message = self._statement(self._sides[0], holds, as_preorder=self._sides != BOTH)
        return Result(Verdict.HOLDS if holds else Verdict.FAILS, message, self._evidence, details)

    def _statement(self, side: int, holds: bool, as_preorder: bool) -> str:
        one, other = self._names[side], self._names[1 - side]
        return self._relation.statement(one, other, holds, as_preorder)

    def _yes(self, agreement: Agreement) -> Iterator[Block]:
        sides = self._sides if self._relation.preorder else self._sides[:1]
        relations = []
        with suppress(LimitReached):
            relations = [small_relation(self._arena, self._relation, agreement, s) for s in sides]
        if relations and all(relations):
            for key, pairs in zip(["relation", "converse"], relations, strict=False):
                yield from self._pairs(key, pairs)
        else:
            reduced = " (after reduction)" * self._arena.is_reduced
            yield Text(
                agreement.reason.format(f"{counted(self._arena.lts.states, 'state')}{reduced}")
            )
        if self._relation.rooted:
            yield Text("Each first τ is answered by at least one τ.")
        if self._relation.weak and (found := hidden_divergence(self._answer.whole, self._sides)):
            side, trace = found
            self._evidence["divergence"] = {"process": side + 1, "trace": [*map(str, trace)]}
            first = f"{doing(trace, weak=True)} and then " if trace else ""
            yield Note(
                f"{self._names[side]} can {first}diverge (do τ for ever), and"
                f" {self._names[1 - side]} cannot. This relation hides that."
            )

    def _pairs(self, key: str, pairs: list[Pair]) -> Iterator[Block]:
        named = [[self._arena.lts.name(state, _FORMULA_WIDTH) for state in pair] for pair in pairs]
        self._evidence[key] = named
        yield Text(f"This is a {self._relation.witness}{' the other way' * (key == 'converse')}:")
        yield Code("{" + ",\n ".join(f"({one}, {other})" for one, other in named) + "}")

    def _no(self, difference: Difference) -> Iterator[Block]:
        if difference.remark:
            yield Text(difference.remark)
        if difference.observation:
            yield Text(self._observed(difference.observation, difference.side))
        elif self._relation.preorder and self._sides == BOTH:
            yield Text(f"{self._statement(difference.side, holds=False, as_preorder=True)}.")
        if (found := self._answer.distinction) is None:
            return
        yield from self._formula(found.text)
        if not difference.observation:
            if is_easy_to_say(found.formula, found.size):
                yield Text(f"In words: {in_words(found.formula)}.")
            if isinstance(found.formula, Diamond | Box):
                yield from self._first_move(found.formula)

    def _observed(self, seen: Observation, side: int) -> str:
        self._evidence |= {"trace": [*map(str, seen.trace)], "process": side + 1}
        one, other = self._names[side], self._names[1 - side]
        act = doing(seen.trace, self._relation.weak)
        if seen.ending == "any":
            return f"{one} can {act}, and {other} cannot."
        first, then = (f"{act} and then ", " after that trace") if seen.trace else ("", "")
        has_moved = seen.state != self._arena.roots[side]
        there = f" in `{self._state(seen.state)}`" * has_moved
        if seen.ending == "refuses":
            self._evidence["refusal"] = [*map(str, seen.refusal)]
            refusing = f", refusing `{_cut(show_set(seen.refusal))}`" if seen.refusal else ""
            return f"{one} can {first}be stable (have no τ){there}{refusing}. {other} cannot."
        what = "be stuck" if seen.ending == "stuck" else "diverge (do τ for ever)"
        goes_on = "always goes on" + " to a visible action" * self._relation.weak
        return f"{one} can {first}{what}{there}. {other} {goes_on}{then}."

    def _formula(self, text: str | None) -> Iterator[Block]:
        if text is None:
            yield Text("A formula tells them apart, but it is too large to write out.")
            return
        self._evidence["formula"] = text
        yield Text(f"{self._names[0]} satisfies this formula, and {self._names[1]} does not:")
        yield Code(_cut(text))
        if len(text) > _FORMULA_WIDTH:
            yield Text(f"It has {len(text):,} characters; --json gives them all.")

    def _first_move(self, formula: Diamond | Box) -> Iterator[Block]:
        """The move that the formula starts with, and what is wrong with each answer to it."""
        arena, body = self._arena, formula.body
        logic = local_logic(arena, 0, arena.budget)
        mover = int(isinstance(formula, Box))
        moves, answers = (logic.successors(arena.roots[s], formula) for s in (mover, 1 - mover))
        action, target = next(m for m in moves if logic.holds(m[1], body) == (mover == 0))
        if isinstance(body, Truth) or (action.silent and target == arena.roots[mover]):
            return

        def row(role: str, side: int, state: int) -> list[str]:
            """The first process always ends where the body is true, and the second where not."""
            parts = body.parts if role == "answer" and isinstance(body, And | Or) else [body]
            part = next(part for part in parts if logic.holds(state, part) == (side == 0))
            source = show(self._terms[side], _NAME_WIDTH)
            move = f"{source} {arrow(action, formula.weak)} {self._state(state)}"
            return [role, move, f"{_in_a_cell(part)} is {'false' if side else 'true'}"]

        replies = [row("answer", 1 - mover, s) for _, s in islice(answers, _MOST_ANSWERS + 1)]
        if len(replies) > _MOST_ANSWERS:
            replies[-1] = ["..."]
        up_to = " (each state stands for all that behave like it)" * arena.is_reduced
        yield Text(f"{self._names[1 - mover]} has no good answer to this move{up_to}:")
        yield Table((), [row("move", mover, target), *replies])

    def _state(self, state: int) -> str:
        return self._arena.lts.name(state, _STATE_WIDTH)


def _cut(text: str) -> str:
    if len(text) <= _FORMULA_WIDTH:
        return text
    return f"{text[:_STATE_WIDTH]} ... {text[-_STATE_WIDTH // 3 :]}"


def _in_a_cell(formula: Formula) -> str:
    is_small = len(list(islice(descendants(formula), _MOST_QUOTED + 1))) <= _MOST_QUOTED
    return str(formula) if is_small else "the rest of the formula"
