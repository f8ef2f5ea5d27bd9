"""Marks answers in processes of their own, which can be stopped whatever an answer does."""

import gc
import multiprocessing
import os
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import NamedTuple

from prover.base.errors import InputError
from prover.base.limits import Limits
from prover.base.source import Source
from prover.grading.grades import ExerciseGrade, Grade, grade_of, undecided_grade
from prover.grading.submissions import Submission
from prover.sheets.marking import mark
from prover.sheets.sheet import Sheet, read_sheet
from prover.sheets.sitting import SECONDS_PER_CHECK

DEFAULT_MEGABYTES = 2048
# A check stops itself when its time is up. A worker is only killed if that fails.
_CHECKS_BEFORE_KILLING = 3
_SPARE_SECONDS = 5.0


class Resources(NamedTuple):
    limits: Limits
    jobs: int
    megabytes: int = DEFAULT_MEGABYTES


class _Task(NamedTuple):
    """One exercise with one set of answers. Students who answer alike share it."""

    exercise: int
    answers: tuple[tuple[str, str], ...]


def grade_class(
    sheet: Sheet,
    submissions: Sequence[Submission],
    resources: Resources,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Grade]:
    tasks = [
        [
            _Task(index, tuple(sorted(submission.answers.get(attempt.exercise.name, {}).items())))
            for index, attempt in enumerate(sheet.attempts)
        ]
        for submission in submissions
    ]
    distinct = list(dict.fromkeys(task for row in tasks for task in row))
    marked: dict[_Task, ExerciseGrade] = {}
    for task, grade in _marked(sheet, distinct, resources):
        marked[task] = grade
        progress(len(marked), len(distinct))
    return [
        Grade(one.student, one.moodle_id, [marked[task] for task in row], one.problems)
        for one, row in zip(submissions, tasks, strict=True)
    ]


def _marked(
    sheet: Sheet, tasks: Sequence[_Task], resources: Resources
) -> Iterable[tuple[_Task, ExerciseGrade]]:
    waiting = deque(tasks)
    workers = [_Worker(sheet, resources) for _ in tasks[: resources.jobs]]
    try:
        while workers:
            wait([worker.pipe for worker in workers], timeout=0.5)
            for worker in list(workers):
                if finished := worker.collect():
                    yield finished
                if not worker.is_alive or (worker.is_free and not waiting):
                    worker.stop()
                    workers.remove(worker)
                    workers += [_Worker(sheet, resources)] if waiting else []
                elif worker.is_free:
                    worker.give(waiting.popleft())
    finally:
        for worker in workers:
            worker.stop()


class _Worker:
    def __init__(self, sheet: Sheet, resources: Resources) -> None:
        self._sheet = sheet
        self._seconds = resources.limits.timeout or SECONDS_PER_CHECK
        self._task: _Task | None = None
        self._started = self._deadline = 0.0
        self.is_alive, self.is_free = True, False
        # A fresh interpreter shares no solver with this one, and starts alike on every platform.
        context, source = multiprocessing.get_context("spawn"), sheet.source
        self.pipe, far_end = context.Pipe()
        arguments = (
            far_end,
            source.original,
            source.name,
            source.path,
            resources,
            gc.get_threshold(),
        )
        self._process = context.Process(target=_serve, args=arguments, daemon=True)
        self._process.start()
        far_end.close()

    def give(self, task: _Task) -> None:
        parts = len(self._sheet.attempts[task.exercise].exercise.parts)
        allowed = _CHECKS_BEFORE_KILLING * self._seconds * parts + _SPARE_SECONDS
        self._task, self._started, self.is_free = task, time.monotonic(), False
        self._deadline = self._started + allowed
        with suppress(OSError):  # `collect` sees that it has died
            self.pipe.send(task)

    def collect(self) -> tuple[_Task, ExerciseGrade] | None:
        """The task that has just ended, one way or another."""
        task = self._task
        try:
            if self.pipe.poll():
                grade = self.pipe.recv()  # None says that the worker has read the sheet
                self._task, self.is_free = None, True
                if task and grade.status == "unknown":
                    # What an explosion leaves in memory must not count against the next student.
                    self.is_alive = time.monotonic() - self._started < self._seconds / 2
                return (task, grade) if task else None
            if task is None or time.monotonic() < self._deadline:
                return None
            reason = "checking this answer took too long, and was stopped"
        except (EOFError, OSError):
            if task is None:
                message = "a grading process died while it read the sheet"
                raise InputError(message, mend="Allow more with --memory.") from None
            reason = "checking this answer ran out of memory, or crashed"
        self.is_alive = False
        return task, undecided_grade(self._sheet.attempts[task.exercise].exercise, reason)

    def stop(self) -> None:
        if sys.platform != "win32" and self._process.pid:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(
    pipe: Connection,
    text: str,
    name: str,
    path: Path | None,
    resources: Resources,
    gc_threshold: tuple[int, int, int],
) -> None:
    gc.set_threshold(*gc_threshold)  # or a large model would be slower here than at home
    if sys.platform != "win32":
        import resource

        os.setsid()  # so that stopping this process stops its solver too
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (resources.megabytes * 2**20,) * 2)
    attempts = read_sheet(Source(text, name, path), resources.limits).attempts
    with suppress(EOFError, BrokenPipeError, MemoryError):
        pipe.send(None)
        while True:
            task = pipe.recv()
            exercise, context, _ = attempts[task.exercise]
            answers = {hole: Source(text, f"answer {hole}").whole for hole, text in task.answers}
            pipe.send(grade_of(mark(exercise, context, answers)))
