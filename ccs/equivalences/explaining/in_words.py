"""Traces and small formulas in words."""

from collections.abc import Sequence

from ccs.syntax.actions import Action
from ccs.syntax.formulas import And, Box, Diamond, Formula, Or, Truth
from ccs.wording import quoted_trace

_MOST_OPERATORS = 10  # after the first chain of modalities


def doing(trace: Sequence[Action], weak: bool) -> str:
    return f"{'weakly do' if weak else 'do'} {quoted_trace(trace)}"


def is_easy_to_say(formula: Formula, size: int) -> bool:
    return size - len(_chain(formula)[0]) <= _MOST_OPERATORS


def in_words(formula: Formula) -> str:
    """What a formula over single actions says of a process, "it"."""
    match formula:
        case And(parts):
            return " and ".join(map(_as_part, parts))
        case Or(parts):
            return " or ".join(map(_as_part, parts))
        case Diamond() | Box():
            return _modal_in_words(formula)
    return f"`{formula}` holds"


def _as_part(formula: Formula) -> str:
    return in_words(formula) if isinstance(_chain(formula)[1], Truth) else f"({in_words(formula)})"


def _modal_in_words(formula: Diamond | Box) -> str:
    can = isinstance(formula, Diamond)
    trace, rest = _chain(formula)
    act = doing(trace, formula.weak)
    if formula.weak and all(action.silent for action in trace):
        act = "do zero or more τ"
    if isinstance(rest, Truth):
        return f"it can {act}" if can else f"it cannot {act}"
    if can:
        return f"it can {act} and reach a state where {in_words(rest)}"
    return f"every way to {act} leads to a state where {in_words(rest)}"


def _chain(formula: Formula) -> tuple[list[Action], Formula]:
    """The actions of the modalities of one kind that a formula starts with, and what follows."""
    actions: list[Action] = []
    rest = formula
    while isinstance(formula, Diamond | Box) and isinstance(rest, type(formula)):
        if rest.weak != formula.weak:
            break
        actions += rest.actions.actions
        rest = rest.body
    return actions, rest
