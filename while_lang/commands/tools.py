"""Preconditions, postconditions and outlines"""

import re

from prover.base.commands import Call, Extent, Measure, command
from prover.base.errors import InputError
from prover.base.results import Result
from prover.base.source import Span
from while_lang.language import Hoare
from while_lang.syntax.parsing.measuring import measure_program, measure_to_post, measure_triple
from while_lang.verification.report import Report

_PASSES = 3
_MOST_PASSES = 200
_UNFOLD = re.compile(r"(?i)(?:[ws]p[ \t]+)?(?:unfold[ \t]+)?(?P<passes>[0-9]+)\b")
_COUNTDOWN = "{ x >= 0 } while x > 0 invariant x >= 0 do x := x - 1 od { x = 0 }"


def _after_unfold(measure: Measure) -> Measure:
    """A measure skips the command's name. After `wp unfold 5` it is shown the 5 in that place."""

    def measure_rest(rest: Span) -> Extent:
        option = rest.match(_UNFOLD)
        return measure(Span(rest.source, option.start("passes"), rest.end) if option else rest)

    return measure_rest


def _passes(argument: Span) -> tuple[int, Span]:
    if argument.text.startswith("("):
        mend = "Write `wp C { Q }` or `sp { P } C`, with the assertion in braces."
        raise InputError("a program does not stand in brackets", argument.part(0, 1), mend)
    option = argument.match(_UNFOLD)
    if option is None:
        return _PASSES, argument
    if len(option["passes"]) > len(str(_MOST_PASSES)) or int(option["passes"]) > _MOST_PASSES:
        message = f"a loop is unfolded at most {_MOST_PASSES} times"
        raise InputError(message, argument.until(option.end()), "Give the loop an invariant.")
    return int(option["passes"]), Span(argument.source, option.end(), argument.end).stripped()


@command(
    "wp",
    "[unfold K] C { Q }",
    example="""
    wp x := x + 1; y := 2 * x { y > 4 }
    wp unfold 2 while x > 0 do x := x - 1 od { x = 0 }
    """,
    words=("unfold",),
    measure=_after_unfold(measure_to_post),
)
def wp(call: Call) -> Result:
    """Work out the weakest precondition, step by step, and simplify it.

    A loop is passed by its invariant. One without is unfolded, 3 times unless you say otherwise.
    """
    from while_lang.tools.calculations import weakest_precondition

    hoare, (passes, text) = call.language(Hoare), _passes(call.argument)
    program, post = hoare.parser(call.holes).program_and_post(text)
    return weakest_precondition(program, post, passes, hoare.solver(call.budget), hoare.settings)


@command(
    "sp",
    "[unfold K] { P } C",
    example="sp { x > 0 } x := x + 1; y := 2 * x",
    words=("unfold",),
    measure=_after_unfold(measure_program),
)
def sp(call: Call) -> Result:
    """Work out the strongest postcondition, step by step, and simplify it.

    A loop is passed by its invariant. One without is unfolded, 3 times unless you say otherwise.
    """
    from while_lang.tools.calculations import strongest_postcondition

    hoare, (passes, text) = call.language(Hoare), _passes(call.argument)
    pre, program = hoare.parser(call.holes).pre_and_program(text)
    return strongest_postcondition(pre, program, passes, hoare.solver(call.budget), hoare.settings)


@command("vc", "[TRIPLE]", example=f"{_COUNTDOWN}\nvc", measure=measure_triple)
def vc(call: Call) -> Result:
    """List the obligations of a triple, or of the latest one, and say which are valid."""
    from while_lang.tools.vc import verification_conditions

    return verification_conditions(_report(call), call.language(Hoare).solver(call.budget))


@command("outline", "[TRIPLE]", example=f"{_COUNTDOWN}\noutline", measure=measure_triple)
def outline(call: Call) -> Result:
    """Write a triple, or the latest one, with an assertion between any two commands.

    The outline is itself a triple that can be checked.
    """
    from while_lang.tools.outlines import proof_outline

    return proof_outline(_report(call), call.language(Hoare).solver(call.budget))


def _report(call: Call) -> Report:
    """About the triple that the command names, which becomes the latest one; or else the latest."""
    from while_lang.proofs.latest import remember_derivation
    from while_lang.verification.verifier import verify

    hoare = call.language(Hoare)
    if call.argument.text.strip("; "):
        hoare.last = None
        triple = hoare.parser(call.holes).triple(call.argument)
        hoare.last = verify(triple, hoare.solver(call.budget), hoare.settings)
        remember_derivation(call, hoare.last)
    if hoare.last is None:
        mend = "Check one first, or write one after the command, on the same line."
        raise InputError("there is no triple yet", call.span, mend)
    return hoare.last
