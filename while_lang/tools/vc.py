"""`vc`: the obligations of a triple, each with its status."""

from prover.base.blocks import Block, Code, Note, Text
from prover.base.results import Result, shown
from prover.base.words import counted
from while_lang.explanation.conditions import readable
from while_lang.explanation.obligations import describe
from while_lang.logic.kernel import obligations, opening
from while_lang.logic.obligations import Obligation
from while_lang.semantics.values import show_state, state_json
from while_lang.solver.validity import Answer, Effort, Solver, Status
from while_lang.syntax.desugaring import with_while_loops
from while_lang.syntax.printer import shortened, show
from while_lang.syntax.programs import Triple, loops
from while_lang.verification.report import Report

_MOST_LISTED = 200
_WIDEST_LINE = 600
_WORDS = {Status.VALID: "valid", Status.INVALID: "not valid", Status.UNKNOWN: "undecided"}


def verification_conditions(report: Report, solver: Solver) -> Result:
    triple = report.annotated or with_while_loops(report.triple)
    found = obligations(opening(triple), report.settings.frame)
    # If there is a theorem, the kernel has had each of them proved.
    answers = [Answer(Status.VALID)] * len(found) if report.theorem else _decided(found, solver)
    statuses = [answer.status for answer in answers]
    counts = [f"{statuses.count(one):,} {_WORDS[one]}" for one in Status if one in statuses]
    message = counted(len(found), "obligation")
    message += f": {', '.join(counts)}" if counts else ""
    numbered = list(enumerate(zip(found, answers, strict=True), 1))
    if len(numbered) > _MOST_LISTED:
        numbered.sort(key=lambda entry: entry[1][1].status is Status.VALID)
        message += f"; {_MOST_LISTED} are listed, the valid ones last"
    entries = [_entry(number, *pair, solver) for number, pair in numbered[:_MOST_LISTED]]
    details = [block for blocks, _ in entries for block in blocks]
    listed = [evidence for _, evidence in entries]
    return shown(message, *details, *_missing(report.triple, triple), obligations=listed)


def _decided(found: list[Obligation], solver: Solver) -> list[Answer]:
    """Each gets a little effort before any gets more. What the time cuts short is undecided."""
    answers = [Answer(Status.UNKNOWN)] * len(found)
    with solver.budget.share(0.7):
        for effort in Effort:
            for index, obligation in enumerate(found):
                answers[index] = solver.decide(obligation.formula, effort)
    return answers


def _entry(
    number: int, obligation: Obligation, answer: Answer, solver: Solver
) -> tuple[list[Block], dict[str, object]]:
    condition, versions = readable(obligation)
    status, text = _WORDS[answer.status], show(condition)
    lines = [shortened(text, _WIDEST_LINE)]
    evidence: dict[str, object] = {
        "kind": obligation.kind.name.lower(),
        "obligation": text,
        "status": status,
    }
    if answer.state is not None:
        model = solver.neatest(obligation.formula, answer).state or {}
        state = {name.name: model[one.name] for name, one in versions.items() if one.name in model}
        how = "rests on an unspecified value" if answer.unspecified else "false"
        lines.append(f"// {how} when {show_state(state)}" if state else f"// {how}")
        evidence["state"] = state_json(state)
    return [Text(f"{number}. [{status}] {describe(obligation)}"), Code("\n".join(lines))], evidence


def _missing(written: Triple, checked: Triple) -> list[Block]:
    notes: list[Block] = []
    for loop in loops(checked.program):
        if not loop.invariants:
            notes.append(Note(f"The loop on line {loop.line} has no invariant: `true` stands in."))
        if written.total and not loop.variant:
            notes.append(Note(f"The loop on line {loop.line} has no variant: it may not end."))
    return notes
