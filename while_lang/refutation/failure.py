"""What it takes for a run to break a triple. Every `fails` has passed through `Judge.judge`."""

import math
from enum import Enum, auto
from typing import NamedTuple

from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.interpreter import Choose, Ending, Interpreter, Run, with_old
from while_lang.semantics.values import State
from while_lang.syntax.programs import Loop, Program, Triple, has_choices
from while_lang.syntax.terms import Term


class Reason(Enum):
    POST = auto()  # it ends, and the postcondition is false
    FAULT = auto()
    REPEATS = auto()
    TRAPPED = auto()


class Trap(NamedTuple):
    """States that a loop provably never leaves: its guard holds, and a pass leads to another."""

    loop: Loop
    states: Term


class Failure(NamedTuple):
    reason: Reason
    run: Run
    trap: Trap | None = None


class Judge:
    def __init__(self, triple: Triple, evaluator: Evaluator) -> None:
        self.triple = triple
        self._evaluator = evaluator
        self._interpreter = Interpreter(evaluator)
        self._stop_at_repeats = triple.total or not has_choices(triple.program)

    def judge(
        self,
        start: State,
        choose: Choose,
        max_passes: int,
        trap: Trap | None = None,
        max_work: float = math.inf,
    ) -> Failure | Run | None:
        """The failure of this run; else the run itself; None if the precondition is not met."""
        triple, evaluator, truth = self.triple, self._evaluator, self._evaluator.truth
        if not truth(triple.pre, with_old(start)):
            return None
        limit = evaluator.work + max_work

        def halts(command: Program, state: State) -> bool:
            if trap is None:
                return evaluator.work > limit
            return command is trap.loop and bool(truth(trap.states, state))

        run = self._interpreter.run(
            triple.program, start, choose, max_passes, halts, self._stop_at_repeats
        )
        match run.ending:
            case Ending.FINISHED if truth(triple.post, run.state) is False:
                return Failure(Reason.POST, run)
            case Ending.FAULT:
                return Failure(Reason.FAULT, run)
            case Ending.REPEATS if triple.total:
                return Failure(Reason.REPEATS, run)
            case Ending.HALTED if triple.total and trap is not None:
                return Failure(Reason.TRAPPED, run, trap)
        return run
