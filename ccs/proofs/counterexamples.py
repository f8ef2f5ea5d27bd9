"""Why no proof of a goal can exist."""

from collections.abc import Iterator, Mapping

from ccs.equivalences.comparison import Comparison
from ccs.proofs.claims import Related
from ccs.proofs.side_conditions import unused_channel
from ccs.semantics.names.definitions import Definitions
from ccs.semantics.rules import Rules
from ccs.semantics.substitution import channels_in, filled
from ccs.syntax.actions import TAU, Action
from ccs.syntax.terms import NIL, Prefix, Term
from prover.base.blocks import Text
from prover.base.limits import Budget
from prover.base.results import Verdict
from prover.proofs.calculus import WrongStep

_MOST_CHANNELS = 4

_Instance = Mapping[str, Term]


def refutation(goal: Related, definitions: Definitions, budget: Budget) -> WrongStep | None:
    """The checker's evidence against the goal or, if it has variables, against an instance."""
    for instance in _instances(goal, definitions):
        left, right = filled(goal.left, instance), filled(goal.right, instance)
        comparison = Comparison(Rules(definitions), budget, left, right)
        ask = comparison.equivalent if goal.notion.both_ways else comparison.included
        if (result := ask(goal.notion.name)).verdict is Verdict.FAILS:
            given = " and ".join(f"{name} is `{term}`" for name, term in instance.items())
            message = f"the goal `{goal}` is false" + f" when {given}" * bool(given)
            reason = Text(f"{result.message[0].upper()}{result.message[1:]}.")
            return WrongStep(message, reason, *result.details, **result.evidence)
    return None


def _instances(goal: Related, definitions: Definitions) -> Iterator[_Instance]:
    """First a new action for each variable; then actions that the goal might hide or rename."""
    blank = dict.fromkeys(goal.variables, NIL)
    closed = [filled(goal.left, blank), filled(goal.right, blank)]
    names = sorted(channels_in(closed[0]) | channels_in(closed[1]))
    taken: list[Term] = [*closed, *(Prefix(Action(name), NIL) for name in names)]
    fresh: dict[str, Term] = {}
    for variable in goal.variables:
        fresh[variable] = Prefix(unused_channel(definitions, *taken, *fresh.values()), NIL)
    yield fresh
    if goal.variables:
        yield {variable: Prefix(TAU, term) for variable, term in fresh.items()}
        for name in [name for name in names if name != TAU.name][:_MOST_CHANNELS]:
            for flip in (0, 1):
                numbered = enumerate(goal.variables, flip)
                yield {v: Prefix(Action(name, bool(i % 2)), NIL) for i, v in numbered}
