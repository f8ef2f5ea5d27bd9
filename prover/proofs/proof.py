"""A proof in progress: its claim, the steps so far, and the goals that they leave open."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Generic, NamedTuple

from prover.base.blocks import Block, Code, Text, Tree
from prover.base.commands import Call
from prover.base.errors import InputError
from prover.base.language import Activity
from prover.base.results import Result, Verdict, acknowledged
from prover.base.source import Source, Span
from prover.base.words import counted
from prover.proofs.calculus import Calculus, Goal, Refinement, Theorem, WrongStep
from prover.proofs.derivation import Derivation

_MOST_GOALS_SHOWN = 12


class _Step(NamedTuple, Generic[Goal, Theorem]):
    text: str
    goal: Goal
    refinement: Refinement[Goal, Theorem]


class Proof(Activity, Generic[Goal, Theorem]):
    """A step acts on the first open goal, so the steps list the tree's nodes from the root down."""

    noun = "proof"
    opened_by = "proof"

    def __init__(self, calculus: Calculus[Goal, Theorem], claim: Goal, statement: Span) -> None:
        self.calculus = calculus
        self.claim = claim
        self.statement = statement
        self.goals: list[Goal] = [claim]
        self.has_failed = False  # in a file: its one result is out, and further steps are skipped
        self._steps: list[_Step[Goal, Theorem]] = []
        self._undo_points: list[int] = []

    def status(self) -> str:
        return counted(len(self.goals), "goal") if self.goals else "qed"

    def words(self) -> Iterable[str]:
        return self.calculus.rules()

    def rules_used(self) -> list[str]:
        return [step.refinement.rule for step in self._steps]

    def first_goal(self) -> Goal:
        if not self.goals:
            raise WrongStep("no goal is left", Text("Finish with `qed`."))
        return self.goals[0]

    def take(self, steps: Iterable[Span], call: Call) -> None:
        """Apply the steps as one move: all of them, or none."""
        before = len(self._steps)
        try:
            for step in steps:
                goal = self.first_goal()
                refinement = self.calculus.apply(goal, call._replace(argument=step))
                self._steps.append(_Step(step.text, goal, refinement))
                self.goals[:1] = refinement.premises
                call.budget.tick()
        except BaseException:
            self._go_back_to(before)
            raise
        self._undo_points.append(before)

    def solve_first_goal(self, call: Call) -> list[str]:
        steps = list(self.calculus.solve(self.first_goal(), call))
        self.take((Source(step, "<auto>").whole for step in steps), call)
        return steps

    def undo(self) -> None:
        if not self._undo_points:
            raise WrongStep("there is no step to undo", Text("`abort` leaves the proof."))
        self._go_back_to(self._undo_points.pop())

    def _go_back_to(self, count: int) -> None:
        while len(self._steps) > count:
            step = self._steps.pop()
            self.goals[: len(step.refinement.premises)] = [step.goal]

    def conclude(self, call: Call) -> Result:
        if self.goals:
            raise WrongStep(f"`qed` comes too early, with {self.status()} open", *self.open_goals())
        theorems: list[Theorem] = []
        for step in reversed(self._steps):
            premises = [theorems.pop() for _ in step.refinement.premises]
            theorems.append(step.refinement.justify(premises))
        result = self.calculus.conclude(self.claim, theorems.pop(), call)
        return replace(result, command="proof", span=self.statement)

    def abandon(self) -> Iterator[Result]:
        if not self.has_failed:
            left = f"with {self.status()} open" if self.goals else "just before its `qed`"
            message = f"the proof ends {left}"
            details = self.open_goals() if self.goals else ()
            yield Result(
                Verdict.UNPROVED, message, {}, details, command="proof", span=self.statement
            )

    def open_goals(self) -> Sequence[Block]:
        if not self.goals:
            return [Text("Finish with `qed`.")]
        shown = map(self.calculus.show, self.goals[:_MOST_GOALS_SHOWN])
        lines = [f"{n}. " + goal.replace("\n", "\n   ") for n, goal in enumerate(shown, 1)]
        more = len(self.goals) - _MOST_GOALS_SHOWN
        listing = Code("\n".join(lines + [f"... and {more} more"] * (more > 0)))
        return [listing, *self.calculus.context(self.goals[0])]

    def summary(self) -> str:
        return f"{self.status()} open" if self.goals else "no goal is left"

    def tree(self) -> Tree:
        show = self.calculus.show
        trees = [Tree(show(goal), is_open=True) for goal in reversed(self.goals)]
        for _, goal, refinement in reversed(self._steps):
            premises = [trees.pop() for _ in refinement.premises]
            conditions = [Tree(condition) for condition in refinement.side_conditions]
            trees.append(Tree(show(goal), refinement.rule, conditions + premises))
        return trees.pop()

    def script(self) -> str:
        steps = [as_typed(step.text) for step in self._steps]
        return "\n".join([self.statement.text.strip(), *steps, *["qed"] * (not self.goals)])


def as_typed(step: str) -> str:
    return step if step == "auto" else f"rule {step}"


def begin_proof(call: Call, calculus: Calculus[Goal, Theorem], claim: Goal) -> list[Result]:
    """What a language's `proof` command returns, once it has read the claim."""
    session = call.session
    results: list[Result] = []
    for earlier in [one for one in session.activities if isinstance(one, Proof)]:
        if session.at_prompt:
            raise InputError("a proof is open already", call.span, "End it with `qed` or `abort`.")
        session.activities.remove(earlier)
        results += earlier.abandon()
    proof = Proof(calculus, claim, call.span)
    session.activities.append(proof)
    session.derivation = Derivation(proof.tree, proof.script, session.setup_script())
    return [*results, acknowledged(proof.summary(), *proof.open_goals())]
