"""Whatever stops a statement becomes a result, never a traceback."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from prover.base.blocks import Text
from prover.base.errors import BadEvidence, InputError, LimitReached
from prover.base.limits import MAX_NESTING, Budget, TimeIsUp
from prover.base.results import Result, Verdict, rejected
from prover.base.source import Span

_GRACE_SECONDS = 1.0
_STACK_BYTES = 120 * 2**20
_BYTES_PER_FRAME = 1_200  # a generous size for a Python call that passes through C


def stopped(cause: BaseException, span: Span, budget: Budget) -> Result:
    """The result of a statement that raised `cause`."""
    match cause:
        case InputError():
            return rejected(cause, span)
        case LimitReached():
            return _unknown(cause.message, cause.advice, budget)
        case KeyboardInterrupt():
            result = _unknown("stopped by Ctrl-C", "", budget)
            return replace(result, evidence={"interrupted": True})
        case MemoryError():
            return _unknown("out of memory", "Try a smaller instance.", budget)
        case RecursionError():
            advice = f"Name some of its parts: {MAX_NESTING} levels always fit."
            return _unknown("this is nested too deeply to check", advice, budget)
    if os.environ.get("PROVER_DEBUG"):
        raise cause
    what = "our evidence did not pass its check" if isinstance(cause, BadEvidence) else "it crashed"
    fault = f"{type(cause).__name__}: {cause}"
    advice = f"Please report it with this input ({fault})."
    message = f"internal error in hoare-ccs, not in your input: {what}"
    return Result(Verdict.UNKNOWN, message, {"bug": fault}, (Text(advice),))


def _unknown(message: str, advice: str, budget: Budget) -> Result:
    evidence = {"advice": advice} if advice else {}
    if (progress := budget.progress) and progress.done > 1:
        evidence["progress"] = f" (while {progress.stage}, at {progress.done:,} {progress.unit})"
    return Result(Verdict.UNKNOWN, message + evidence.get("progress", ""), evidence)


@contextmanager
def deadline(budget: Budget) -> Iterator[None]:
    """Stop even code that forgets to tick, where the platform has timers."""
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return

    def ring(*_: object) -> None:
        raise TimeIsUp(budget.seconds)

    previous = signal.signal(signal.SIGALRM, ring)
    # It rings again and again, because a search may catch the first one and try something else.
    outer = signal.setitimer(signal.ITIMER_REAL, min(budget.remaining + _GRACE_SECONDS, 1e8), 0.5)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
        signal.setitimer(signal.ITIMER_REAL, *outer)


def allow_deep_recursion() -> None:
    """Let recursion over syntax trees go as deep as the stack can safely take."""
    stack = 8 * 2**20
    if sys.platform == "linux" and threading.current_thread() == threading.main_thread():
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
        with suppress(ValueError, OSError):
            if 0 <= soft < _STACK_BYTES:
                resource.setrlimit(resource.RLIMIT_STACK, (_STACK_BYTES, hard))
            stack = _STACK_BYTES
    sys.setrecursionlimit(max(sys.getrecursionlimit(), stack // _BYTES_PER_FRAME))
