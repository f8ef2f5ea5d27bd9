"""The verdict about an assertion on its own: `valid` and `lemma`."""

from prover.base.blocks import Block, Text
from prover.base.results import Result, Verdict
from while_lang.explanation.values import about, brief, filled, unspecified_part, why_false
from while_lang.logic.induction import Induction
from while_lang.refutation.search import Refuter
from while_lang.semantics.values import state_json
from while_lang.solver.theories.matching import opened
from while_lang.solver.validity import Answer, Effort, Solver, Status
from while_lang.syntax.printer import quoted, show
from while_lang.syntax.programs import Skip, Triple
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Term, conj, hypotheses, is_old

_PROVED = Result(Verdict.HOLDS, "the lemma is proved")
_INDUCTION = "If it needs induction, write `lemma ... by induction on n`."


def check_validity(assertion: Term, solver: Solver) -> Result:
    answer = _decide(assertion, solver, Effort.FULL)
    if answer.status is Status.VALID:
        return Result(Verdict.HOLDS, "the assertion is valid")
    if answer.status is Status.INVALID:
        return _not_valid(assertion, answer, solver)
    return Result(Verdict.UNKNOWN, "the solver could not decide it", {"advice": _INDUCTION})


def check_lemma(statement: Term, measure: Term | None, solver: Solver) -> Result:
    statement = opened(statement)
    if measure is None:
        result = check_validity(statement, solver)
        return _PROVED if result.verdict is Verdict.HOLDS else result
    induction = Induction(statement, measure, solver)
    if stuck := induction.open_case(Effort.QUICK):
        answer = _decide(statement, solver, Effort.QUICK)
        if answer.status is Status.UNKNOWN and (stuck := induction.open_case(Effort.NORMAL)):
            answer = _decide(statement, solver, Effort.NORMAL)
        if answer.status is Status.INVALID:
            return _not_valid(statement, answer, solver)
        if answer.status is Status.VALID:
            return _PROVED
        stuck = stuck and induction.open_case(Effort.FULL)
    if stuck is None:
        return Result(Verdict.HOLDS, f"the lemma is proved by induction on {quoted(measure)}")
    advice = "Try a more general statement, another variable, or a lemma before this one."
    message = f"the solver could not prove the {stuck} of the induction on {quoted(measure)}"
    return Result(Verdict.UNKNOWN, message, {"advice": advice})


def _decide(assertion: Term, solver: Solver, effort: Effort) -> Answer:
    """Ask the solver, and where it cannot tell at once, try the assertion on sample states."""
    answer = solver.decide(assertion, Effort.QUICK)
    if answer.status is Status.UNKNOWN and not any(map(is_old, free_variables(assertion))):
        as_triple = Triple(conj(*hypotheses(assertion)), Skip(), assertion)
        with solver.budget.share(0.3):
            if failure := Refuter(as_triple, solver).by_sampling():
                return Answer(Status.INVALID, failure.run.start)
    return solver.neatest(assertion, solver.decide(assertion, effort))


def _not_valid(assertion: Term, answer: Answer, solver: Solver) -> Result:
    state = filled(about(assertion, answer.state or {}))
    evidence = {"obligation": show(assertion), "state": state_json(state)}
    where = f" for {brief(state)}" if state else ""
    if answer.unspecified:
        text = Text(unspecified_part(assertion, state, solver.evaluator))
        return Result(Verdict.UNPROVED, f"it is neither true nor false{where}", evidence, [text])
    why = why_false(assertion, state, solver.evaluator)
    details: list[Block] = [Text(f"There, {why}.")] if why else []
    return Result(Verdict.FAILS, f"it is false{where}", evidence, details)
