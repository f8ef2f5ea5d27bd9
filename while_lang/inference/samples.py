"""What real runs look like at the loop heads. A guess that one of them breaks is never tried."""

from collections.abc import Iterable, Sequence
from itertools import islice
from random import Random
from typing import TypeVar

from while_lang.inference.heads import Head
from while_lang.inference.problem import Problem
from while_lang.refutation.sampling import Sampler, trials
from while_lang.semantics.arithmetic import NoValue
from while_lang.semantics.interpreter import Ending, Interpreter, with_old
from while_lang.semantics.values import Array, State
from while_lang.solver.validity import Solver
from while_lang.syntax.programs import Program
from while_lang.syntax.terms import Binder, Term

T = TypeVar("T")
Step = tuple[State, State]  # at the head, before and after one pass

_MOST_PASSES = 120
_KEPT_FROM_A_RUN = 12
_MOST_STATES = 2000
_LONG_RANGE = 24
_LARGEST = 2**256
_WORK_PER_RUN = 400


class _TooLarge(Exception):
    pass


class Samples:
    def __init__(self, problem: Problem, solver: Solver) -> None:
        self.evaluator = solver.evaluator
        self.is_false = False  # some run breaks the triple
        self._problem = problem
        self._sampler = Sampler(problem.triple, solver)
        self._inputs = trials(problem.triple, self._sampler)
        self._heads = {id(head.loop): head for head in problem.heads}
        self._states: dict[Head, dict[object, State]] = {head: {} for head in problem.heads}
        self._spare: dict[Head, dict[object, State]] = {head: {} for head in problem.heads}
        self._steps: dict[Head, list[Step]] = {head: [] for head in problem.heads}
        self._firsts: dict[Head, list[State]] = {head: [] for head in problem.heads}
        self._random = Random(0)
        self._has_ranges = any(isinstance(part, Binder) for part in problem.terms)
        self._runs = 0

    def gather(self, runs: int) -> None:
        """Make runs until there have been so many in all, or they have been too much work."""
        enough = self.evaluator.work + _WORK_PER_RUN * runs
        for start in islice(self._inputs, max(0, runs - self._runs)):
            if self._is_too_long(start):
                continue
            self._observe(start)
            if (alike := self._with_arrays_alike(start)) is not None:
                self._observe(alike)
            if self.evaluator.work > enough:
                break
        self._runs = max(runs, self._runs)

    def states(self, head: Head, most: int = 200) -> list[State]:
        """Different states, from as many runs as there are; more of each only if that is few."""
        chosen = some(list(self._states[head].values()), most)
        spare = [state for key, state in self._spare[head].items() if key not in self._states[head]]
        return chosen + some(spare, most - len(chosen))

    def first_states(self, head: Head) -> list[State]:
        """Those in which the loop was reached."""
        return self._firsts[head]

    def steps(self, head: Head, most: int = 150) -> list[Step]:
        return some(self._steps[head], most)

    def likely(self, guesses: Iterable[Term], head: Head, most: int = 200) -> list[Term]:
        """The guesses that are worth stating at a head, and true in so many states there."""
        states = self.states(head, most)
        stated = filter(head.can_state, dict.fromkeys(guesses))
        return [guess for guess in stated if self.agree_with(guess, states)]

    def agree_with(self, fact: Term, states: Iterable[State]) -> bool:
        """Whether the fact is true in all the states."""
        return all(self.evaluator.truth(fact, state) for state in states)

    def column(self, term: Term, states: Iterable[State]) -> list[int] | None:
        """The term's value in each state, if it has one in all."""
        try:
            return [self.evaluator.specified(term, state) for state in states]
        except NoValue:
            return None

    def drops(self, measure: Term, steps: Sequence[Step]) -> list[int]:
        """By how much the measure falls in each pass. One without a value counts as rising."""
        before, after = (self.column(measure, [step[at] for step in steps]) for at in (0, 1))
        if before is None or after is None:
            return [-1] * len(steps)
        return list(map(int.__sub__, before, after))

    def _is_too_long(self, start: State) -> bool:
        """Quantifiers over long ranges are slow to evaluate, and short ones teach as much."""
        is_large = any(isinstance(value, int) and value > _LONG_RANGE for value in start.values())
        return is_large and self._has_ranges and all(self._states.values())

    def _with_arrays_alike(self, start: State) -> State | None:
        """A loop that runs while cells are equal stops at once on random arrays. Not on these."""
        arrays = {name: value for name, value in start.items() if isinstance(value, Array)}
        if not arrays or self._random.random() < 0.5:
            return None
        model = next(iter(arrays.values()))
        model = self._random.choice([model, Array({}, model[0])])
        odd_one = model.store(self._random.randrange(8), model[0] + 1)
        alike = start | dict.fromkeys(arrays, model) | {self._random.choice([*arrays]): odd_one}
        return alike if self.evaluator.truth(self._problem.triple.pre, with_old(alike)) else None

    def _observe(self, start: State) -> None:
        visits: list[tuple[Head, State]] = []

        def watch(command: Program, state: State) -> None:
            if any(isinstance(value, int) and abs(value) > _LARGEST for value in state.values()):
                raise _TooLarge
            if head := self._heads.get(id(command)):
                visits.append((head, dict(state)))

        triple, choose = self._problem.triple, self._sampler.chooser()
        try:
            run = Interpreter(self.evaluator).run(
                triple.program, start, choose, _MOST_PASSES, watch, stop_at_repeats=False
            )
        except _TooLarge:
            pass
        else:
            has_ended = run.ending is Ending.FINISHED
            misses = has_ended and self.evaluator.truth(triple.post, run.state) is False
            self.is_false |= misses or run.ending is Ending.FAULT
        for head in dict.fromkeys(head for head, _ in visits):
            self._record(head, visits)

    def _record(self, head: Head, visits: Sequence[tuple[Head, State]]) -> None:
        states = [state for owner, state in visits if owner is head]
        spoken_of = [one.name for one in (*head.numbers, *head.arrays)]
        few = [*states[:3], *some(states[3:-1], _KEPT_FROM_A_RUN), states[-1]]
        for store, seen in ((self._states[head], few), (self._spare[head], states)):
            if len(store) < _MOST_STATES:
                store.update({tuple([state[name] for name in spoken_of]): state for state in seen})
        steps: list[Step] = []
        around = [other for other in self._problem.heads if other.contains(head)]
        before: State | None = None
        for owner, state in visits:
            if owner is head and before is not None:
                steps.append((before, state))
            elif owner is head:
                self._firsts[head].append(state)
            if owner is head or owner in around:
                before = state if owner is head else None
        self._steps[head] += some(steps, _KEPT_FROM_A_RUN)


def some(items: list[T], most: int) -> list[T]:
    """A seeded choice of the items, shuffled so that a wrong guess soon meets its exception."""
    return Random(len(items)).sample(items, min(most, len(items)))
