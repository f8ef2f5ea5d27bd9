"""What a comparison looks at: two states of an LTS, which may be only partly explored."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from ccs.equivalences.partitions.classes import Reduce
from ccs.semantics.exploration import Exploration
from ccs.semantics.lts import Lts
from ccs.semantics.moves import Move, Moves, Pair
from prover.base.errors import LimitReached
from prover.base.limits import Budget, TimeIsUp

GLANCE = 200_000  # transitions that a search may read when it is only one of several to try
_EXPLORING = 30  # how much dearer it is to find a transition by the rules than to read it again


class Unexplored(LimitReached):
    """A search needs more of the LTS than it was allowed to see."""

    message, advice = "the answer lies too far from the start", ""

    def __init__(self) -> None:
        super().__init__(self.message, self.advice)


class Window:
    """The true moves of each state, until a number of transitions has been read.

    A search that ends within it is right about the whole system, however large that is.
    """

    def __init__(
        self, moves: Callable[[int], Sequence[Move]], allowance: int, frontier: Collection[int] = ()
    ) -> None:
        self.allowance = allowance
        self._moves = moves
        self._frontier = frontier

    def __getitem__(self, state: int) -> Sequence[Move]:
        if self.allowance < 0:
            raise Unexplored
        price = _EXPLORING if state in self._frontier else 1
        try:
            moves = self._moves(state)
        except TimeIsUp:
            raise
        except LimitReached:
            raise Unexplored from None
        self.allowance -= price * (len(moves) + 1)
        return moves


class View(NamedTuple):
    """A graph for one search, and where the arena's states are in it."""

    moves: Moves
    roots: Pair
    place: Callable[[int], int]


class Arena:
    """A whole LTS. Its two roots are the processes to compare."""

    complete = True
    seems_infinite = False

    def __init__(self, lts: Lts, budget: Budget, reduced_by: Collection[Reduce] = ()) -> None:
        self.lts = lts
        self.budget = budget
        self.roots = lts.roots[0], lts.roots[1]
        self.moves: Moves = lts.moves
        self.reduced_by = reduced_by
        self.is_reduced = bool(reduced_by)  # then a state stands for all that behave like it
        self._views = dict.fromkeys(reduced_by, View(lts.moves, self.roots, itself))

    def view(self, reduce: Reduce) -> View:
        """The graph, as small as the reduction makes it."""
        if reduce not in self._views:
            block, graph = reduce(self.lts.moves, self.budget)
            roots = block[self.roots[0]], block[self.roots[1]]
            self._views[reduce] = View(graph, roots, block.__getitem__)
        return self._views[reduce]

    def glance(self, reduce: Reduce, times: int = 1) -> View:
        """The same for a search that is to give up early, with `Unexplored`."""
        view = self.view(reduce)
        return view._replace(moves=Window(view.moves.__getitem__, times * GLANCE))


class PartialArena(Arena):
    """An LTS that is explored as it is read. Each view of it is a fresh window."""

    complete = False

    def __init__(self, exploration: Exploration, allowance: int) -> None:
        super().__init__(exploration.lts, exploration.budget)
        self._exploration = exploration
        self._allowance = allowance
        self.seems_infinite = exploration.watch.seems_infinite
        self.moves = self._window(max(GLANCE, 4 * allowance))  # for the evidence

    def view(self, reduce: Reduce) -> View:
        return View(self._window(self._allowance), self.roots, itself)

    def glance(self, reduce: Reduce, times: int = 1) -> View:
        return self.view(reduce)

    def _window(self, allowance: int) -> Window:
        return Window(self._exploration.successors, allowance, self.lts.frontier)


def itself(state: int) -> int:
    return state
