"""Building an LTS by the rules: all of it, or as much of an infinite one as a question needs."""

from ccs.semantics.growth import MAX_WIDTH, growing_part, width
from ccs.semantics.lts import SILENT, Lts
from ccs.semantics.rules import Rules
from ccs.syntax.actions import TAU, Action
from ccs.syntax.terms import Term
from prover.base.errors import LimitReached
from prover.base.limits import Budget, TimeIsUp

MAX_GROWN_WIDTH = 1_000  # parts of a state that keeps growing; a wide state that stays so is fine
_GROWTH_SPURTS = 8
_CHECK_EVERY = 32  # states
_SMALLER = "Try a smaller instance."


def explore(rules: Rules, budget: Budget, *terms: Term) -> Lts:
    """The whole LTS of the terms, whose own states are its roots."""
    exploration = Exploration(rules, budget, *terms)
    exploration.grow(budget.max_states + 1)
    return exploration.lts


class Exploration:
    """A partial LTS that can grow."""

    def __init__(self, rules: Rules, budget: Budget, *terms: Term) -> None:
        self.rules = rules
        self.budget = budget
        self._terms: list[Term] = []
        self._states: dict[Term, int] = {}
        self._labels: dict[Action, int] = {TAU: SILENT}
        self._oldest = 0  # every state before this one has been explored
        self._explored = 0
        self._widths = [0]  # each record width of a state so far
        self._moves: list[list[tuple[int, int]]] = []
        self.lts = Lts([TAU], self._moves, self._terms)
        self.lts.roots = [self.state(term) for term in terms]

    def state(self, term: Term) -> int:
        """The number of a term's state. A new one joins the frontier."""
        identity = self.rules.definitions.identity(term)
        if (state := self._states.get(identity)) is None:
            state = len(self._terms)
            if state >= self.budget.max_states:
                advice = "Allow more with --max-states, or try a smaller instance."
                raise self.stopped(f"there are more than {state:,} states", advice)
            self._states[identity] = state
            self._terms.append(term)
            self._moves.append([])
            self.lts.frontier.add(state)
        return state

    def successors(self, state: int) -> list[tuple[int, int]]:
        """The (label, target) moves of a state, which is explored now if it was not."""
        lts = self.lts
        if state in lts.frontier:
            if self._explored % _CHECK_EVERY == 0:
                self._check_limits(state)
            moves = self.rules.moves(self._terms[state])
            found = [(self._label(action), self.state(after)) for action, after in moves]
            self._moves[state] = list(dict.fromkeys(found)) if len(found) > 1 else found
            lts.frontier.remove(state)
            self._explored += 1
        return self._moves[state]

    def grow(self, states: int) -> bool:
        """Explore breadth first until that many states are known. True if they are all there is."""
        while self._oldest < len(self._terms) <= states:
            self.successors(self._oldest)
            self._oldest += 1
        return self.lts.complete

    def _label(self, action: Action) -> int:
        if (label := self._labels.get(action)) is None:
            label = self._labels[action] = len(self.lts.actions)
            self.lts.actions.append(action)
        return label

    def _check_limits(self, state: int) -> None:
        try:
            self.budget.report("exploring", len(self._terms))
        except TimeIsUp as late:
            raise self.stopped(late.message, late.advice) from None
        parts = width(self.rules.definitions.identity(self._terms[state]))
        if parts > MAX_WIDTH:
            raise LimitReached(f"a state has more than {MAX_WIDTH:,} parts", _SMALLER)
        if parts > self._widths[-1]:
            self._widths.append(parts)
            if parts > MAX_GROWN_WIDTH and len(self._widths) > _GROWTH_SPURTS:
                raise self.stopped(f"a state has grown past {MAX_GROWN_WIDTH:,} parts", _SMALLER)

    def stopped(self, message: str, advice: str) -> LimitReached:
        """The reason to give up, with the part that grows if there seems to be one."""
        if growth := growing_part(self.rules.definitions, self.lts):
            return LimitReached(f"{message}: {growth.part}", growth.advice)
        return LimitReached(message, advice)
