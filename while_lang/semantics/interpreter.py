"""Running a program. This is the definition of what programs do, and it uses no solver."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from while_lang.semantics.arithmetic import Fault, NoValue
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.values import Array, State, Value
from while_lang.syntax.programs import (
    Assert,
    Assign,
    Assume,
    Claim,
    For,
    Havoc,
    If,
    Loop,
    Program,
    Repeat,
    Seq,
    While,
)
from while_lang.syntax.terms import Op, Term, Var

Choose = Callable[[Program], int]  # the value for a `*`; as a guard, anything but 0 is true
Watch = Callable[[Program, State], bool | None]  # True halts the run


class Ending(Enum):
    FINISHED = auto()
    FAULT = auto()
    BLOCKED = auto()  # by an `assume`
    REPEATS = auto()  # a loop is back in a state that it was in before, so it can go on for ever
    HALTED = auto()  # by the watcher
    GAVE_UP = auto()  # too many passes, or a value that is too hard to compute


class Run(NamedTuple):
    ending: Ending
    start: State
    state: State  # the last one
    choices: list[int]
    passes: int
    at: Program | None = None  # where it stopped, if it did not finish
    fault: NoValue | None = None


def replaying(choices: Sequence[int]) -> Choose:
    """Make the given choices in order, and then 0."""
    remaining = iter(choices)
    return lambda _: next(remaining, 0)


class Interpreter:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator

    def run(
        self,
        program: Program,
        state: State,
        choose: Choose = lambda _: 0,
        max_passes: int = 1000,
        watch: Watch | None = None,
        stop_at_repeats: bool = True,
    ) -> Run:
        """Run from a state. `watch` sees each loop head and each assertion of an outline.

        A loop whose state repeats can still be left by other choices: see `stop_at_repeats`.
        """
        machine = _Machine(self._evaluator, state, choose, max_passes, watch)
        machine.stop_at_repeats = stop_at_repeats
        ending, at, fault = Ending.FINISHED, None, None
        try:
            machine.execute(program)
        except _Stop as stop:
            ending, at = stop.ending, stop.at
        except NoValue as cause:
            ending = Ending.FAULT if isinstance(cause, Fault) else Ending.GAVE_UP
            at, fault = machine.command, cause
        return Run(ending, state, machine.state, machine.choices, machine.passes, at, fault)


def with_old(state: State) -> State:
    """The state at the start of a triple, in which `old(x)` is `x`."""
    return {f"old({name})": value for name, value in state.items() if "(" not in name} | state


class _Stop(Exception):
    def __init__(self, ending: Ending, at: Program) -> None:
        self.ending = ending
        self.at = at


class _Machine:
    def __init__(
        self, evaluator: Evaluator, start: State, choose: Choose, most: int, watch: Watch | None
    ) -> None:
        self.state = with_old(start)
        self.choices: list[int] = []
        self.passes = 0
        self.stop_at_repeats = True
        self.command: Program | None = None
        self._evaluator = evaluator
        self._choose = choose
        self._most_passes = most
        self._watch = watch

    def execute(self, command: Program) -> None:
        self.command = command
        match command:
            case Assign(targets, values):
                self._assign(targets, [self._value(value) for value in values])
            case Seq(commands):
                for step in commands:
                    self.execute(step)
            case If(guard, then, otherwise):
                self.execute(then if self._test(guard, command) else otherwise)
            case While() | Repeat() | For():
                self._loop(command)
            case Havoc(target):
                self._assign((target,), [self._choice(command)])
            case Assert(condition) if not self._value(condition):
                raise Fault("a false `assert`")
            case Assume(condition) if not self._value(condition):
                raise _Stop(Ending.BLOCKED, command)
            case Claim():
                self._show(command)

    def _show(self, command: Program) -> None:
        if self._watch and self._watch(command, self.state):
            raise _Stop(Ending.HALTED, command)

    def _value(self, term: Term) -> Value:
        value: Value = self._evaluator.value(term, self.state)
        return value

    def _number(self, term: Term) -> int:
        return int(self._evaluator.value(term, self.state))

    def _choice(self, command: Program) -> int:
        self.choices.append(self._choose(command))
        return self.choices[-1]

    def _test(self, guard: Term | None, command: Program) -> bool:
        self.command = command
        return bool(self._choice(command) if guard is None else self._value(guard))

    def _assign(self, targets: Sequence[Term], values: Sequence[Value]) -> None:
        indices = [self._number(one.args[1]) if isinstance(one, Op) else 0 for one in targets]
        for target, index, value in zip(targets, indices, values, strict=True):
            match target, value:
                case Var(name), _:
                    self.state[name] = value
                case Op(_, (Var(name), _)), int() if isinstance(array := self.state[name], Array):
                    self._evaluator.step(len(array.entries) // 64)
                    self.state[name] = array.store(index, value)

    def _loop(self, loop: Loop) -> None:
        if isinstance(loop, For):
            self.state[loop.counter.name] = self._number(loop.low)
        # Brent's search for a cycle: compare with the state at the last power of two.
        remembered: State | None = None
        passes = 0
        while True:
            self._evaluator.step()
            self._show(loop)
            if self.stop_at_repeats and self.state == remembered:
                raise _Stop(Ending.REPEATS, loop)
            if passes & (passes - 1) == 0:
                remembered = dict(self.state)
            if self.passes > self._most_passes:
                raise _Stop(Ending.GAVE_UP, loop)
            if not self._pass(loop):
                return
            passes += 1
            self.passes += 1

    def _pass(self, loop: Loop) -> bool:
        """Go from the loop's head back to its head, or else out of the loop."""
        if isinstance(loop, Repeat):
            self.execute(loop.body)
            return not self._test(loop.guard, loop)
        if isinstance(loop, While):
            if entered := self._test(loop.guard, loop):
                self.execute(loop.body)
            return entered
        self.command = loop
        counter = self._number(loop.counter)
        if entered := counter <= self._number(loop.high):
            self.execute(loop.body)
            self.state[loop.counter.name] = counter + 1
        return entered
