"""The frame, made explicit.

The automatic prover lets a loop keep what is known of the variables that it does not assign. The
textbook's rule does not, so in an outline or a derivation those facts join the invariant.
"""

from collections.abc import Callable
from dataclasses import replace

from while_lang.logic.discharge import first_unproved
from while_lang.logic.kernel import obligations
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.programs import Repeat, Triple, While
from while_lang.syntax.terms import Term, conj, conjuncts, size


def with_frame(
    loop: While | Repeat, post: Term, total: bool, facts: Callable[[], list[Term]], solver: Solver
) -> While | Repeat:
    """The loop, with those of the facts in its invariant that it needs to reach `post`."""
    invariant = conj(*loop.invariants)

    def suffices(frame: list[Term]) -> bool:
        return meets_obligations(Triple(conj(invariant, *frame), loop, post, total), solver)

    if suffices([]):
        return loop
    frame = [fact for fact in dict.fromkeys(facts()) if fact not in conjuncts(invariant)]
    for fact in sorted(frame, key=size, reverse=True):
        fewer = [other for other in frame if other is not fact]
        if suffices(fewer):
            frame = fewer
    return replace(loop, invariants=(conj(invariant, *frame),)) if frame else loop


def meets_obligations(triple: Triple, solver: Solver) -> bool:
    """Whether the annotations are quickly seen to prove the triple."""
    return first_unproved(obligations(triple), solver, Effort.QUICK) is None
