"""What can be seen of a state at the end of a trace. Each observer makes one trace semantics."""

from collections import Counter, defaultdict

from ccs.equivalences.certificates import States
from ccs.equivalences.deciding.findings import Ending
from ccs.graphs import components
from ccs.semantics.lts import SILENT
from ccs.semantics.moves import Lazy, Moves, is_silent_cycle, labels, silent_steps

Offer = frozenset[int]  # the labels that a state still offers, when it is seen to wait
_NOTHING: Offer = frozenset()


class Observer:
    """Sees the trace, and no more."""

    def __init__(self, moves: Moves) -> None:
        self._moves = moves
        self._offer = Lazy(self.offer)
        self._offers = Lazy(self._offers_among)

    @classmethod
    def sees_states(cls) -> bool:
        return cls is not Observer

    def offer(self, state: int) -> Offer | None:
        """None if there is nothing to see in this state."""
        return None

    def is_matched(self, state: int, others: States) -> bool:
        """Whether all that is seen of the state can be seen of one of the others."""
        if not others or (own := self._offer[state]) is None:
            return bool(others)
        offers = self._offers[others]
        return own in offers or any(offer <= own for offer in offers)

    def contrast(self, state: int, others: States) -> tuple[Ending, list[int]]:
        """What is seen of a state that is not matched, with the labels that it refuses."""
        return "diverges" if self._moves[state] else "stuck", []

    def _offers_among(self, states: States) -> set[Offer]:
        return {offer for state in states if (offer := self._offer[state]) is not None}


class SeesStuck(Observer):
    """Sees that a run has ended."""

    def offer(self, state: int) -> Offer | None:
        return None if self._moves[state] else _NOTHING


class SeesDivergence(Observer):
    """Sees that a state can do τ for ever."""

    def __init__(self, moves: Moves) -> None:
        super().__init__(moves)
        self._diverges: dict[int, bool] = {}

    def offer(self, state: int) -> Offer | None:
        known, moves = self._diverges, self._moves

        def unknown_steps(source: int) -> list[int]:
            return [target for target in silent_steps(moves, source) if target not in known]

        for component in components([] if state in known else [state], unknown_steps):
            diverges = is_silent_cycle(moves, component) or any(
                known[target] for target in silent_steps(moves, component[0])
            )
            known.update(dict.fromkeys(component, diverges))
        return _NOTHING if known[state] else None


class SeesSilence(SeesDivergence):
    """Sees that no visible action ever comes, but not whether the run ends or does τ for ever."""

    def offer(self, state: int) -> Offer | None:
        return super().offer(state) if self._moves[state] else _NOTHING


class SeesRefusals(Observer):
    """Sees which actions a stable state, one with no τ, refuses."""

    def offer(self, state: int) -> Offer | None:
        offered = labels(self._moves[state])
        return None if SILENT in offered else offered

    def contrast(self, state: int, others: States) -> tuple[Ending, list[int]]:
        """A set that this state refuses and none of the others does, with no label to spare."""
        own = labels(self._moves[state])
        offering: dict[int, list[Offer]] = defaultdict(list)
        for offer in self._offers[others]:
            for label in offer - own:
                offering[label].append(offer)
        hits = Counter(offer for offers in offering.values() for offer in offers)
        for label in sorted(offering, key=lambda label: (len(offering[label]), -label)):
            if all(hits[offer] > 1 for offer in offering[label]):
                hits.subtract(offering.pop(label))
        return "refuses", sorted(offering)
