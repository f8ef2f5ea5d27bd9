"""The results of `wp` and `sp`: the steps, the literal assertion, and the simplified one."""

from dataclasses import replace

from prover.base.blocks import Block, Code, Note, Table, Text
from prover.base.results import Result, Verdict, shown
from prover.base.words import counted
from while_lang.explanation.obligations import describe, explain_obligation
from while_lang.logic.discharge import first_unproved
from while_lang.logic.kernel import obligations, opening
from while_lang.logic.obligations import Kind
from while_lang.solver.validity import Effort, Solver, Status
from while_lang.syntax.desugaring import with_while_loops
from while_lang.syntax.printer import quoted, shortened, show, show_lines
from while_lang.syntax.programs import Claim, Program, Triple, loops, sequence, walk, without_claims
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import TRUE, Term, current
from while_lang.tools.forward import Forward, overwrites_array
from while_lang.tools.transformer import (
    LONG,
    Outline,
    Transformer,
    Unfolding,
    assertion_of,
    without_repeats,
)
from while_lang.tools.weakest import Weakest
from while_lang.verification.report import Settings

_SHORT_PROGRAM = 30  # commands; in a longer one `sp` does not simplify after each
_MOST_LINES = 120
_WIDEST_LINE = 400
_LONGEST_MESSAGE = 200


def weakest_precondition(
    program: Program, post: Term, passes: int, solver: Solver, settings: Settings
) -> Result:
    program = without_claims(program)
    backward = Weakest(solver, passes, frame=settings.frame)
    outline = backward.outline(program, post)
    literal = assertion_of(outline[0])
    at_start = substitute(literal, {one: current(one) for one in free_variables(literal)})
    pre = backward.simplify(at_start)  # where `old(x)` is `x`
    guide = (
        "Read upwards: each assertion is the wp of the command below it, or its simplified form."
    )
    details = _steps(guide, [Claim(pre), *outline]) + _unfoldings(
        backward, "the loop ends well from"
    )
    result = _result(_title("weakest", "precondition", program, backward), literal, pre, details)
    return _if_invariants_hold(result, Triple(pre, program, post), backward, settings)


def strongest_postcondition(
    pre: Term, program: Program, passes: int, solver: Solver, settings: Settings
) -> Result:
    program = without_claims(program)
    pre = opening(Triple(pre, program, TRUE)).pre
    commands = list(walk(program))
    patience = 0 if len(commands) <= _SHORT_PROGRAM else LONG
    forward = Forward(solver, passes, patience, settings.frame)
    outline = forward.outline(pre, program)
    last_command = max(i for i, item in enumerate(outline) if not isinstance(item, Claim))
    literal, post = assertion_of(outline[last_command + 1]), assertion_of(outline[-1])
    post = forward.simplify(post)
    guide = "Each assertion is the sp of the command above it, or its simplified form."
    details = _steps(guide, [*outline, Claim(post)]) + _unfoldings(forward, "the loop ends in")
    title = _title("strongest", "postcondition", program, forward)
    if any(map(overwrites_array, commands)):
        title = "a postcondition"
        details.append(Note("What was known of an array is dropped when all of it is assigned."))
    details += _possible_fault(Triple(pre, program, TRUE), solver)
    result = _result(title, literal, post, details)
    return _if_invariants_hold(result, Triple(pre, program, TRUE), forward, settings)


def _title(extreme: str, noun: str, program: Program, transformer: Transformer) -> str:
    if not transformer.is_complete:
        return f"with {counted(transformer.passes or 0, 'unfolding')} of the loop, the {noun}"
    if any(loop.invariants for loop in loops(program)):
        return f"by the invariant, the {noun}"
    return f"the {extreme} {noun}"


def _result(title: str, literal: Term, final: Term, details: list[Block]) -> Result:
    text = show(final)
    message = f"{title} is `{text}`" if len(text) <= _LONGEST_MESSAGE else f"{title} is long"
    if len(text) > _WIDEST_LINE:
        details += [Text("In full:"), Code(text)]
    return shown(message, *details, assertion=text, literal=show(literal))


def _steps(guide: str, outline: Outline) -> list[Block]:
    items, half = without_repeats(outline), _MOST_LINES // 2
    lines = show_lines(sequence(*items))
    if len(lines) > _MOST_LINES:
        lines[half:-half] = [f"... ({len(lines) - _MOST_LINES:,} more lines)"]
    return [Text(guide), Code("\n".join(shortened(line, _WIDEST_LINE) for line in lines))]


def _unfoldings(transformer: Transformer, heading: str) -> list[Block]:
    details = [block for one in transformer.unfoldings for block in _unfolding(one, heading)]
    if not transformer.is_complete:
        word = "wp" if isinstance(transformer, Weakest) else "sp"
        more = f"`{word} unfold {2 * (transformer.passes or 1)} ...`"
        details.append(Text(f"For more passes type {more}; for all, give the loop an invariant."))
    return details


def _unfolding(unfolding: Unfolding, heading: str) -> list[Block]:
    rows = [
        (str(passes), shortened(show(assertion), _WIDEST_LINE))
        for passes, assertion in enumerate(unfolding.assertions)
    ]
    opening = f"The loop on line {unfolding.loop.line} has no invariant, so it is unfolded:"
    ending = [Text("Further passes change nothing.")] if unfolding.is_complete else []
    return [Text(opening), Table(("passes, at most", heading), rows), *ending]


def _possible_fault(triple: Triple, solver: Solver) -> list[Block]:
    if not all(loop.invariants for loop in loops(triple.program)):
        return []
    faults = [one for one in obligations(triple) if one.kind in (Kind.SAFE, Kind.ASSERT)]
    if failure := first_unproved(faults, solver, Effort.QUICK):
        needed, line = quoted(failure[0].claim), failure[0].at.line if failure[0].at else 0
        doubt = f"Line {line} needs {needed}, which may be false there."
        return [Note(f"{doubt} The result describes only the runs that do not fault.")]
    return []


def _if_invariants_hold(
    result: Result, triple: Triple, transformer: Transformer, settings: Settings
) -> Result:
    """A result that rests on an invariant stands only if the invariant meets its obligations."""
    solver, found = transformer.solver, loops(triple.program)
    if not any(loop.invariants for loop in found):
        return result
    if not all(loop.invariants for loop in found):
        note = Note("The invariants are not checked, since another loop has none.")
        return replace(result, details=[*result.details, note])
    needed = obligations(opening(with_while_loops(triple)), settings.frame)
    if isinstance(transformer, Forward):
        needed = [one for one in needed if one.kind in (Kind.ENTRY, Kind.KEPT)]
    failure = first_unproved(needed, solver)
    if failure is None:
        return replace(result, details=[*result.details, Text("Z3 has checked the invariant.")])
    obligation, answer = failure
    if answer.status is Status.UNKNOWN:
        message = f"{result.message}, if {describe(obligation)}; Z3 cannot decide that"
        return replace(result, verdict=Verdict.UNKNOWN, message=message)
    answer = solver.neatest(obligation.formula, answer)
    return explain_obligation(obligation, answer, solver.evaluator)
