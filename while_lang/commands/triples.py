"""Triples and assertions"""

import re

from prover.base.commands import Call, command, rest_of_line
from prover.base.errors import InputError, did_you_mean
from prover.base.results import Result, acknowledged, shown
from while_lang.language import Hoare
from while_lang.solver.smt import z3_process
from while_lang.syntax.parsing.measuring import measure_program, measure_to_post

_ASKS_FOR_ANNOTATION = re.compile(r"(?i)\b(?:in)?variant\s+\?\w")


@command(
    "triple",
    "[total] { P } C { Q }",
    example="""
        total { x >= 0 }
        y := 1; z := 0;
        while z != x invariant y = z! and 0 <= z <= x variant x - z do
          z := z + 1; y := y * z
        od
        { y = x! }
    """,
    measure=measure_to_post,
)
def triple(call: Call) -> Result:
    """Check a Hoare triple. Just type it: the word `triple` is not needed.

    It is checked for partial correctness, unless `total` leads. If it is not proved, you get a
    run that breaks it (fails), or the obligation that your invariant or variant misses (unproved).
    """
    z3_process.start()
    from while_lang.explanation.verdicts import explain
    from while_lang.proofs.latest import remember_derivation
    from while_lang.verification.verifier import verify

    hoare = call.language(Hoare)
    hoare.last = None  # if this triple cannot be read, `hint` must not speak of the one before
    given = hoare.parser(call.holes).triple(call.argument)
    solver = hoare.solver(call.budget)
    # An exercise that asks for an invariant or a variant doubts that, not its own triple.
    is_trusted = bool(_ASKS_FOR_ANNOTATION.search(call.argument.text))
    hoare.last = report = verify(given, solver, hoare.settings, is_trusted)
    remember_derivation(call, report)
    return explain(report, solver)


@command("valid", "P", example="valid x > 0 and y > x ==> y * y > x")
def valid(call: Call) -> Result:
    """Is an assertion true in every state? If not, show a state in which it is false."""
    z3_process.start()
    from while_lang.verification.assertions import check_validity

    hoare = call.language(Hoare)
    return check_validity(
        hoare.parser(call.holes).assertion(call.argument), hoare.solver(call.budget)
    )


@command(
    "run",
    "C [with x = 3, a = [1, 2]]",
    example="run y := 1; while x > 0 do y := y * x; x := x - 1 od with x = 4",
    measure=measure_program,
)
def run(call: Call) -> Result:
    """Run a program, and show its variables at each pass.

    A variable that is given no value starts at 0. With no program, as in `run with x = 3`, the
    program of the latest triple is run.
    """
    from while_lang.tools.running import run_program

    hoare = call.language(Hoare)
    latest = hoare.last.triple.program if hoare.last else None
    program, inputs = hoare.parser(call.holes).run(call.argument, latest)
    return run_program(program, inputs, hoare.solver(call.budget).evaluator)


@command(
    "set",
    "frame|infer on|off",
    example="set infer off",
    words=("frame", "infer", "on", "off"),
    measure=rest_of_line,
)
def set_(call: Call) -> Result:
    """Switch a setting on or off, or list the settings.

    With `frame` off, a loop forgets all that its invariant does not say, as in the bare textbook
    rule. With `infer` off, missing invariants and variants are not searched for.
    """
    hoare = call.language(Hoare)
    settings = hoare.settings._asdict()
    match call.argument.text.lower().replace("=", " ").strip(" ;").split():
        case [name, "on" | "off" as value] if name in settings:
            hoare.settings = hoare.settings._replace(**{name: value == "on"})
            return acknowledged(f"{name} is {value}")
        case [name, *_]:
            mend = "Write `set frame on`, `set frame off`, `set infer on` or `set infer off`."
            if name in settings:
                raise InputError(f"`{name}` is either on or off", call.argument, mend)
            message = f"there is no setting `{name}`"
            raise InputError(message, call.argument, did_you_mean(name, settings) or mend)
    return shown(", ".join(f"{name} is {'on' if on else 'off'}" for name, on in settings.items()))
