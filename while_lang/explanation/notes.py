"""Warnings that save a student from an empty win."""

from collections.abc import Iterator
from dataclasses import replace

from prover.base.blocks import Note
from prover.base.errors import did_you_mean
from while_lang.logic.discharge import first_unproved
from while_lang.logic.kernel import obligations, opening
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.programs import (
    Assume,
    Program,
    Skip,
    Triple,
    evaluated,
    loops,
    rewritten,
    walk,
)
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import FALSE, current, negation

_SO_WHAT = "so any postcondition would hold."


def stray_variables(triple: Triple) -> Iterator[Note]:
    """A variable that only the postcondition has is usually a slip of the pen."""
    code = [term for command in walk(triple.program) for term in evaluated(command)]
    elsewhere = {current(variable).name for variable in free_variables(triple.pre, *code)}
    names = dict.fromkeys(current(variable).name for variable in free_variables(triple.post))
    for name in [name for name in names if name not in elsewhere][:3]:
        note = f"`{name}` appears in the postcondition and nowhere else, so it could be anything."
        yield Note(f"{note} {did_you_mean(name, elsewhere)}".strip())


def empty_wins(proved: Triple, frame: bool, solver: Solver) -> Iterator[Note]:
    """Say so if a triple holds only because no run gets to its end."""
    assumes = [command for command in walk(proved.program) if isinstance(command, Assume)]
    may_be_endless = bool(loops(proved.program)) and not proved.total
    if solver.proves(negation(opening(proved).pre)):
        yield Note(f"no state satisfies the precondition, {_SO_WHAT}")
    elif (assumes or may_be_endless) and _never_ends(proved, frame, solver):
        freed = rewritten(proved, _without_assume)
        if assumes and not _never_ends(freed, frame, solver):
            lines = ", ".join(dict.fromkeys(str(command.line) for command in assumes[:5]))
            endless = " that would end" * may_be_endless
            yield Note(f"`assume` (line {lines}) cuts off every run{endless}, {_SO_WHAT}")
        else:
            advice = "Put `total` in front to ask for termination."
            yield Note(f"this holds only because a loop never ends, {_SO_WHAT} {advice}")


def _without_assume(command: Program) -> Program:
    return Skip() if isinstance(command, Assume) else command


def _never_ends(triple: Triple, frame: bool, solver: Solver) -> bool:
    """Whether the same annotations also prove the postcondition `false`."""
    listed = obligations(opening(replace(triple, post=FALSE, total=False)), frame)
    return first_unproved(listed[::-1], solver, Effort.QUICK) is None
