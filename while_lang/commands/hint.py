"""Hints"""

from weakref import WeakKeyDictionary

from prover.base.blocks import Text
from prover.base.commands import Call, command, rest_of_line
from prover.base.results import Result, shown
from while_lang.language import Hoare
from while_lang.verification.report import Report

# For each session, the triple that hints were last asked about, and those still to be given.
_waiting: WeakKeyDictionary[Hoare, tuple[Report, list[Result]]] = WeakKeyDictionary()


@command(
    "hint",
    example="""
        { x >= 0 } while x > 0 invariant true do x := x - 1 od { x = 0 }
        hint
        hint
        hint
    """,
    measure=rest_of_line,
)
def hint(call: Call) -> Result:
    """Get a hint about the latest triple. Each `hint` tells one step more.

    First comes a state that breaks your invariant or variant, and whether a real run can reach it.
    Then the variables that the missing fact relates. Last the fact, which the kernel has checked.
    """
    call.no_argument()
    hoare = call.language(Hoare)
    if hoare.last is None:
        advice = Text("Type a triple first. If it is not proved, `hint` helps with its invariant.")
        return shown("there is no triple to give a hint about", advice)
    if hoare not in _waiting or _waiting[hoare][0] is not hoare.last:
        from while_lang.hints.steps import hint_steps

        _waiting[hoare] = hoare.last, hint_steps(hoare.last, hoare.solver(call.budget))
    steps = _waiting[hoare][1]
    return steps.pop(0) if len(steps) > 1 else steps[0]
