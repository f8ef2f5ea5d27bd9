"""`unproved`: which obligation is false, where, and in which state."""

from contextlib import suppress

from prover.base.blocks import Block, Code, Excerpt, Table, Text
from prover.base.results import Result, Verdict
from prover.base.source import Span
from while_lang.explanation.conditions import readable
from while_lang.explanation.values import cells, filled, unspecified_part, variant_change, why_false
from while_lang.logic.obligations import Kind, Obligation
from while_lang.semantics.arithmetic import NoValue
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.values import State, state_json, zero_state
from while_lang.solver.validity import Answer
from while_lang.syntax.printer import quoted, shortened, show, show_variant
from while_lang.syntax.programs import Claim, Loop, Program, assigned, loops
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Op, Term

_LONGEST_CONDITION = 600
_MOST_COLUMNS = 12

_ADVICE = {
    Kind.ENTRY: "Weaken the invariant, so that it is true before the first pass.",
    Kind.KEPT: "Either this part is wrong, or the invariant must also rule this state out.",
    Kind.BOUNDED: "Choose another variant, or add to the invariant a fact that bounds this one.",
    Kind.FALLS: "Choose what shrinks at every pass, or rule this state out by the invariant.",
    Kind.STEP: "Correct this assertion, or strengthen what comes before it.",
}


def describe(obligation: Obligation) -> str:
    """What the obligation asks, in plain words."""
    line, claim = obligation.at.line if obligation.at else 0, quoted(obligation.claim)
    variant = _variant(obligation.at)
    return {
        Kind.ENTRY: f"the invariant {claim} holds on entry to the loop on line {line}",
        Kind.KEPT: f"the body of the loop on line {line} keeps the invariant {claim}",
        Kind.POST: f"the postcondition {claim} holds at the end",
        Kind.BOUNDED: f"the variant {variant} on line {line} is not negative when a pass starts",
        Kind.FALLS: f"the variant {variant} on line {line} falls at each pass",
        Kind.SAFE: f"there is no fault on line {line}: {claim}",
        Kind.ASSERT: f"the `assert` on line {line} holds: {claim}",
        Kind.STEP: f"the assertion {claim} on line {line} holds",
    }[obligation.kind]


def _variant(loop: Program | None) -> str:
    return f"`{show_variant(loop.variant)}`" if isinstance(loop, Loop) and loop.variant else ""


def _complaint(obligation: Obligation) -> str:
    line, claim = obligation.at.line if obligation.at else 0, quoted(obligation.claim)
    variant, source = _variant(obligation.at), obligation.source
    weak = "the precondition is too weak"
    if source is not None:
        noun = "assertion" if isinstance(source, Claim) else "invariant of the loop"
        weak = f"the {noun} on line {source.line} is too weak"
    return {
        Kind.ENTRY: f"the invariant {claim} is false on entry to the loop on line {line}",
        Kind.KEPT: f"the invariant {claim} is not kept by the body of the loop on line {line}",
        Kind.POST: f"{weak} for the postcondition {claim}",
        Kind.BOUNDED: f"the variant {variant} of the loop on line {line} can be negative",
        Kind.FALLS: f"the variant {variant} of the loop on line {line} does not fall",
        Kind.SAFE: f"{weak} to rule out a fault on line {line}, which needs {claim}",
        Kind.ASSERT: f"{weak} for the `assert` of {claim} on line {line}",
        Kind.STEP: f"the assertion {claim} on line {line} does not follow from what is before it",
    }[obligation.kind]


def _moments(obligation: Obligation) -> tuple[str, str]:
    """Names for the state where the reasoning starts, and for the one where the claim is made."""
    source, at = obligation.source, obligation.at
    if source is None:
        first = "start"
    elif isinstance(source, Claim):
        first = f"at the assertion (line {source.line})"
    else:
        first = "before a pass" if obligation.stretch.in_pass else "on leaving the loop"
        first += "" if source is at or at is None else f" (line {source.line})"
    if obligation.kind in (Kind.KEPT, Kind.FALLS):
        return first, "after the pass"
    if at is None:
        return first, "end"
    return first, "on entry" if obligation.kind is Kind.ENTRY else f"at line {at.line}"


def explain_obligation(obligation: Obligation, answer: Answer, evaluator: Evaluator) -> Result:
    model = filled(answer.state or {})
    condition, versions = readable(obligation)
    before, after = obligation.state_in(model), obligation.after_in(model)
    if obligation.kind is Kind.BOUNDED:
        after = before
    defaults = zero_state(versions)
    named = {one.name: model.get(v.name, defaults[one.name]) for one, v in versions.items()}
    evidence = {
        "obligation": show(condition),
        "state": state_json(before | named),
        "kind": obligation.kind.name.lower(),
    }
    place = _place(obligation.claim) or (obligation.at and obligation.at.span)
    details: list[Block] = [Excerpt(place.first_line())] if place else []
    details += _table(obligation, before, after)
    message = _complaint(obligation)
    if answer.unspecified:
        message = f"an unspecified value keeps us from showing that {describe(obligation)}"
        details.append(Text(unspecified_part(condition, before | named, evaluator)))
    elif why := _why(obligation, before, after, evaluator):
        details.append(Text(why))
    details += [Text("This is not valid:"), Code(shortened(show(condition), _LONGEST_CONDITION))]
    if not answer.unspecified:
        details.append(Text(f"No run that breaks the triple was found. {_advice(obligation)}"))
    return Result(Verdict.UNPROVED, message, evidence, details)


def _place(claim: Term) -> Span | None:
    """Where a claim is written. One that we made, like `E >= 0`, points at its first part."""
    return claim.span or (claim.args[0].span if isinstance(claim, Op) else None)


def _advice(obligation: Obligation) -> str:
    if obligation.kind is Kind.FALLS and (inner := _loop_in_the_way(obligation.at)):
        return (
            f"The loop on line {inner.line} changes the variant, and only its invariant says how. "
            "Save the variant's value in a variable before that loop, and compare with it there."
        )
    if obligation.kind is Kind.ENTRY and obligation.source is not None:
        return f"Weaken the invariant, or say more on line {obligation.source.line}."
    if obligation.kind in _ADVICE or obligation.source is None:
        return _ADVICE.get(obligation.kind, "")
    noun = "assertion" if isinstance(obligation.source, Claim) else "invariant"
    return f"Add to the {noun} a fact that rules this state out."


def _loop_in_the_way(outer: Program | None) -> Loop | None:
    """An inner loop that assigns a variable of the variant."""
    if not isinstance(outer, Loop):
        return None
    measured = set(free_variables(*outer.variant))
    return next((one for one in loops(outer.body) if measured & set(assigned(one))), None)


def _table(obligation: Obligation, before: State, after: State) -> list[Block]:
    names = list(before)[:_MOST_COLUMNS]
    moments = list(zip(_moments(obligation), (before, after), strict=True))
    if before == after and obligation.kind is not Kind.FALLS:
        del moments[1]
    rows = [[label, *cells(state, names)] for label, state in moments]
    return [Table(["", *names], rows)] if names else []


def _why(obligation: Obligation, before: State, after: State, evaluator: Evaluator) -> str:
    loop = obligation.at
    if obligation.kind is not Kind.FALLS or not isinstance(loop, Loop):
        why = why_false(obligation.claim, after, evaluator)
        return f"There, {why}." if why else ""
    with suppress(NoValue):
        sentence = f"The variant goes {variant_change(loop.variant, before, after, evaluator)}."
        early, late = ([evaluator.specified(e, at) for e in loop.variant] for at in (before, after))
        return sentence + " The part that falls must not be negative." * (late < early)
    return ""
