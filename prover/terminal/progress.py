"""A line on the terminal that says how a long check is going."""

import shutil
import sys
import time

from prover.base.limits import Budget

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2


class ProgressLine:
    def __init__(self) -> None:
        self._enabled = sys.stderr.isatty()
        self._length = 0
        self._drawn_at = 0.0

    def watch(self, budget: Budget) -> None:
        if not self._enabled or time.monotonic() - self._drawn_at < _REFRESH_SECONDS:
            return
        if (elapsed := budget.elapsed) >= _QUIET_SECONDS:
            parts = ["checking"]
            if progress := budget.progress:
                stage, count, unit = progress
                parts = [f"{stage}: {count:,} {unit}", f"{count / elapsed:,.0f} a second"]
            parts += [*_memory(), f"{elapsed:.0f} s"]
            self._draw(", ".join(parts) + " (Ctrl-C stops)")

    def clear(self) -> None:
        if self._length:
            self._draw("")

    def _draw(self, text: str) -> None:
        text = text[: shutil.get_terminal_size().columns - 1]
        sys.stderr.write(f"\r{text.ljust(self._length)}\r")
        sys.stderr.flush()
        self._length, self._drawn_at = len(text), time.monotonic()


def _memory() -> list[str]:
    """The most memory used so far, where the platform tells."""
    if sys.platform == "win32":
        return []
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return [f"{peak // (2**20 if sys.platform == 'darwin' else 2**10):,} MB"]
