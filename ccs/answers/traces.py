"""Following a given trace by the transition rules."""

from collections.abc import Sequence

from ccs.logic.evaluator import Evaluator
from ccs.semantics.rules import Rules
from ccs.syntax.actions import TAU, Action
from ccs.syntax.formulas import TT, Diamond, only
from ccs.syntax.printer import show
from ccs.syntax.terms import Term
from ccs.wording import quoted_trace
from prover.base.blocks import Text
from prover.base.errors import LimitReached
from prover.base.limits import Budget
from prover.base.results import Result, Verdict

_TERM_CHARACTERS = 80


class Follower:
    """The states that a process can be in after a trace, or after as much of it as it can do."""

    def __init__(
        self, rules: Rules, budget: Budget, process: Term, trace: Sequence[Action], weak: bool
    ) -> None:
        self._rules, self._budget, self._weak = rules, budget, weak
        self._evaluator = Evaluator(rules.moves, budget)
        self._name, self._trace = show(process, _TERM_CHARACTERS), trace
        self._states = self._after([process], TAU) if weak else [process]
        self._done = 0
        for action in trace:
            if not (reached := self._after(self._states, action)):
                break
            self._states, self._done = reached, self._done + 1

    def _after(self, states: Sequence[Term], action: Action) -> list[Term]:
        modality = Diamond(only(action), TT, self._weak)
        reached: dict[Term, None] = {}
        for state in states:
            for _, target in self._evaluator.successors(state, modality):
                reached[target] = None
                self._budget.tick()
                if len(reached) > self._budget.max_states:
                    message = f"the trace leads to more than {self._budget.max_states:,} states"
                    raise LimitReached(message, "Allow more with --max-states.")
        return list(reached)

    def performs(self) -> Result:
        if self._done < len(self._trace):
            before = f"after {_quoted(self._trace[: self._done])}" if self._done else "at the start"
            message = f"{before}, {self._name} cannot do `{self._trace[self._done]}`"
            return self._result(Verdict.FAILS, message, f"There it can do {self._offers()}.")
        message = f"{self._name} can do {_quoted(self._trace)}"
        ending = f"It can end in `{show(self._states[0], _TERM_CHARACTERS)}`."
        return self._result(Verdict.HOLDS, message, ending)

    def gets_stuck(self) -> Result:
        if self._done < len(self._trace):
            return self.performs()
        after = f"after {_quoted(self._trace)}"
        for state in self._states:
            if not self._rules.moves(state):
                ending = f"`{show(state, _TERM_CHARACTERS)}` has no move."
                return self._result(Verdict.HOLDS, f"{self._name} can be stuck {after}", ending)
        message = f"{self._name} is never stuck {after}"
        return self._result(Verdict.FAILS, message, f"There it can do {self._offers()}.")

    def _offers(self) -> str:
        actions = {str(action) for state in self._states for action, _ in self._rules.moves(state)}
        return ", ".join(f"`{action}`" for action in sorted(actions)) or "nothing"

    def _result(self, verdict: Verdict, message: str, detail: str) -> Result:
        followed = [str(action) for action in self._trace[: self._done]]
        return Result(verdict, message, {"trace": followed}, [Text(detail)])


def _quoted(trace: Sequence[Action]) -> str:
    return quoted_trace(trace) if trace else "the empty trace"
