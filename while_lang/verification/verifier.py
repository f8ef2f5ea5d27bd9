"""The automatic prover. It takes turns at proving a triple and at refuting it, cheap ways first."""

from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from prover.base.errors import BadEvidence
from prover.base.results import Verdict
from while_lang.logic.discharge import first_unproved
from while_lang.logic.kernel import Kernel, NotValid, obligations, opening
from while_lang.logic.obligations import Kind, Obligation
from while_lang.solver.validity import Answer, Effort, Solver, Status
from while_lang.syntax.desugaring import tested_last, with_while_loops
from while_lang.syntax.programs import (
    Loop,
    Program,
    Repeat,
    Triple,
    loops,
    rewritten,
    without_annotations,
)
from while_lang.syntax.terms import TRUE
from while_lang.verification.report import Report, Settings

if TYPE_CHECKING:
    from while_lang.refutation.failure import Failure
    from while_lang.refutation.search import Refuter

_MOST_CANDIDATES = 20
_PASSES_FOR_A_FLAW = 60


def verify(triple: Triple, solver: Solver, settings: Settings, is_trusted: bool = False) -> Report:
    """If the triple is trusted, a wrong annotation starts no long search for a failing run."""
    return _Verification(triple, solver, settings, is_trusted).run()._replace(settings=settings)


def _trivially_annotated(command: Program) -> Program:
    if isinstance(command, Loop) and not command.invariants:
        return replace(command, invariants=(TRUE,))
    return command


class _Verification:
    def __init__(
        self, triple: Triple, solver: Solver, settings: Settings, is_trusted: bool
    ) -> None:
        self._triple = triple
        self._is_trusted = is_trusted
        self._plain = with_while_loops(triple)
        self._solver = solver
        self._settings = settings
        self._kernel = Kernel(solver, settings.frame)

    @cached_property
    def _refuter(self) -> "Refuter":
        from while_lang.refutation.search import Refuter

        return Refuter(self._triple, self._solver)

    def run(self) -> Report:
        found = loops(self._plain.program)
        lacks_variant = self._triple.total and not all(loop.variant for loop in found)
        if not all(loop.invariants for loop in found):
            if not lacks_variant:
                trivial = rewritten(self._triple, _trivially_annotated)
                report = self._prove(with_while_loops(trivial), Effort.QUICK)
                if report.theorem:
                    return report
            return self._complete(self._plain)
        report = self._check(self._plain, without_termination=lacks_variant)
        if report.theorem and lacks_variant and report.annotated:
            return self._complete(replace(report.annotated, total=True))
        return report

    def _check(self, given: Triple, without_termination: bool) -> Report:
        """Decide a triple whose invariants are all given."""
        goal = replace(given, total=False) if without_termination else given
        report = self._prove_either_reading(goal, Effort.QUICK)
        if report.theorem:
            return report
        if failure := self._refute_quickly(report):
            return self._failed(failure)
        with self._solver.budget.share(0.5):
            report = self._prove_either_reading(goal, Effort.NORMAL)
        if report.theorem:
            return report
        report = self._neatened(report)
        if failure := self._refute_thoroughly(report):
            return self._failed(failure)
        if report.verdict is Verdict.UNKNOWN:
            with self._solver.budget.share(0.9):
                report = self._neatened(self._prove_either_reading(goal, Effort.FULL))
                if failure := self._from_model(report):
                    return self._failed(failure)
        return report

    def _complete(self, partly: Triple) -> Report:
        """Decide a triple that lacks an invariant or a variant."""
        report = Report(Verdict.UNKNOWN, self._triple)
        if failure := self._refute_quickly(report):
            return self._failed(failure)
        wrong, other = self._wrong_annotation(partly), rewritten(partly, tested_last)
        if wrong and other != partly and not self._wrong_annotation(other):
            wrong, partly = None, other
        if self._settings.infer and not wrong:
            with self._solver.budget.share(0.75):
                if proved := self._infer(partly):
                    return proved
        if failure := self._refute_thoroughly(report):
            return self._failed(failure)
        return self._neatened(wrong or report)

    def _infer(self, partly: Triple) -> Report | None:
        from while_lang.inference import candidates

        found = candidates(partly, self._solver, self._settings.frame)
        for candidate in islice(found, _MOST_CANDIDATES):
            if _bare(candidate) != _bare(partly):
                raise BadEvidence("inference changed the triple")
            if (report := self._prove(candidate, Effort.NORMAL)).theorem:
                return report
        return None

    def _wrong_annotation(self, partly: Triple) -> Report | None:
        """What the user did give may be plainly false, whatever the rest would be."""
        from while_lang.refutation.flaws import flaws_of

        listed = obligations(opening(partly), self._settings.frame)
        given = [one for one in listed if one.kind not in (Kind.POST, Kind.SAFE, Kind.ASSERT)]
        flaw = next(flaws_of(partly, (), _PASSES_FOR_A_FLAW, self._solver), None) if given else None
        suspects = [one for one in given if flaw and flaw.concerns(one)]
        failed = first_unproved(suspects, self._solver, Effort.NORMAL)
        return self._stuck(partly, *failed) if failed and failed[1].state is not None else None

    def _prove_either_reading(self, goal: Triple, effort: Effort) -> Report:
        report = self._prove(goal, effort)
        if not report.theorem and any(isinstance(loop, Repeat) for loop in loops(goal.program)):
            other = self._prove(rewritten(goal, tested_last), effort)
            return other if other.theorem else report
        return report

    def _prove(self, annotated: Triple, effort: Effort) -> Report:
        try:
            theorem = self._kernel.annotated(opening(annotated), effort).conclude()
        except NotValid as refusal:
            return self._stuck(annotated, refusal.obligation, refusal.answer)
        return Report(Verdict.HOLDS, self._triple, annotated, theorem)

    def _stuck(self, annotated: Triple, broken: Obligation | None, answer: Answer) -> Report:
        verdict = Verdict.UNPROVED if answer.status is Status.INVALID else Verdict.UNKNOWN
        return Report(verdict, self._triple, annotated, broken=broken, answer=answer)

    def _neatened(self, report: Report) -> Report:
        if report.broken and report.answer:
            with self._solver.budget.share(0.1):
                answer = self._solver.neatest(report.broken.formula, report.answer)
                return report._replace(answer=answer)
        return report

    def _from_model(self, report: Report) -> "Failure | None":
        model = report.answer and (report.answer.state or report.answer.suspect)
        if report.broken is None or model is None:
            return None
        return self._refuter.from_model(model, report.broken.state_in(model))

    def _refute_quickly(self, report: Report) -> "Failure | None":
        with self._solver.budget.share(0.4):
            return self._from_model(report) or self._refuter.quickly()
        return None

    def _refute_thoroughly(self, report: Report) -> "Failure | None":
        if self._is_trusted and report.verdict is Verdict.UNPROVED:
            return self._from_model(report)
        is_last_stage = report.verdict is Verdict.UNPROVED or report.annotated is None
        with self._solver.budget.share(0.85 if is_last_stage else 0.4):
            return self._from_model(report) or self._refuter.thoroughly()
        return None

    def _failed(self, failure: "Failure") -> Report:
        return Report(Verdict.FAILS, self._triple, failure=failure)


def _bare(triple: Triple) -> Triple:
    return replace(triple, program=without_annotations(triple.program))
