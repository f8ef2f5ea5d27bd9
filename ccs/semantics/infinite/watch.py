"""When to stop exploring, and what to say then."""

from collections.abc import Iterator
from itertools import islice

from ccs.semantics.infinite.growth import MAX_WIDTH, growing_part, width
from ccs.semantics.infinite.repetition import counts, spawns
from ccs.semantics.lts import Lts
from ccs.semantics.names.definitions import Definitions
from ccs.syntax.terms import Term
from prover.base.errors import LimitReached
from prover.base.limits import DEFAULT_MAX_STATES, Budget

MAX_GROWN_WIDTH = 1_000  # parts of a state that keeps growing; a wide state that stays so is fine
# How far to look for an answer in an LTS that is known to be infinite, unless --max-states is set.
MAX_SPAWNING_STATES, MAX_COUNTING_STATES = 50_000, 250_000
_GROWTH_SPURTS = 8
_LOOK_BACK = 40  # states of a path, for a stretch that can be repeated
_SMALLER = "Try a smaller instance."


class Watch:
    """It keeps an eye on an LTS as that grows."""

    def __init__(self, lts: Lts, definitions: Definitions, budget: Budget) -> None:
        self.is_infinite = False  # so far as has been shown
        self.most_states = budget.max_states
        self._lts = lts
        self._definitions = definitions
        self._widths = [0]  # each record width of a state so far

    @property
    def seems_infinite(self) -> bool:
        """Shown to be so, or with states that have grown wider more than once."""
        return self.is_infinite or len(self._widths) > 3

    def check_width(self, state: Term) -> None:
        parts = width(self._definitions.identity(state))
        if parts > MAX_WIDTH:
            raise LimitReached(f"a state has more than {MAX_WIDTH:,} parts", _SMALLER)
        if parts > self._widths[-1]:
            self._widths.append(parts)
            if parts > MAX_GROWN_WIDTH and len(self._widths) > _GROWTH_SPURTS:
                raise self.stopped(f"a state has grown past {MAX_GROWN_WIDTH:,} parts", _SMALLER)

    def look_for_repetition(self, backwards: Iterator[int]) -> None:
        """See whether the end of a path shows that the LTS is infinite."""
        path = [self._lts.terms[state] for state in islice(backwards, _LOOK_BACK)]
        for shows_it, enough in (spawns, MAX_SPAWNING_STATES), (counts, MAX_COUNTING_STATES):
            if not self.is_infinite and shows_it(path, self._definitions):
                self.is_infinite = True
                if self.most_states == DEFAULT_MAX_STATES:
                    self.most_states = enough

    def too_many_states(self) -> LimitReached:
        states = f"{self._lts.states:,}"
        if self.is_infinite:
            message = f"no answer within the first {states} of infinitely many states"
            return self.stopped(message, "Look further with --max-states.")
        advice = "Allow more with --max-states, or try a smaller instance."
        return self.stopped(f"there are more than {states} states", advice)

    def stopped(self, message: str, advice: str) -> LimitReached:
        """The reason to give up, with the part that grows if there seems to be one."""
        if growth := growing_part(self._definitions, self._lts):
            return LimitReached(f"{message}: {growth.part}", f"{growth.advice} {advice}".strip())
        return LimitReached(message, advice)
