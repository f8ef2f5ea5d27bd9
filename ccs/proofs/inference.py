"""What all CCS proofs share: how a checked step becomes a theorem, and how a step is read."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Generic, NamedTuple

from ccs.arguments import Reader
from ccs.semantics.names.definitions import Definitions
from ccs.syntax.terms import Term, constants_in
from prover.base.commands import Call
from prover.base.errors import BadEvidence, InputError
from prover.base.source import Source
from prover.proofs.calculus import Calculus, Goal, Refinement


class Inference(NamedTuple, Generic[Goal]):
    """One use of a rule that a kernel has checked: the conclusion holds if the premises do."""

    rule: str
    conclusion: Goal
    premises: Sequence[Goal] = ()
    conditions: Sequence[str] = ()

    def discharge(self, proved: Sequence[Goal]) -> Goal:
        if list(proved) != list(self.premises):
            raise BadEvidence(f"the rule {self.rule} was given the wrong premises")
        return self.conclusion


class Reliance:
    """The definitions that a proof or a game rests on. They must not change while it lasts."""

    def __init__(self, definitions: Definitions, *terms: Term) -> None:
        self._definitions = definitions
        self._bodies: dict[str, Term] = {}
        self.add(*terms)

    def add(self, *terms: Term) -> None:
        used = [name for term in terms for name in constants_in(term)]
        for name in self._definitions.reachable(used, set(self._bodies)):
            self._bodies[name] = self._definitions.body(name)

    def confirm(self, call: Call) -> None:
        for name, body in self._bodies.items():
            if name not in self._definitions.processes or self._definitions.body(name) is not body:
                mend = "Type `abort`, and start again."
                raise InputError(f"`{name}` has been redefined since the start", call.span, mend)


class CcsCalculus(Calculus[Goal, Goal]):
    """A theorem is a goal whose premises have all been discharged."""

    def __init__(self, definitions: Definitions, *terms: Term) -> None:
        self.definitions = definitions
        self.reliance = Reliance(definitions, *terms)

    @abstractmethod
    def infer(self, goal: Goal, reader: Reader, call: Call) -> Inference[Goal]:
        """Read one step, and have it checked."""

    def show(self, goal: Goal) -> str:
        return str(goal)

    def apply(self, goal: Goal, call: Call) -> Refinement[Goal, Goal]:
        self.reliance.confirm(call)
        step = self._read(goal, call)
        return Refinement(step.rule, step.premises, step.discharge, step.conditions)

    def try_step(self, goal: Goal, text: str, call: Call) -> Inference[Goal]:
        """What a step of the machine's own would do."""
        return self._read(goal, call._replace(argument=Source(text, "<auto>").whole))

    def _read(self, goal: Goal, call: Call) -> Inference[Goal]:
        try:
            return self.infer(goal, Reader(call), call)
        finally:
            # `0 \ {a}` is a slip in a definition, but quite in order halfway through a proof.
            self.definitions.new_notes()

    def require_proved(self, claim: Goal, theorem: Goal, call: Call) -> None:
        self.reliance.confirm(call)
        if theorem != claim:
            raise BadEvidence("the finished derivation proves something other than the claim")
