"""Proof steps"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from prover.base.blocks import Code, Table
from prover.base.commands import Call, Outcome, command, rest_of_line
from prover.base.results import Audience, Result, Verdict, acknowledged, aside
from prover.proofs.calculus import WrongStep
from prover.proofs.derivation import draw_derivation, export_derivation
from prover.proofs.proof import Proof, as_typed

AnyProof = Proof[Any, Any]
_CLAIM = "hoare\nproof { x + 1 > 0 } x := x + 1 { x > 0 }"


def _move(call: Call, act: Callable[[AnyProof], Result]) -> Outcome:
    """At the prompt a wrong step changes nothing. In a file it is the proof's one result."""
    proof, at_prompt = call.activity(Proof), call.session.at_prompt
    if proof.has_failed:
        return ()
    try:
        return act(proof)
    except WrongStep as wrong:
        proof.has_failed = not at_prompt
        audience = Audience.PROMPT if at_prompt else Audience.EVERYONE
        evidence = {"step": call.span.text.strip(), **wrong.evidence}
        return Result(Verdict.UNPROVED, wrong.message, evidence, wrong.details, audience, "proof")
    except Exception:
        proof.has_failed = not at_prompt
        raise


def _progress(proof: AnyProof) -> Result:
    return acknowledged(proof.summary(), *proof.open_goals())


@command("rule", "NAME ...", example=f"{_CLAIM}\nrule assign\nqed", during=Proof)
def rule(call: Call) -> Outcome:
    """Apply a rule to the first open goal.

    Its premises go to the front, in order. `rule` alone lists the rules of this kind of proof.
    """

    def act(proof: AnyProof) -> Result:
        if not call.argument.text.strip(";"):
            return aside("the rules", Table((), list(proof.calculus.rules().items())))
        proof.take([call.argument], call)
        return _progress(proof)

    return _move(call, act)


@command("goals", example=f"{_CLAIM}\ngoals\nauto\nqed", during=Proof, measure=rest_of_line)
def goals(call: Call) -> Outcome:
    """Show the open goals."""
    call.no_argument()
    return _move(call, lambda proof: aside(proof.summary(), *proof.open_goals()))


@command("undo", example=f"{_CLAIM}\nauto\nundo\nauto\nqed", during=Proof, measure=rest_of_line)
def undo(call: Call) -> Outcome:
    """Take back the last step of a proof."""

    def act(proof: AnyProof) -> Result:
        call.no_argument()
        proof.undo()
        return _progress(proof)

    return _move(call, act)


@command("hint", example=f"{_CLAIM}\nhint\nauto\nqed", during=Proof, measure=rest_of_line)
def hint(call: Call) -> Outcome:
    """Suggest the next step of a proof."""

    def act(proof: AnyProof) -> Result:
        if not proof.goals:
            return aside(proof.summary(), *proof.open_goals())
        return replace(proof.calculus.hint(proof.goals[0], call), audience=Audience.READER)

    return _move(call, act)


@command("auto", example=f"{_CLAIM}\nauto\nqed", during=Proof, measure=rest_of_line)
def auto(call: Call) -> Outcome:
    """Let the machine prove the first open goal, and show its steps."""

    def act(proof: AnyProof) -> Result:
        call.no_argument()
        steps = Code("\n".join(map(as_typed, proof.solve_first_goal(call))))
        return acknowledged(f"{proof.summary()}, after these steps", steps, *proof.open_goals())

    return _move(call, act)


@command("qed", example=f"{_CLAIM}\nrule assign\nqed", during=Proof, measure=rest_of_line)
def qed(call: Call) -> Outcome:
    """End a proof: the kernel checks the whole derivation."""
    proof = call.activity(Proof)
    try:
        call.no_argument()
        return _move(call, lambda proof: proof.conclude(call))
    finally:
        if not (proof.goals and call.session.at_prompt):
            call.session.activities.remove(proof)


@command("abort", example=f"{_CLAIM}\nabort", during=Proof, measure=rest_of_line)
def abort(call: Call) -> Outcome:
    """Give up a proof. In a file it then counts as `unproved`."""
    proof = call.activity(Proof)
    call.session.activities.remove(proof)
    return acknowledged("proof given up") if call.session.at_prompt else list(proof.abandon())


@command("tree", example=f"{_CLAIM}\nrule assign\nqed\ntree", measure=rest_of_line)
def tree(call: Call) -> Result:
    """Draw the latest derivation, finished or not."""
    call.no_argument()
    return draw_derivation(call)


@command("export", "FILE", example=f"{_CLAIM}\nauto\nqed\nexport proof.tex", measure=rest_of_line)
def export(call: Call) -> Result:
    """Write the latest derivation to a file.

    A `.tex` file gets a LaTeX document that uses ebproof. Any other gets a script that replays.
    """
    return export_derivation(call)
