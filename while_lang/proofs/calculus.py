"""Hoare logic for the goal stack: a goal is a triple, and each step is a step of the kernel."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from prover.base.blocks import Block, Text
from prover.base.commands import Call
from prover.base.errors import BadEvidence, InputError
from prover.base.results import Result, Verdict
from prover.base.source import Source
from prover.base.words import counted
from prover.proofs.calculus import Calculus, Refinement
from prover.proofs.proof import Proof
from while_lang.language import Hoare
from while_lang.logic.kernel import Kernel, Step, Theorem, opening
from while_lang.logic.refusals import Refusal
from while_lang.proofs.advice import annotations_for, hint_for
from while_lang.proofs.goals import show_goal
from while_lang.proofs.mistakes import step_or_mistake
from while_lang.proofs.moves import RULES, TOTAL_LOOP, read_move, usage
from while_lang.proofs.strategy import winning_moves
from while_lang.solver.validity import Solver
from while_lang.syntax.printer import show
from while_lang.syntax.programs import Program, Triple, variables, walk, without_claims
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Var
from while_lang.tools.transformer import TooLong
from while_lang.verification.report import Report

HoareProof = Proof[Triple, Theorem]
_DERIVED = "auto"
_MOST_COMMANDS = 500


class HoareCalculus(Calculus[Triple, Theorem]):
    def __init__(self, hoare: Hoare, triple: Triple) -> None:
        # The assertions of an outline do nothing; in a proof the steps take their place.
        self.claim = replace(opening(triple), program=without_claims(triple.program))
        self._hoare = hoare
        self._variables = variables(triple)
        self._constants: set[Var] = set()  # that stand for the old value of a variant
        self._solver: Solver | None = None
        self._derived: Step | None = None  # only `auto` can take this step

    def solver(self, call: Call) -> Solver:
        """One solver for each command, so that the steps of `auto` are not proved twice."""
        if self._solver is None or self._solver.budget is not call.budget:
            self._solver = self._hoare.solver(call.budget)
        return self._solver

    def rules(self) -> Mapping[str, str]:
        total = self.claim.total
        leaves = {name: rule.leaves for name, rule in RULES.items()}
        leaves |= {"while": TOTAL_LOOP} if total else {}
        return {
            name: f"`rule {usage(name, total)}` on {rule.shape} leaves {leaves[name]}"
            for name, rule in RULES.items()
        }

    def show(self, goal: Triple) -> str:
        return show_goal(goal)

    def context(self, goal: Triple) -> Sequence[Block]:
        names = [f"`{one.name}`" for one in free_variables(goal.post) if one in self._constants]
        if not names:
            return ()
        verb = "is the variant's value" if len(names) == 1 else "are the values of variants"
        return [Text(f"{', '.join(names)} {verb} at the start of the pass.")]

    def apply(self, goal: Triple, call: Call) -> Refinement[Triple, Theorem]:
        derived, self._derived = self._derived, None
        if derived and derived.goal is goal and call.argument.text == _DERIVED:
            return Refinement(_DERIVED, (), lambda _: derived.conclude())
        known = [*self._variables, *free_variables(goal.pre, goal.post)]
        move = read_move(call.argument, self._hoare.parser(call.holes, known))
        step = step_or_mistake(move, goal, self.solver(call))
        if move.rule == "while":
            added = free_variables(step.premises[0].post)
            self._constants |= set(added) - {*known, *free_variables(*move.terms)}
        conditions = [show(condition) for condition in step.conditions]
        return Refinement(move.rule, step.premises, lambda done: step.conclude(*done), conditions)

    def hint(self, goal: Triple, call: Call) -> Result:
        return hint_for(goal, self.solver(call), self._hoare.settings)

    def solve(self, goal: Triple, call: Call) -> Iterable[str]:
        annotated = annotations_for(goal, self.solver(call), self._hoare.settings)
        return self.steps_for(goal, annotated, call)

    def steps_for(self, goal: Triple, annotated: Program, call: Call) -> list[str]:
        """The textbook's steps. If nobody could read those, one step of the derived rule."""
        solver = self.solver(call)
        try:
            if sum(1 for _ in walk(goal.program)) > _MOST_COMMANDS:
                raise TooLong
            return [str(move) for move in winning_moves(goal, annotated, solver)]
        except TooLong:
            with suppress(Refusal):
                self._derived = Kernel(solver, self._hoare.settings.frame).annotated(goal)
                return [_DERIVED]
            raise

    def conclude(self, claim: Triple, theorem: Theorem, call: Call) -> Result:
        if not isinstance(theorem, Theorem) or theorem.triple != claim:
            raise BadEvidence("the derivation proves another triple")
        count, pending = 0, [theorem]
        while pending:
            count += 1
            pending += pending.pop().premises
        kind = "total" if claim.total else "partial"
        message = f"valid ({kind} correctness), derived in {counted(count, 'step')}"
        return Result(Verdict.HOLDS, message, {"steps": count})


def spelled_out(report: Report, hoare: Hoare, call: Call) -> HoareProof:
    """The finished proof, in the textbook's rules, of a triple that the automatic prover proved."""
    if report.verdict is not Verdict.HOLDS or report.annotated is None:
        mend = "Mend it first. `vc` lists its obligations, and `proof` starts one by hand."
        raise InputError("the latest triple was not proved, so it has no derivation", mend=mend)
    # An invariant that was found may speak of `old(x)`, which the first goal must then tie to `x`.
    needs_more = opening(report.annotated).pre != opening(report.triple).pre
    triple = report.annotated if needs_more else report.triple
    calculus = HoareCalculus(hoare, triple)
    proof = Proof(calculus, calculus.claim, Source(f"proof {show(triple)}").whole)
    steps = calculus.steps_for(calculus.claim, report.annotated.program, call)
    proof.take((Source(step).whole for step in steps), call)
    proof.conclude(call)
    return proof
