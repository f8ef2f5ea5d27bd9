"""What the commands `proof`, `derive` and `relation` do."""

from ccs.arguments import Reader
from ccs.proofs.claims import (
    Related,
    Transition,
    read_claim,
    read_related,
    require_blank_before_arrow,
)
from ccs.proofs.transitions.obstacles import why_not
from ccs.proofs.transitions.steps import Transitions
from ccs.syntax.nodes import descendants
from ccs.syntax.terms import NIL, Prefix
from ccs.syntax.words import pattern
from prover.base.commands import Call
from prover.base.errors import InputError
from prover.base.results import Result, Verdict
from prover.base.source import Source
from prover.proofs.calculus import WrongStep
from prover.proofs.derivation import Derivation
from prover.proofs.proof import Proof, begin_proof

_USUAL_VARIABLES = "pqrxyz"


def start_proof(call: Call) -> list[Result]:
    from ccs.proofs.agreements import Agreements
    from ccs.proofs.differences import Differences

    reader = Reader(call)
    claim = read_claim(reader)
    reader.end()
    if isinstance(claim, Transition):
        return begin_proof(call, Transitions(claim, reader.rules), claim)
    if claim.denied:
        return begin_proof(call, Differences(reader.definitions, claim.left, claim.right), claim)
    if names := _meant_as_variables(claim, call):
        reader.definitions.note(
            f"`{names[0]}` is read as the action `{names[0]}` followed by `0`. To prove the claim "
            f"for every process, start it with `forall {', '.join([*claim.variables, *names])}:`."
        )
    return begin_proof(call, Agreements(reader.definitions, claim.left, claim.right), claim)


def _meant_as_variables(claim: Related, call: Call) -> list[str]:
    """The likes of `p` that were read as actions, though no dot ever follows them."""
    nodes = [*descendants(claim.left), *descendants(claim.right)]
    last = {str(node.action) for node in nodes if isinstance(node, Prefix) and node.body is NIL}
    text = call.argument.text
    return [p for p in _USUAL_VARIABLES if p in last and not pattern(rf"\b{p}\s*\.").search(text)]


def derive(call: Call) -> Result:
    reader = Reader(call)
    require_blank_before_arrow(reader)
    claim = Transition(*reader.transition())
    reader.end()
    calculus = Transitions(claim, reader.rules)
    if not calculus.exists(claim):
        details = why_not(claim, reader.rules)
        return Result(Verdict.FAILS, f"there is no transition `{claim}`", {}, details)
    statement = Source(f"proof {claim.source} -{claim.action}-> {claim.target}").whole
    proof = Proof(calculus, claim, statement)
    steps = proof.solve_first_goal(call)
    result = proof.conclude(call)
    call.session.derivation = Derivation(proof.tree, proof.script, call.session.setup_script())
    return Result(result.verdict, result.message, {"steps": steps}, [proof.tree()])


def check_relation(call: Call) -> Result:
    from ccs.proofs.bisimulations.duel import Duel
    from ccs.proofs.bisimulations.relations import read_relation, require_witness

    reader = Reader(call)
    relation = read_relation(reader)
    reader.expect("proves", mend="Write `relation {(P, Q), ...} proves P ~ Q`.")
    start = reader.remaining
    claim = read_related(reader)
    reader.end()
    if claim.denied or claim.variables:
        mend = "For a claim with `not` or `forall`, use `proof`."
        raise InputError("`relation` shows that two given processes agree", start, mend)
    try:
        require_witness(Duel(claim, reader.definitions, call.budget), relation)
    except WrongStep as wrong:
        return Result(Verdict.FAILS, wrong.message, wrong.evidence, wrong.details)
    kind = claim.notion.witness + " up to ~" * relation.up_to
    kind += " that answers the first moves strictly" * claim.notion.rooted
    return Result(Verdict.HOLDS, f"the relation is a {kind}, so {claim.sentence()}")
