"""Putting a list of obligations to the solver."""

from collections.abc import Sequence

from while_lang.logic.obligations import Obligation, all_of
from while_lang.solver.validity import Answer, Effort, Solver, Status

_FEW = 24  # more obligations than this are first tried all at once


def first_unproved(
    obligations: Sequence[Obligation], solver: Solver, effort: Effort = Effort.FULL
) -> tuple[Obligation, Answer] | None:
    """None if all are valid. Otherwise the first false one, or else the first that is open.

    Every obligation gets a little effort before any gets more, since one false one settles it.
    """
    for level in [level for level in Effort if level <= effort]:
        still_open = _not_valid(obligations, solver, level)
        if not still_open or still_open[-1][1].status is Status.INVALID:
            return still_open[-1] if still_open else None
        obligations = [obligation for obligation, _ in still_open]
    return still_open[0]


def _not_valid(
    obligations: Sequence[Obligation], solver: Solver, effort: Effort
) -> list[tuple[Obligation, Answer]]:
    """The obligations that were not proved, up to the first that is false."""
    if len(obligations) == 1:
        answer = solver.decide(obligations[0].formula, effort)
        return [] if answer.status is Status.VALID else [(obligations[0], answer)]
    if not obligations or (
        len(obligations) > _FEW and solver.proves(all_of(obligations), Effort.GLANCE)
    ):
        return []
    middle = len(obligations) // 2
    found = _not_valid(obligations[:middle], solver, effort)
    if found and found[-1][1].status is Status.INVALID:
        return found
    return found + _not_valid(obligations[middle:], solver, effort)
