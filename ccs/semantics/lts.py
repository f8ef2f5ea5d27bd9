"""Labelled transition systems, as plain lists."""

from collections.abc import Sequence

from ccs.syntax.actions import Action
from ccs.syntax.printer import show
from ccs.syntax.terms import Term
from prover.base.words import counted

SILENT = 0  # the label of tau in every LTS


class Lts:
    """States and labels are numbers. `moves[s]` lists the (label, target) pairs of state s.

    The states in the frontier have not been explored, so they only seem to have no moves.
    """

    __slots__ = ("actions", "frontier", "moves", "roots", "terms")

    def __init__(
        self,
        actions: list[Action],
        moves: Sequence[list[tuple[int, int]]],
        terms: Sequence[Term],
        roots: Sequence[int] = (0,),
        frontier: set[int] | None = None,
    ) -> None:
        self.actions = actions
        self.moves = moves
        self.terms = terms
        self.roots = roots
        self.frontier = frontier or set()

    @property
    def states(self) -> int:
        return len(self.moves)

    @property
    def transitions(self) -> int:
        return sum(map(len, self.moves))

    @property
    def has_silent_moves(self) -> bool:
        return any(label == SILENT for moves in self.moves for label, _ in moves)

    @property
    def complete(self) -> bool:
        return not self.frontier

    @property
    def counts(self) -> dict[str, int]:
        return {"states": self.states, "transitions": self.transitions}

    @property
    def size(self) -> str:
        return f"{counted(self.states, 'state')} and {counted(self.transitions, 'transition')}"

    def name(self, state: int, limit: int | None = None) -> str:
        """The state's term, as it was first reached."""
        return show(self.terms[state], limit)
