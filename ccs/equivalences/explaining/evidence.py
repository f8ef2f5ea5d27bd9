"""The formula for a difference: built, confirmed on both processes, and written out."""

from contextlib import suppress
from itertools import accumulate
from typing import NamedTuple

from ccs.deep import Deep, each, run
from ccs.equivalences.certificates import confirm
from ccs.equivalences.deciding.arena import GLANCE, Arena, Unexplored, Window
from ccs.equivalences.deciding.findings import Difference, Sides
from ccs.equivalences.deciding.traces import same_traces
from ccs.equivalences.explaining.distinguishing import evaluator
from ccs.logic.denotation import Denotation
from ccs.logic.evaluator import Evaluator, is_recursive
from ccs.logic.formulas.complement import complement
from ccs.logic.formulas.fixed_points import subformulas
from ccs.semantics.rules import Rules
from ccs.syntax.formulas import Formula
from prover.base.errors import LimitReached
from prover.base.limits import MAX_NESTING, Budget

_MOST_OPERATORS = 250_000
_SHARE_OF_TIME, _MOST_SECONDS = 0.7, 20


class Distinction(NamedTuple):
    """A formula that is true of the first process and false of the second."""

    formula: Formula
    size: int  # its operators, when it is written out
    text: str | None  # None if `check` could not read a formula so large


class Unconfirmed(Unexplored):
    message = "the processes seem to differ, but no evidence of that could be confirmed"
    advice = "Allow more time with --timeout, or try a smaller instance."


def confirmed(
    rules: Rules, arena: Arena, difference: Difference, sides: Sides, weak: bool
) -> tuple[Difference, Distinction | None]:
    """A difference stands on a trace that was replayed, or on a formula that was evaluated."""
    found = distinction(rules, arena, difference)
    if found or difference.observation:
        return difference, found
    with suppress(Unexplored):  # every relation asks for the same traces, among other things
        if isinstance(by_trace := same_traces(arena, sides, weak, glance=True), Difference):
            return by_trace, distinction(rules, arena, by_trace)
    raise Unconfirmed


def distinction(rules: Rules, arena: Arena, difference: Difference) -> Distinction | None:
    """None if it takes too long."""
    seconds = _SHARE_OF_TIME * arena.budget.remaining
    if difference.observation:  # the verdict does not wait for it
        seconds = min(seconds, _MOST_SECONDS)
    budget = Budget(seconds, arena.budget.max_states)
    with suppress(LimitReached):
        formula = difference.formula(budget)
        if difference.side:
            formula = complement(formula)
        size = _size(formula)
        truths = _truths(rules, arena, formula, size, budget)
        confirm(truths == [True, False], "a distinguishing formula")
        return Distinction(formula, size, _text(formula) if size <= _MOST_OPERATORS else None)
    return None


def local_logic(arena: Arena, size: int, budget: Budget) -> Evaluator[int]:
    """It raises `Unexplored` if it reads far more than a formula of that size should need."""
    moves = Window(arena.moves.__getitem__, GLANCE + 10 * min(size, _MOST_OPERATORS))
    return evaluator(moves, arena.lts.actions.__getitem__, budget)


def _truths(rules: Rules, arena: Arena, formula: Formula, size: int, budget: Budget) -> list[bool]:
    """The formula's value at the two roots. The plain definition serves unless it is too slow."""
    is_modal = not is_recursive(formula)
    if is_modal:
        with suppress(Unexplored):
            logic = local_logic(arena, size, budget)
            return [logic.holds(root, formula) for root in arena.roots]
    if arena.is_reduced or (arena.complete and is_modal):
        states = Denotation(arena.lts, budget).of(formula)
        return [root in states for root in arena.roots]

    from ccs.logic.deciding.decision import decide

    terms = [arena.lts.terms[root] for root in arena.roots]
    return [decide(rules, term, formula, budget).strategy.verifies for term in terms]


def _size(formula: Formula) -> int:
    sizes: dict[Formula, int] = {}

    def size(part: Formula) -> Deep[int]:
        if part not in sizes:
            sizes[part] = 1 + sum((yield each([size(inner) for inner in subformulas(part)])))
        return sizes[part]

    return run(size(formula))


def _text(formula: Formula) -> str | None:
    text = str(formula)
    nesting = max(accumulate((char in "([") - (char in ")]") for char in text))
    return text if nesting <= MAX_NESTING else None
