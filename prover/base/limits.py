"""The limits that both languages share, and the budget of one check."""

import time
from collections.abc import Callable
from typing import NamedTuple

from prover.base.errors import LimitReached

MAX_FILE_BYTES = 32 * 2**20
MAX_NESTING = 500  # brackets or blocks inside one another; things in a row do not count
MAX_NUMBER_DIGITS = 4_000
MAX_RANGE_SIZE = 100_000
MAX_LOAD_DEPTH = 32
DEFAULT_MAX_STATES = 2_000_000


class Limits(NamedTuple):
    """What the user allows each check. With no timeout, each language has its own."""

    timeout: float | None = None
    max_states: int = DEFAULT_MAX_STATES


class Progress(NamedTuple):
    """How far a check has come, such as `Progress("exploring", 5000, "states")`."""

    stage: str
    done: int
    unit: str


class TimeIsUp(LimitReached):
    def __init__(self, seconds: float) -> None:
        super().__init__(f"no answer within {seconds:g} s", "Allow more time with --timeout.")


class Budget:
    """What one check may still spend. Every loop that can be long calls `tick` or `report`."""

    def __init__(
        self,
        seconds: float = 60,
        max_states: int = DEFAULT_MAX_STATES,
        watcher: Callable[["Budget"], None] | None = None,
    ) -> None:
        self.seconds = seconds
        self.max_states = max_states
        self.progress: Progress | None = None
        self._started = time.monotonic()
        self._watcher = watcher

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return max(0.0, self.seconds - self.elapsed)

    def tick(self) -> None:
        """Stop the check if its time is up."""
        if self.elapsed > self.seconds:
            raise TimeIsUp(self.seconds)
        if self._watcher is not None:
            self._watcher(self)

    def report(self, stage: str, count: int, unit: str = "states") -> None:
        """Tick, and record how far the check is, for the progress line and for when it stops."""
        self.progress = Progress(stage, count, unit)
        self.tick()
