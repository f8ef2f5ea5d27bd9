"""`outline`: a proved triple, with an assertion between any two commands."""

from dataclasses import replace

from prover.base.blocks import Code, Note
from prover.base.errors import BadEvidence
from prover.base.results import Result, shown
from while_lang.explanation.verdicts import explain
from while_lang.logic.kernel import Kernel, opening
from while_lang.logic.refusals import NotValid
from while_lang.solver.validity import Solver, Status
from while_lang.syntax.desugaring import with_while_loops
from while_lang.syntax.printer import show_lines
from while_lang.syntax.programs import Claim, Triple, sequence, without_claims
from while_lang.tools.backward import Backward
from while_lang.tools.transformer import without_repeats
from while_lang.verification.report import Report


def proof_outline(report: Report, solver: Solver) -> Result:
    if report.theorem is None or report.annotated is None:
        result = explain(report, solver)
        return replace(result, message=f"there is no outline, since {result.message}")
    is_as_written = with_while_loops(report.triple) == report.annotated
    outlined = _outlined(report.triple if is_as_written else report.annotated, solver)
    text = "\n".join(show_lines(outlined))
    if _is_accepted(outlined, report.settings.frame, solver):
        return shown("a proof outline, with every step checked", Code(text), outline=text)
    doubt = Note("The triple is proved, but Z3 did not decide every step of this outline in time.")
    return shown("a proof outline", Code(text), doubt, outline=text)


def _is_accepted(outlined: Triple, frame: bool, solver: Solver) -> bool:
    with solver.budget.share(0.8):
        try:
            Kernel(solver, frame).annotated(opening(outlined)).conclude()
            return True
        except NotValid as refusal:
            if refusal.answer.status is Status.INVALID:
                raise BadEvidence("a step of the outline is not valid") from refusal
    return False


def _outlined(triple: Triple, solver: Solver) -> Triple:
    backward = Backward(solver, total=triple.total)
    inner = backward.outline(
        without_claims(triple.program), triple.post, lambda: opening(triple).pre
    )
    _, *items, _ = without_repeats([Claim(triple.pre), *inner])
    return replace(triple, program=sequence(*items))
