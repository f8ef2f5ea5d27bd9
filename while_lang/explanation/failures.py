"""`fails`: the run that breaks a triple."""

from prover.base.blocks import Block, Excerpt, Text
from prover.base.results import Result, Verdict
from while_lang.explanation.runs import run_blocks
from while_lang.explanation.values import about, brief, false_part, filled, why_false
from while_lang.refutation.failure import Failure, Reason
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.interpreter import Run
from while_lang.semantics.values import state_json
from while_lang.syntax.liveness import read_variables
from while_lang.syntax.printer import quoted, show
from while_lang.syntax.programs import Assert, Triple, has_choices
from while_lang.syntax.terms import TRUE, Term

_PASSES_IN_A_TRAP = 3


def explain_failure(triple: Triple, failure: Failure, evaluator: Evaluator) -> Result:
    start = filled(failure.run.start)
    run = failure.run._replace(start=start)
    evidence: dict[str, object] = {"input": state_json(start), "reason": _REASONS[failure.reason]}
    if run.choices:
        evidence["choices"] = run.choices
    if failure.reason is Reason.POST:
        what, details = _false_post(triple.post, run, evaluator)
        evidence["output"] = state_json({name: run.state[name] for name in start})
    elif failure.reason is Reason.FAULT:
        what, details = explain_fault(run, evaluator)
    else:
        what, details = _endless(failure, has_choices(triple.program))
        if failure.trap:
            evidence["trap"] = show(failure.trap.states)
    matters = {variable.name: start[variable.name] for variable in read_variables(triple)}
    opening = f"from {brief(matters)}" if matters else "from any state"
    more = _PASSES_IN_A_TRAP if failure.trap and not has_choices(triple.program) else 0
    details += run_blocks(triple.program, run, evaluator, more)
    return Result(Verdict.FAILS, f"{opening}, {what}", evidence, details)


_REASONS = {
    Reason.POST: "postcondition",
    Reason.FAULT: "fault",
    Reason.REPEATS: "non-termination",
    Reason.TRAPPED: "non-termination",
}


def _false_post(post: Term, run: Run, evaluator: Evaluator) -> tuple[str, list[Block]]:
    part = false_part(post, run.state, evaluator)
    seen = about(part, filled(run.state))
    ending = f"the run ends with {brief(seen)}, where" if seen else "the run ends, and"
    details = _excerpt(part)
    if why := why_false(part, run.state, evaluator):
        details.append(Text(f"At the end, {why}."))
    return f"{ending} the postcondition {quoted(part)} is false", details


def explain_fault(run: Run, evaluator: Evaluator) -> tuple[str, list[Block]]:
    """What went wrong in a run that ended in a fault, as a clause and its details."""
    term, line = run.fault.term if run.fault else None, run.at.line if run.at else 0
    if term is None and isinstance(run.at, Assert):
        part = false_part(run.at.condition, run.state, evaluator)
        why = why_false(part, run.state, evaluator)
        details = _excerpt(part)
        details += [Text(f"There, {why}.")] if why else []
        return f"the `assert` on line {line} fails: {quoted(part)} is false", details
    reason = run.fault.reason if run.fault else "a fault"
    place = f" in {quoted(term)}" if term else ""
    return f"the run meets {reason}{place} on line {line}", _excerpt(term)


def _excerpt(term: Term | None) -> list[Block]:
    return [Excerpt(term.span)] if term and term.span else []


def _endless(failure: Failure, by_choice: bool) -> tuple[str, list[Block]]:
    loop, trap = failure.run.at, failure.trap
    if trap is None:
        why = "It comes back to a state that it was in before, so it can go round for ever."
    elif trap.states == TRUE:
        why = "Whatever the state, it can make another pass."
    else:
        why = (
            f"It reaches a state with {quoted(trap.states)}. In every such state it makes another "
            "pass, which leads to such a state again (this was proved)."
        )
    details: list[Block] = [Excerpt(loop.span.first_line())] if loop and loop.span else []
    verb = "need not end" if by_choice else "never ends"
    return f"the loop on line {loop.line if loop else 0} {verb}", [*details, Text(why)]
