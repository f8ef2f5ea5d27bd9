"""Lets `tree` and `export` follow a triple that was proved automatically."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from prover.base.commands import Call
from prover.base.limits import Budget
from prover.proofs.derivation import Derivation
from while_lang.language import Hoare

if TYPE_CHECKING:
    from while_lang.proofs.calculus import HoareProof
    from while_lang.verification.report import Report


def remember_derivation(call: Call, report: Report) -> None:
    """Few triples are ever drawn, so the derivation is only made when it is asked for."""
    session = call.session
    if session.activities:
        return  # the proof that is open stays the latest derivation
    hoare = call.language(Hoare).copy()

    @cache
    def proof() -> HoareProof:
        from while_lang.proofs.calculus import spelled_out

        return spelled_out(report, hoare, call._replace(budget=Budget(call.budget.seconds)))

    session.derivation = Derivation(
        lambda: proof().tree(), lambda: proof().script(), session.setup_script()
    )
