"""The prover's report about a triple, as a result."""

from collections.abc import Iterator
from dataclasses import replace

from prover.base.blocks import Block, Code, Text
from prover.base.results import Result, Verdict
from while_lang.explanation.notes import empty_wins, stray_variables
from while_lang.logic.obligations import Obligation
from while_lang.semantics.ranges import implied_bounds
from while_lang.solver.validity import Solver
from while_lang.syntax.desugaring import with_while_loops
from while_lang.syntax.printer import shortened, show, show_variant
from while_lang.syntax.programs import (
    Loop,
    Program,
    Triple,
    While,
    loops,
    outcomes,
    sequence,
    steps,
)
from while_lang.syntax.terms import Binder, Term, Var, conj, conjuncts, is_element, subterms
from while_lang.verification.report import Report

_MOST_LOOPS = 3


def explain(report: Report, solver: Solver) -> Result:
    result = _verdict(report, solver)
    return replace(result, details=[*result.details, *stray_variables(report.triple)])


def _verdict(report: Report, solver: Solver) -> Result:
    if report.theorem and report.annotated:
        return _holds(report, report.annotated, solver)
    if report.failure:
        from while_lang.explanation.failures import explain_failure

        return explain_failure(report.triple, report.failure, solver.evaluator)
    if report.broken and report.answer and report.verdict is Verdict.UNPROVED:
        from while_lang.explanation.obligations import explain_obligation

        return explain_obligation(report.broken, report.answer, solver.evaluator)
    return (
        _undecided(report.broken, report.triple, solver) if report.broken else _incomplete(report)
    )


def _holds(report: Report, annotated: Triple, solver: Solver) -> Result:
    given = loops(with_while_loops(report.triple).program)
    invariants: list[str] = []
    variants: list[str] = []
    lines: list[str] = []
    for written, found in _paired(given, loops(annotated.program)):
        if not written.invariants:
            invariants.append(show(conj(*found.invariants)))
            lines.append(f"line {found.line}: invariant {invariants[-1]}")
        if annotated.total and not written.variant:
            variants.append(show_variant(found.variant))
            lines.append(f"line {found.line}: variant {variants[-1]}")
    evidence = {"invariants": invariants, "variants": variants} if lines else {}
    details: list[Block] = [Text("Found, and checked:"), Code("\n".join(lines))] if lines else []
    with solver.budget.share(0.3):
        details += empty_wins(annotated, report.settings.frame, solver)
    kind = "total" if annotated.total else "partial"
    return Result(Verdict.HOLDS, f"the triple is valid ({kind} correctness)", evidence, details)


def _paired(given: list[Loop], found: list[Loop]) -> Iterator[tuple[Loop, Loop]]:
    """Each loop that was proved with the one that it came from, known by its place in the text."""
    written = {loop.span: loop for loop in given}
    return ((written.get(loop.span, loop), loop) for loop in found)


def _undecided(obligation: Obligation, triple: Triple, solver: Solver) -> Result:
    from while_lang.explanation.conditions import readable
    from while_lang.explanation.obligations import describe

    condition = show(readable(obligation)[0])
    advice = (
        "If it is true, state the missing fact as a `lemma` (`by induction on n` if need be), or "
        "add it to an invariant. No run that breaks the triple was found."
    )
    if any(map(_is_about_a_whole_array, conjuncts(triple.pre))):
        advice += " Runs start from arrays that are constant far out: give the `forall` a range."
    if solver.budget.remaining < 0.2 * solver.budget.seconds:
        advice += " More time may help: --timeout."
    message = f"the solver could not decide whether {describe(obligation)}"
    evidence = {"obligation": condition, "advice": advice}
    return Result(Verdict.UNKNOWN, message, evidence, [Code(shortened(condition, 600))])


def _is_about_a_whole_array(fact: Term) -> bool:
    if not isinstance(fact, Binder) or fact.kind != "forall":
        return False
    return not (fact.bounds or implied_bounds(fact)) and any(map(is_element, subterms(fact)))


def _incomplete(report: Report) -> Result:
    triple = with_while_loops(report.triple)
    bare = [loop for loop in loops(triple.program) if not loop.invariants]
    endless = [loop for loop in loops(triple.program) if triple.total and not loop.variant]
    if not bare and not endless:
        advice = "Allow more time with --timeout."
        return Result(Verdict.UNKNOWN, "the time ran out", {"advice": advice})
    missing, first = ("invariant", bare[0]) if bare else ("variant", endless[0])
    why = "none was found" if report.settings.infer else "inference is off"
    message = f"the loop on line {first.line} has no {missing}, and {why}"
    if bare and first in endless and report.settings.infer:
        message = f"no invariant and variant were found that prove the loop on line {first.line}"
    details = [block for loop in bare[:_MOST_LOOPS] for block in _invariant_duties(loop, triple)]
    details += [block for loop in endless[:_MOST_LOOPS] for block in _variant_duties(loop)]
    advice = f"No run that breaks the triple was found. Write `{missing} ...` before the `do`."
    return Result(Verdict.UNKNOWN, message, {"advice": advice}, details)


def _invariant_duties(loop: Loop, triple: Triple) -> list[Block]:
    stays, leaves = (show(conj(Var("I"), one)) for one in outcomes(getattr(loop, "guard", None)))
    parts = steps(triple.program)
    place = next((index for index, part in enumerate(parts) if part is loop), None)
    duties = ["I holds whenever the loop is reached", "", f"{leaves} gives what is needed after it"]
    if place is not None and len(loops(triple.program)) == 1:
        before, after = (_text(sequence(*part)) for part in (parts[:place], parts[place + 1 :]))
        duties[0] = f"{{ {show(triple.pre)} }} {before} {{ I }}"
        duties[2] = f"{{ {leaves} }} {after} {{ {show(triple.post)} }}"
    duties[1] = f"{{ {stays} }} {_text(loop.body)} {{ I }}"
    return [
        Text(f"An invariant I for the loop on line {loop.line} must meet:"),
        Code("\n".join(duties)),
    ]


def _variant_duties(loop: Loop) -> list[Block]:
    guard = outcomes(loop.guard)[0] if isinstance(loop, While) else conj()
    known = show(conj(Var("I"), guard))
    duties = f"{known} ==> E >= 0\n{{ {known} and E = K }} {_text(loop.body)} {{ E < K }}"
    return [
        Text(f"A variant E for the loop on line {loop.line} must meet, with its invariant I:"),
        Code(duties),
    ]


def _text(program: Program) -> str:
    return shortened(show(program))
