"""Hoare derivations"""

from prover.base.commands import Call, Outcome, command
from while_lang.language import Hoare
from while_lang.syntax.parsing.measuring import measure_to_post


@command(
    "proof",
    "TRIPLE",
    example="""
    proof { x >= 0 } y := x; y := y + 1 { y > 0 }
    rule seq { y + 1 > 0 }
    rule pre { x + 1 > 0 }
    rule assign
    rule assign
    qed
    """,
    measure=measure_to_post,
)
def proof(call: Call) -> Outcome:
    """Prove a triple by hand, one rule at a time.

    The rules are `skip`, `assign`, `seq { R }`, `if`, `while` (`while variant E` if the triple is
    total), `pre { P }`, `post { Q }`, `conseq { P } { Q }` and `or`; and for the other commands
    `assert`, `assume`, `havoc`, `repeat` and `for`. `rule` alone shows what each does.
    """
    from prover.proofs.proof import begin_proof
    from while_lang.proofs.calculus import HoareCalculus

    hoare = call.language(Hoare)
    calculus = HoareCalculus(hoare, hoare.parser(call.holes).triple(call.argument))
    return begin_proof(call, calculus, calculus.claim)
