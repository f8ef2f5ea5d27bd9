"""Traces and small formulas in words."""

from collections.abc import Sequence
from itertools import groupby

from ccs.syntax.actions import Action
from ccs.syntax.formulas import And, Box, Diamond, Formula, Or, Truth

_MOST_RUNS = 24
_LONG_RUN = 6


def quoted_trace(trace: Sequence[Action]) -> str:
    """The actions in backticks, with a long repetition counted and a long middle left out."""
    words: list[str] = []
    for action, run in groupby(trace):
        times = len(list(run))
        words += [f"{action} ({times:,} times)"] if times >= _LONG_RUN else [str(action)] * times
    if len(words) <= _MOST_RUNS:
        return f"`{' '.join(words)}`"
    kept = [*words[: _MOST_RUNS // 2], "...", *words[-_MOST_RUNS // 4 :]]
    return f"`{' '.join(kept)}` ({len(trace):,} actions)"


def without_chain(formula: Formula) -> tuple[list[Action], Formula]:
    """The actions of the modalities of one kind that a formula starts with, and what follows."""
    actions, rest = [], formula
    while isinstance(rest, Diamond | Box) and type(rest) is type(formula):
        actions += rest.actions.actions
        rest = rest.body
    return actions, rest


def is_easy_to_say(formula: Formula, size: int) -> bool:
    return size - len(without_chain(formula)[0]) <= 10


def in_words(formula: Formula) -> str:
    """What a formula over single actions says of a process, "it".

    A <<tau>> is a silent change, and the other weak modalities are read like strong ones.
    """
    match formula:
        case And(parts) | Or(parts):
            joint = " and " if isinstance(formula, And) else " or "
            return joint.join(_as_part(part) for part in parts)
        case Diamond() | Box():
            return _modal_in_words(formula)
    return f"`{formula}` holds"


def _as_part(formula: Formula) -> str:
    is_simple = isinstance(without_chain(formula)[1], Truth)
    return in_words(formula) if is_simple else f"({in_words(formula)})"


def _modal_in_words(formula: Diamond | Box) -> str:
    can = isinstance(formula, Diamond)
    trace: list[Action] = []
    rest: Formula = formula
    while isinstance(rest, Diamond | Box) and isinstance(rest, Diamond) == can:
        trace += [a for a in rest.actions.actions if not (rest.weak and a.silent)]
        rest = rest.body
    if isinstance(rest, Truth):
        return f"it can{'' if can else 'not'} do {quoted_trace(trace)}"
    if not trace:
        lead = "it can silently reach a state where" if can else "wherever it goes silently,"
    elif can:
        lead = f"it can do {quoted_trace(trace)} and reach a state where"
    else:
        lead = f"however it does {quoted_trace(trace)}, it reaches a state where"
    return f"{lead} {in_words(rest)}"
