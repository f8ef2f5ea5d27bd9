"""The search for a run that breaks a triple: Z3's models, sample inputs, and unrolled loops."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from prover.base.errors import BadEvidence
from while_lang.refutation.failure import Failure, Judge
from while_lang.refutation.sampling import LARGEST_SCALE, Sampler, trials
from while_lang.refutation.shrinking import shrink
from while_lang.refutation.unrolling import input_in, unroll, unrolled_size
from while_lang.semantics.interpreter import Choose, Ending, Run, replaying
from while_lang.semantics.values import State
from while_lang.solver.validity import Answer, Effort, Solver, Status
from while_lang.syntax.programs import Triple, has_choices, loops
from while_lang.syntax.terms import Term

_PASSES = 400  # for an ordinary sample run
_DEPTHS = (3, 7, 20, 50, 129)
_LARGEST_UNROLLING = 2_600  # commands
_WELL_SAMPLED = 150  # runs; with fewer, small inputs are hard to guess and Z3 should try harder
_TRAP_ATTEMPTS = 4
_SMALL_INPUT = 6  # from larger numbers, a run that was given up may well just be long


class Refuter:
    def __init__(self, triple: Triple, solver: Solver) -> None:
        self._triple = triple
        self._solver = solver
        self._judge = Judge(triple, solver.evaluator)
        self._sampler = Sampler(triple, solver)
        self._inputs = trials(triple, self._sampler)
        self._has_loops = bool(loops(triple.program))
        self._unfinished: list[Run] = []
        self._examined: list[Run] = []
        self._runs = 0

    def from_model(self, model: State, at_head: State) -> Failure | None:
        """Try the input of a model that breaks an obligation, and the state that it reaches."""
        starts = [input_in(model, self._triple), input_in(at_head, self._triple)]
        tries = 4 if has_choices(self._triple.program) else 1
        return self._first(self._try(start) for start in starts * tries)

    def quickly(self) -> Failure | None:
        return self._first(self._quick_tries())

    def by_sampling(self) -> Failure | None:
        return self._first(self._samples(islice(self._inputs, 400), work=30_000))

    def thoroughly(self) -> Failure | None:
        return self._first(self._thorough_tries())

    def _quick_tries(self) -> Iterator[Failure | None]:
        yield from self._samples(islice(self._inputs, 60), work=6_000)
        if self._has_loops:
            yield from self._samples(self._sampler.sweeps((LARGEST_SCALE, 101, 40)), work=4_000)
            yield from self._long_runs((3_000,))
        yield from self._unrollings(_DEPTHS[:1], partial(self._solver.decide, effort=Effort.QUICK))
        if self._triple.total and has_choices(self._triple.program):
            for start in islice(self._sampler.inputs(), 2):
                yield self._try(start, lambda _: 1)  # a loop on `*` is never left
        yield from self._traps(_SMALL_INPUT, 2)

    def _thorough_tries(self) -> Iterator[Failure | None]:
        yield from self._samples(islice(self._inputs, 1200), work=60_000)
        yield from self._traps(math.inf, _TRAP_ATTEMPTS)
        if self._has_loops:
            yield from self._samples(self._sampler.sweeps(range(LARGEST_SCALE, 0, -1)), work=60_000)
            yield from self._long_runs((100_000, 20_000))
            yield from self._unrollings(_DEPTHS[1:], self._solver.one_shot)
        if not self._has_loops or self._runs < _WELL_SAMPLED:
            effort = Effort.NORMAL if self._has_loops else Effort.FULL
            yield from self._unrollings(_DEPTHS[:1], partial(self._solver.decide, effort=effort))

    def _long_runs(self, limits: tuple[int, ...]) -> Iterator[Failure | None]:
        """Give more passes to the smallest input that needed them, and then to a large one."""
        runs = sorted(self._unfinished, key=_input_size)
        runs[1:] = [run for run in runs[1:] if _input_size(run) <= LARGEST_SCALE][-1:]
        for run, passes in zip(runs, limits, strict=False):
            found = self._judge.judge(run.start, self._sampler.chooser(), passes, None, 5 * passes)
            yield found if isinstance(found, Failure) else None

    def _samples(self, inputs: Iterator[State], work: int) -> Iterator[Failure | None]:
        evaluator = self._solver.evaluator
        limit = evaluator.work + work
        for start in inputs:
            yield self._try(start)
            if evaluator.work > limit:
                return

    def _unrollings(
        self, depths: tuple[int, ...], decide: Callable[[Term], Answer]
    ) -> Iterator[Failure | None]:
        for depth in depths:
            if self._has_loops and unrolled_size(self._triple.program, depth) > _LARGEST_UNROLLING:
                return
            answer, found = Answer(Status.UNKNOWN), None
            with self._solver.budget.share(0.3 if self._has_loops else 1):
                answer, found = unroll(self._triple, depth, self._solver, decide)
            if found is not None:
                yield self._try(found[0], replaying(found[1]))
            if answer.status is not Status.VALID:
                return  # a longer formula of the same kind would only cost more

    def _traps(self, largest_input: float, most: int) -> Iterator[Failure | None]:
        runs = [run for run in self._unfinished if run not in self._examined and self._triple.total]
        for run in sorted(runs, key=_input_size)[:most]:
            from while_lang.refutation.divergence import find_trap

            if _input_size(run) > largest_input:
                return
            self._examined.append(run)
            if trap := find_trap(self._triple, run, self._solver, min(2 * _input_size(run), 300)):
                found = self._judge.judge(run.start, replaying(run.choices), run.passes, trap)
                yield found if isinstance(found, Failure) else None

    def _try(self, start: State, choose: Choose | None = None) -> Failure | None:
        found = self._judge.judge(start, choose or self._sampler.chooser(), _PASSES)
        self._runs += 1
        if isinstance(found, Run) and found.ending is Ending.GAVE_UP and found.passes:
            self._unfinished.append(found)
        return found if isinstance(found, Failure) else None

    def _first(self, tries: Iterator[Failure | None]) -> Failure | None:
        """The first failure, shrunk, and replayed once more from its input and choices alone."""
        failure = next(filter(None, tries), None)
        if failure is None:
            return None
        with self._solver.budget.share(0.5):
            for smaller in shrink(failure, self._judge, self._solver.evaluator):
                failure = smaller
        run = failure.run
        again = self._judge.judge(run.start, replaying(run.choices), run.passes + 1, failure.trap)
        if not isinstance(again, Failure):
            raise BadEvidence("a failing run did not fail when it was replayed")
        return again


def _input_size(run: Run) -> int:
    return max([abs(value) for value in run.start.values() if isinstance(value, int)], default=0)
