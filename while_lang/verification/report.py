"""What the automatic prover found out about a triple, before it is put into words."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from prover.base.results import Verdict

if TYPE_CHECKING:
    from while_lang.logic.kernel import Theorem
    from while_lang.logic.obligations import Obligation
    from while_lang.refutation.failure import Failure
    from while_lang.solver.validity import Answer
    from while_lang.syntax.programs import Triple


class Settings(NamedTuple):
    frame: bool = True  # a loop keeps what is known of the variables that it does not assign
    infer: bool = True


class Report(NamedTuple):
    verdict: Verdict
    triple: Triple  # as it was written
    annotated: Triple | None = None  # as the kernel got it; None if an annotation is still missing
    theorem: Theorem | None = None
    broken: Obligation | None = None  # the obligation that is false, or was not decided
    answer: Answer | None = None  # the solver's, about that obligation
    failure: Failure | None = None
    settings: Settings = Settings()
