"""The states that a component of a network can be in, found by the plain rules."""

from ccs.semantics.exploration import Exploration, small_size
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.terms import STATIC, Term
from prover.base.errors import LimitReached
from prover.base.limits import Budget

SURELY_WORTH_IT = 30_000  # states
_SHARE = 4  # a component may have one in so many of the states that are allowed
_HEAD_START = 16  # states of a larger component, for each state of the whole
_FEW = 200  # states: a component that forks and stays this small is left in one piece


def has_network_shape(rules: Rules, term: Term) -> bool:
    return isinstance(rules.definitions.identity(term), STATIC)


def component_lts(rules: Rules, budget: Budget, roots: tuple[Term, ...], whole: Exploration) -> Lts:
    """What the roots can do on their own. The frontier is where they have become networks.

    A component may be endless although the rest keeps it small. So beside a large one the `whole`
    is explored too, and if that ends first, there is nothing to gain.
    """
    exploration = Exploration(rules, budget, *roots)
    lts, sure = exploration.lts, SURELY_WORTH_IT + len(rules.definitions.processes)
    for state, term in enumerate(lts.terms):  # which grow meanwhile
        is_hopeless = state > sure and (
            state > budget.max_states // _SHARE or whole.grow((state - sure) // _HEAD_START)
        )
        if is_hopeless or exploration.watch.is_infinite:
            raise LimitReached("a component is too large to compile")
        if not has_network_shape(rules, term):
            exploration.successors(state)
    if lts.complete:
        return lts
    exploration = Exploration(rules, budget, *roots)
    if exploration.is_within(min(_FEW, small_size(rules, lts.terms[min(lts.frontier)]))):
        return exploration.lts
    if exploration.watch.is_infinite:
        raise LimitReached("a component keeps forking")
    return lts
