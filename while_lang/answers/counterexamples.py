"""Whether a state that the user gives is a counterexample to a triple."""

from contextlib import suppress
from dataclasses import replace

from prover.base.errors import LimitReached
from prover.base.results import Result, Verdict
from while_lang.explanation.failures import explain_failure
from while_lang.explanation.runs import run_blocks
from while_lang.explanation.values import brief
from while_lang.refutation.divergence import find_trap
from while_lang.refutation.failure import Failure, Judge
from while_lang.refutation.sampling import Sampler
from while_lang.semantics.arithmetic import Fault, TooHard
from while_lang.semantics.interpreter import Ending, Run, replaying, with_old
from while_lang.semantics.values import State, state_json
from while_lang.solver.validity import Solver
from while_lang.syntax.printer import quoted
from while_lang.syntax.programs import Triple, has_choices
from while_lang.syntax.terms import Term

_MOST_PASSES = 20_000
_RUNS_WITH_CHOICES = 200


def refutes(triple: Triple, start: State, solver: Solver) -> Result:
    by_choice = has_choices(triple.program)
    outcome = _worst_run(triple, start, solver, _RUNS_WITH_CHOICES if by_choice else 1)
    evidence = {"input": state_json(start)}
    if isinstance(outcome, Failure):
        broken = explain_failure(triple, outcome, solver.evaluator)
        return replace(broken, verdict=Verdict.HOLDS, message=f"refuted: {broken.message}")
    if outcome is None:
        _require_computed(triple.pre, with_old(start), solver)
        return Result(Verdict.FAILS, f"{brief(start)} does not meet the precondition", evidence)
    if by_choice or outcome.ending is Ending.GAVE_UP:
        raise LimitReached(f"no run from {brief(start)} was found to break the triple")
    if outcome.ending is Ending.FINISHED:
        _require_computed(triple.post, outcome.state, solver)
        what = "ends without making the postcondition false"
    else:
        what = "never ends, which does not break this triple"
    details = run_blocks(triple.program, outcome, solver.evaluator)
    return Result(Verdict.FAILS, f"the run from {brief(start)} {what}", evidence, details)


def _require_computed(assertion: Term, state: State, solver: Solver) -> None:
    """An unspecified value counts against the state. One that is too hard tells nothing."""
    try:
        with suppress(Fault):
            solver.evaluator.specified(assertion, state)
    except TooHard as cause:
        message = f"{quoted(assertion)} could not be computed: {cause.reason}"
        raise LimitReached(message, "Try a smaller state.") from None


def _worst_run(triple: Triple, start: State, solver: Solver, runs: int) -> Failure | Run | None:
    judge, sampler = Judge(triple, solver.evaluator), Sampler(triple, solver)
    outcome = None
    for _ in range(runs):
        outcome = judge.judge(start, sampler.chooser(), _MOST_PASSES // runs)
        if not isinstance(outcome, Run):
            return outcome
    if triple.total and isinstance(outcome, Run) and outcome.ending is Ending.GAVE_UP:
        trap = find_trap(triple, outcome, solver)
        return judge.judge(start, replaying(outcome.choices), outcome.passes, trap)
    return outcome
