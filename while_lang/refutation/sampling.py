"""Inputs that satisfy a triple's precondition, and choices for its `*`s. All of it is seeded."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count, product
from random import Random

from while_lang.semantics.arithmetic import NoValue
from while_lang.semantics.interpreter import Choose
from while_lang.semantics.values import Array, State, Value, zero_state
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.liveness import read_variables
from while_lang.syntax.programs import (
    Havoc,
    Loop,
    Program,
    Triple,
    evaluated,
    has_choices,
    variables,
    walk,
)
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import Num, Op, Sort, Term, Var, conj, conjuncts, current, op, subterms

LARGEST_SCALE = 130
_SCALES = (1, 2, 3, 2, 4, 3, 5, 6, 4, 8, 12, 5, 20, 7, 40, 10, 3, LARGEST_SCALE)
_LONGEST_ARRAY = 140
_MOST_MISSES = 80  # in a row, after which there seem to be no more inputs
_MOST_QUERIES = 25
_REPAIRS = 12
_MOST_SWEPT = 3
_ODDS_OF_A_PASS = (0.5, 0.8, 0.8, 0.9, 0.99, 1)


def constants(triple: Triple) -> list[int]:
    """The numbers in the triple's precondition, code and postcondition."""
    code = [term for command in walk(triple.program) for term in evaluated(command)]
    parts = subterms(triple.pre, *code, triple.post)
    return sorted({0, *[part.value for part in parts if isinstance(part, Num)]})


class Sampler:
    def __init__(self, triple: Triple, solver: Solver) -> None:
        self._solver = solver
        self._random = Random(0)
        self._zero = zero_state(variables(triple))
        self._read = read_variables(triple)
        self._constants = constants(triple)
        self._pre = substitute(triple.pre, {v: current(v) for v in free_variables(triple.pre)})
        self._conditions = [(part, free_variables(part)) for part in conjuncts(self._pre)]
        self._queries = 0

    def inputs(self) -> Iterator[State]:
        """Different states that satisfy the precondition, small ones first."""
        seen: set[tuple[Value, ...]] = set()
        misses = 0
        for attempt in count():
            scale = _SCALES[attempt // 3 % len(_SCALES)]
            state = self._solved(scale) if misses % 6 == 5 else self._guess(scale, {})
            if state is not None and (key := tuple(state.values())) not in seen:
                seen.add(key)
                misses = 0
                yield state
            elif (misses := misses + 1) > _MOST_MISSES or (seen and not self._read):
                return

    def sweeps(self, values: Iterable[int]) -> Iterator[State]:
        """Inputs in which one variable takes each value in turn, for loops of every length."""
        numbers = [one for one in self._read if one.sort is Sort.INT][:_MOST_SWEPT]
        for value, swept in product(values, numbers):
            if state := self._guess(3, {swept.name: value}):
                yield state

    def _guess(self, scale: int, fixed: State) -> State | None:
        """A random state, in which each false condition gets some of its variables redrawn."""
        state = self._zero | {one.name: self._value(one, scale) for one in self._read} | fixed
        truth = self._solver.evaluator.truth
        for _ in range(_REPAIRS + len(self._read)):
            false = next((one for one in self._conditions if not truth(one[0], state)), None)
            if false is None:
                return state
            free = [one for one in false[1] if one.name not in fixed]
            if not free:
                return None
            if not self._solve_equation(false[0], free, state):
                redrawn = self._random.choice(free)
                state[redrawn.name] = self._value(redrawn, scale)
        return None

    def _solve_equation(self, condition: Term, free: list[Var], state: State) -> bool:
        if isinstance(condition, Op) and condition.op == "=":
            for target, value in (condition.args, condition.args[::-1]):
                if isinstance(target, Var) and target in set(free) - set(free_variables(value)):
                    with suppress(NoValue):
                        state[target.name] = self._solver.evaluator.specified(value, state)
                        return True
        return False

    def _solved(self, scale: int) -> State | None:
        """Ask Z3 for an input. After the first time, a variable is steered to a random value."""
        self._queries += 1
        numbers = [one for one in self._read if one.sort is Sort.INT]
        if self._queries > (_MOST_QUERIES if numbers else 1):
            return None
        wish, effort = conj(), Effort.NORMAL
        if self._queries > 1:
            relation = self._random.choice(("=", ">=", "<="))
            wish = op(relation, self._random.choice(numbers), self.number(scale))
            effort = Effort.QUICK
        found = self._solver.example(conj(self._pre, wish), effort)
        return None if found is None else self._zero | found

    def number(self, scale: int) -> int:
        kind = self._random.random()
        if kind < 0.04 * min(scale, 5):
            return self._random.choice(self._constants) + self._random.choice((-1, 0, 0, 1))
        return self._random.randint(-scale if kind > 0.6 else 0, scale)

    def _value(self, variable: Var, scale: int) -> Value:
        if variable.sort is Sort.INT:
            return self.number(scale)
        random = self._random
        reach = max([scale, *[value for value in self._constants if value < _LONGEST_ARRAY]])
        low, high = random.choice(
            ((0, 0), (0, 1), (0, 2), (0, scale), (-scale, scale), (1, 3 * scale))
        )
        entries = [random.randint(low, high) for _ in range(reach + 2)]
        if (order := random.random()) < 0.4:
            entries.sort(reverse=order < 0.08)
        elif order > 0.85:
            entries = (
                random.sample(range(reach + 2), reach + 2) if order > 0.95 else [*range(reach + 2)]
            )
        return Array(dict(enumerate(entries)), random.choice((0, 0, low, high)))

    def chooser(self) -> Choose:
        """Choices for one run. Each `*` gets a habit, so that long and one-sided runs come up."""
        random, scale = self._random, self._random.choice(_SCALES)
        habits: dict[int, float] = {}

        def choose(command: Program) -> int:
            if id(command) not in habits:
                odds = _ODDS_OF_A_PASS if isinstance(command, Loop) else (0, 0.5, 1, None, None)
                habit = random.choice(odds)
                habits[id(command)] = random.random() if habit is None else habit
            is_usual = random.random() < habits[id(command)]
            if isinstance(command, Havoc):
                return random.randint(1, scale) if is_usual else self.number(scale)
            return int(is_usual)

        return choose


def trials(triple: Triple, sampler: Sampler) -> Iterator[State]:
    """Inputs to try. If there are few, a program with choices gets each again and again."""
    tried = []
    for state in sampler.inputs():
        tried.append(state)
        yield state
    while tried and has_choices(triple.program):
        yield from tried
