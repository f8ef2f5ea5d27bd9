"""Warnings that save a student from an empty win."""

from collections.abc import Iterator
from dataclasses import replace

from prover.base.blocks import Note
from prover.base.errors import did_you_mean
from while_lang.logic.kernel import obligations, opening
from while_lang.logic.obligations import Kind
from while_lang.solver.validity import Solver
from while_lang.syntax.programs import (
    Assume,
    Program,
    Skip,
    Triple,
    evaluated,
    loops,
    rewrite,
    walk,
)
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import FALSE, current, negation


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
    if solver.proves(negation(opening(proved).pre)):
        yield Note("no state satisfies the precondition, so any postcondition would hold.")
    elif (assumes or (loops(proved.program) and not proved.total)) and _no_end(
        proved, frame, solver
    ):
        freed = replace(proved, program=rewrite(proved.program, _without_assume))
        if assumes and not _no_end(freed, frame, solver):
            lines = ", ".join(dict.fromkeys(str(command.line) for command in assumes[:5]))
            yield Note(
                f"`assume` (line {lines}) cuts off every run, so any postcondition would hold."
            )
        else:
            yield Note(
                "this holds only because a loop never ends, so any postcondition would hold. "
                "Put `total` in front to ask for termination."
            )


def _without_assume(command: Program) -> Program:
    return Skip() if isinstance(command, Assume) else command


def _no_end(triple: Triple, frame: bool, solver: Solver) -> bool:
    listed = obligations(opening(replace(triple, post=FALSE, total=False)), frame)
    return all(solver.proves(one.formula) for one in listed if one.kind is Kind.POST)
