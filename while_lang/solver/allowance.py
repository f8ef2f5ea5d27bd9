"""A budget of which one stage of a check can be given a share."""

from collections.abc import Iterator
from contextlib import contextmanager

from prover.base.limits import Budget, TimeIsUp


class Allowance(Budget):
    def __init__(self, whole: Budget) -> None:
        super().__init__(whole.seconds, whole.max_states)
        self._whole = whole
        self._until = whole.seconds

    @property
    def elapsed(self) -> float:
        return self._whole.elapsed

    @property
    def remaining(self) -> float:
        return max(0.0, min(self._until - self.elapsed, self._whole.remaining))

    def tick(self) -> None:
        self._whole.progress = self.progress or self._whole.progress
        self._whole.tick()
        if self.elapsed > self._until:
            raise TimeIsUp(self.seconds)

    @contextmanager
    def share(self, fraction: float) -> Iterator[None]:
        """Leave the block quietly when it has used this much of the time that remains."""
        until, self._until = self._until, self.elapsed + fraction * self.remaining
        try:
            yield
        except TimeIsUp:
            pass
        finally:
            self._until = until
