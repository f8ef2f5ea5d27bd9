"""One link in a chain of equalities: `rule LAW = TERM` turns the goal's left side into TERM."""

from collections.abc import Iterator, Sequence

from ccs.arguments import Reader
from ccs.proofs.claims import CONGRUENCE, WEAK, Related, brief, take_symbol
from ccs.proofs.equations.kernel import LAWS, Law, Place, Strength, canonical, outermost
from ccs.proofs.equations.rewriting import Rewriter
from ccs.proofs.inference import Inference
from ccs.proofs.side_conditions import free_variables
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Term
from prover.base.blocks import Block, Code, Text
from prover.base.limits import Budget
from prover.proofs.calculus import WrongStep

_MOST_LAWS = 3  # in one step; naming them all would be `auto` by another name
_QUICK_SEARCH = 30  # terms, when we only look for something helpful to say


def read_link(first: str, goal: Related, reader: Reader) -> tuple[list[Law], Term | None]:
    """What follows a law's name: perhaps more names, and perhaps `=` and the next term."""
    laws = [LAWS[first]]
    while reader.take(","):
        laws.append(LAWS[reader.word(LAWS, "law")])
    if len(laws) > _MOST_LAWS:
        raise WrongStep(f"one step may use at most {_MOST_LAWS} laws", Text("Split it in two."))
    if (symbol := take_symbol(reader)) and symbol[1]:
        raise WrongStep("a law says that two terms agree, so its symbol cannot be struck out")
    term = None if reader.at_end() and not symbol else reader.process(goal.variables)
    reader.end()
    return laws, term


#        P = P' by the laws      P' = Q
#       --------------------------------      and the same for ~, ≈ and the simulations
#                    P = Q
def by_laws(
    goal: Related, laws: Sequence[Law], term: Term | None, rules: Rules, budget: Budget
) -> Inference[Related]:
    """With no term given, the laws end the proof if they can, or else rewrite one of its sides."""
    rewriter = Rewriter(outermost(goal.notion), rules, budget)
    name = ", ".join(law.name for law in laws)
    if term is not None:
        if not rewriter.joins(laws, goal.left, term):
            message = f"{name} does not turn `{brief(goal.left)}` into `{brief(term)}`"
            raise WrongStep(message, *_diagnosis(goal, laws, term, rules, budget))
        premise = goal._replace(left=term)
    elif rewriter.joins(laws, goal.left, goal.right):
        premise = goal._replace(left=goal.right)
    elif (left := rewriter.applied(laws, goal.left)) is not goal.left:
        premise = goal._replace(left=left)
    elif (right := rewriter.applied(laws, goal.right)) is not goal.right:
        premise = goal._replace(right=right)
    else:
        message = f"{name} fits nowhere in `{goal}`"
        raise WrongStep(message, *_diagnosis(goal, laws, None, rules, budget))
    return Inference(name, goal, [] if is_trivial(premise) else [premise])


def is_trivial(goal: Related) -> bool:
    return canonical(goal.left) is canonical(goal.right)


def _diagnosis(
    goal: Related, laws: Sequence[Law], term: Term | None, rules: Rules, budget: Budget
) -> Iterator[Block]:
    rewriter = Rewriter(outermost(goal.notion), rules, budget)
    careless = Rewriter(Place(Strength.WEAK), rules, budget)
    anywhere = [law._replace(strength=Strength.STRONG) for law in laws]
    if term is None:
        is_misplaced = any(careless.applied(anywhere, t) is not t for t in (goal.left, goal.right))
    else:
        is_misplaced = careless.joins(anywhere, goal.left, term, _QUICK_SEARCH)
    if is_misplaced:
        yield Text(_why_misplaced(goal))
        return
    yield Code("\n".join(f"{law.name}:  {law.equation}" for law in laws))
    if term is not None:
        others = [[law] for law in LAWS.values() if law not in laws]
        for tried in others + [[*laws, *one] for one in others if len(laws) < _MOST_LAWS]:
            if rewriter.joins(tried, goal.left, term, _QUICK_SEARCH):
                yield Text(f"That step is by `{', '.join(law.name for law in tried)}`.")
                return
        if (result := rewriter.applied(laws, goal.left)) is not goal.left:
            yield Text(f"Here it gives `{brief(result)}`.")
    if free_variables(goal.left) and not all(law.any_values for law in laws):
        yield Text("A variable may use any channel, so a side condition on it cannot be met.")


def _why_misplaced(goal: Related) -> str:
    if not goal.notion.weak:
        return f"That law drops a `tau`, which `{goal.notion.symbol}` counts like any other action."
    reason = (
        f"`tau.p {WEAK.symbol} p` does not hold as a summand or as the body of a `rec`: the `tau` "
        "makes a choice, so `tau.a + b` can refuse `b`, and `a + b` cannot."
    )
    if goal.notion is CONGRUENCE:
        reason += " A congruence must hold in any sum, so it needs a prefix in front: that is tau1."
    return reason
