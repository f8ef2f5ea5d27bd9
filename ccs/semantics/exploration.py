"""Building an LTS by the rules: all of it, or as much of an infinite one as a question needs."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise

from ccs.graphs import reachable
from ccs.semantics.infinite.growth import width
from ccs.semantics.infinite.watch import Watch
from ccs.semantics.lts import SILENT, Lts
from ccs.semantics.rules import Move, Rules
from ccs.syntax.actions import TAU, Action
from ccs.syntax.terms import STATIC, Term, subterms
from prover.base.errors import InputError, LimitReached
from prover.base.limits import Budget, TimeIsUp

SMALL = 1_000  # states
_PLAIN_WORK = 600_000  # what the plain rules do in about the time that importing numpy takes
_CHECK_EVERY = 32  # states
_PEEK = 16  # terms near the start, among which may be a wider one, as in `go.(P | Q)`


def explore(rules: Rules, budget: Budget, *terms: Term) -> Lts:
    """The whole LTS of the terms, whose own states are its roots."""
    return Exploration(rules, budget, *terms).finish()


def small_size(rules: Rules, *terms: Term) -> int:
    """How many states are quickly found by the rules, whose work grows with a term's width."""
    same = rules.definitions.identity

    def inside_or_after(term: Term) -> list[Term]:
        if isinstance(same(term), STATIC):
            return subterms(same(term))
        return [after for _, after in rules.moves(term)]

    widest = max(width(same(term)) for term in terms)
    with suppress(InputError, LimitReached):  # in a part that may never run
        for term in islice(reachable(terms, inside_or_after), _PEEK):
            widest = max(widest, width(same(term)))
    return max(2 * len(terms), min(SMALL, _PLAIN_WORK // (widest * (widest + 40))))


class Exploration:
    """A partial LTS that can grow."""

    def __init__(self, rules: Rules, budget: Budget, *terms: Term) -> None:
        self.rules = rules
        self.budget = budget
        self._terms: list[Term] = []
        self._movers: list[Term] = []  # each already unfolded, unless that would lose names
        self._parents: list[int | None] = []  # the state from which each was first reached
        self._states: dict[Term, int] = {}
        self._labels: dict[Action, int] = {TAU: SILENT}
        self._oldest = 0  # every state before this one has been explored
        self._explored = 0
        self._moves: list[list[tuple[int, int]]] = []
        self.lts = Lts([TAU], self._moves, self._terms)
        self.watch = Watch(self.lts, rules.definitions, budget)
        self.lts.roots = [self.state(term) for term in terms]

    def state(self, term: Term, parent: int | None = None) -> int:
        """The number of a term's state. A new one joins the frontier."""
        identity = self.rules.definitions.identity(term)
        if (state := self._states.get(identity)) is None:
            state = len(self._terms)
            if state >= self.watch.most_states:
                raise self.watch.too_many_states()
            self._states[identity] = state
            self._terms.append(term)
            self._movers.append(term if type(identity) in STATIC else identity)
            self._parents.append(parent)
            self._moves.append([])
            self.lts.frontier.add(state)
        return state

    def successors(self, state: int) -> list[tuple[int, int]]:
        """The (label, target) moves of a state, which is explored now if it was not."""
        lts = self.lts
        if state in lts.frontier:
            if self._explored % _CHECK_EVERY == 0:
                self._check_limits(state)
            moves = self.rules.moves(self._movers[state])
            found = [(self._label(action), self.state(after, state)) for action, after in moves]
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

    def is_within(self, states: int) -> bool:
        """As `grow`, but it gives up as soon as the LTS is seen to be infinite."""
        while self._oldest < len(self._terms) <= states and not self.watch.is_infinite:
            self.successors(self._oldest)
            self._oldest += 1
        return self.lts.complete

    def finish(self) -> Lts:
        """The whole LTS."""
        if not self.is_within(self.budget.max_states + 1):
            raise self.watch.stopped("there are infinitely many states", "")
        return self.lts

    def path_to(self, state: int) -> list[Move]:
        """The moves by which a state was first reached: the fewest, if that was breadth first."""
        steps = []
        for end, source in pairwise(self._way_back(state)):
            label = next(label for label, target in self._moves[source] if target == end)
            steps.append((self.lts.actions[label], self._terms[end]))
        return steps[::-1]

    def _way_back(self, state: int) -> Iterator[int]:
        yield state
        while (parent := self._parents[state]) is not None:
            yield (state := parent)

    def _label(self, action: Action) -> int:
        if (label := self._labels.get(action)) is None:
            label = self._labels[action] = len(self.lts.actions)
            self.lts.actions.append(action)
        return label

    def _check_limits(self, state: int) -> None:
        try:
            self.budget.report("exploring", len(self._terms))
        except TimeIsUp as late:
            raise self.watch.stopped(late.message, late.advice) from None
        if self._explored.bit_count() == 1:  # ever more rarely
            for recent in (state, len(self._terms) - 1):
                self.watch.look_for_repetition(self._way_back(recent))
        self.watch.check_width(self._terms[state])
