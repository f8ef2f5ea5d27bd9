"""Runs Z3 in a process of its own, which can be killed: on Ctrl-C, or if it ignores its limits."""

import atexit
import os
import queue
import re
import subprocess
import sys
import threading
import time
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import IO

from prover.base.errors import LimitReached
from prover.base.limits import Budget

Expression = str | list["Expression"]

_LIBRARY = {"win32": "libz3.dll", "darwin": "libz3.dylib"}.get(sys.platform, "libz3.so")
_POLL_SECONDS = 0.1
_PART = re.compile(r'[()]|\|[^|]*\||"(?:[^"]|"")*"|[^\s()]+')


class _Worker:
    def __init__(self) -> None:
        script = Path(__file__).with_name("z3_worker.py")
        self.owner = os.getpid()
        self.has_answered = False
        self.process = subprocess.Popen(
            [sys.executable, "-I", "-S", str(script), _library()],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            bufsize=0,
        )
        self.replies: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        threading.Thread(target=self._listen, args=[self.process.stdout], daemon=True).start()

    def _listen(self, pipe: IO[bytes]) -> None:
        with pipe, open(pipe.fileno(), "rb", closefd=False) as buffered:
            while length := buffered.readline():
                self.has_answered = True
                self.replies.put(buffered.read(int(length)).decode(errors="replace"))
        self.replies.put(None)

    def send(self, script: str, seconds: float) -> None:
        text = script.encode()
        unsent = memoryview(b"%d %d\n%s" % (len(text), min(seconds, 1e8) + 5, text))
        with suppress(OSError):  # it has died, which the listener reports
            while unsent and self.process.stdin:
                unsent = unsent[self.process.stdin.write(unsent) :]


_worker: _Worker | None = None
_turn = threading.RLock()


def _library() -> str:
    spec = find_spec("z3")
    for folder in (spec and spec.submodule_search_locations) or ():
        if (found := Path(folder, "lib", _LIBRARY)).exists():
            return str(found)
    return _LIBRARY  # a system-wide Z3


def start() -> _Worker:
    """Make sure that Z3 is running. Called early, it starts up while we do other things."""
    global _worker
    if _worker is None or _worker.owner != os.getpid():
        _worker = _Worker()
    return _worker


@atexit.register
def stop() -> None:
    global _worker
    worker, _worker = _worker, None
    if worker is not None and worker.owner == os.getpid():
        worker.process.kill()
        worker.process.wait()
        if worker.process.stdin:
            worker.process.stdin.close()


def forget() -> None:
    """Make Z3 as good as new. Even after `(reset)`, earlier queries steer its search."""
    with _turn:
        if _worker is not None:
            start().send("", 0)


def ask(script: str, budget: Budget, seconds: float | None = None) -> str:
    """What Z3 prints for an SMT-LIB script; "" if it died, or was killed after `seconds`."""
    budget.tick()
    if not script:
        return ""  # to the worker, an empty message means `forget`
    allowed = budget.remaining if seconds is None else seconds
    with _turn:
        worker, reply = start(), None
        try:
            worker.send(script, allowed)
            reply = _wait(worker, budget, time.monotonic() + allowed)
        finally:
            if reply is None:
                stop()
    if reply is None and not worker.has_answered and worker.process.returncode == 1:
        raise LimitReached("Z3 could not be started", "Install it: pip install z3-solver")
    return reply or ""


def bounded(script: str, check: str, question: str, work: int, budget: Budget, share: float) -> str:
    """Z3's replies to a check that may take so much work and time, and to a question after it."""
    seconds = min(budget.seconds * share, 1e6)
    limits = "(set-option :rlimit {}) (set-option :timeout {:.0f})".format
    whole = f"{script} {limits(work, seconds * 1000)} {check} {limits(0, 2**32 - 1)} {question}"
    return ask(whole, budget, seconds + 0.5)


def _wait(worker: _Worker, budget: Budget, deadline: float) -> str | None:
    while time.monotonic() < deadline:
        with suppress(queue.Empty):
            return worker.replies.get(timeout=_POLL_SECONDS)
        budget.tick()
    budget.tick()
    return None


def s_expressions(text: str) -> list[Expression]:
    """Z3's output as nested lists.

    >>> s_expressions("sat ((x (- 1)))")
    ['sat', [['x', ['-', '1']]]]
    """
    open_lists: list[list[Expression]] = [[]]
    for part in _PART.findall(text):
        if part == "(":
            inner: list[Expression] = []
            open_lists[-1].append(inner)
            open_lists.append(inner)
        elif part != ")":
            open_lists[-1].append(part)
        elif len(open_lists) > 1:
            open_lists.pop()
    return open_lists[0]
