"""Looking for an invariant, variant or outline step of the user's that a real run breaks."""

from contextlib import suppress
from itertools import islice

from while_lang.logic.obligations import Kind, Obligation
from while_lang.refutation.sampling import Sampler, trials
from while_lang.semantics.arithmetic import NoValue
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.interpreter import Interpreter
from while_lang.semantics.values import State
from while_lang.solver.validity import Solver
from while_lang.syntax.programs import Program, Triple, While

_RUNS, _PASSES = 60, 60


def broken_by_runs(triple: Triple, listed: list[Obligation], solver: Solver) -> list[Obligation]:
    """The obligations of the first annotation that a sample run shows to be wrong."""
    sampler, evaluator = Sampler(triple, solver), solver.evaluator
    found: list[Obligation] = []
    earlier: dict[int, State] = {}  # where the latest pass of each loop started

    def watch(command: Program, state: State) -> bool:
        before = earlier.pop(id(command), None)
        for one in listed:
            if one.at is command and _is_broken(one, before, state, evaluator):
                found.append(one)
        guard = command.guard if isinstance(command, While) else None
        if guard is not None and evaluator.truth(guard, state):
            earlier[id(command)] = dict(state)
        return bool(found)

    for start in islice(trials(triple, sampler), _RUNS):
        earlier.clear()
        Interpreter(evaluator).run(triple.program, start, sampler.chooser(), _PASSES, watch)
        if found:
            break
    return found


def _is_broken(one: Obligation, before: State | None, now: State, evaluator: Evaluator) -> bool:
    match one.kind:
        case Kind.ENTRY | Kind.KEPT | Kind.STEP:
            return evaluator.truth(one.claim, now) is False
        case Kind.BOUNDED if before is not None:
            return evaluator.truth(one.claim, before) is False
        case Kind.FALLS if before is not None and isinstance(one.at, While):
            with suppress(NoValue):
                late = [evaluator.specified(part, now) for part in one.at.variant]
                return late >= [evaluator.specified(part, before) for part in one.at.variant]
    return False
