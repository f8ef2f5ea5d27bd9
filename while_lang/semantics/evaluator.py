"""The value of a term in a state. Each term is turned into a Python function once."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from prover.base.limits import MAX_RANGE_SIZE, Budget
from while_lang.semantics.arithmetic import OPERATIONS, PARTIAL, Fault, NoValue, TooHard, multiply
from while_lang.semantics.ranges import implied_bounds
from while_lang.semantics.values import Array, Value
from while_lang.syntax.terms import QUANTIFIERS, Apply, Binder, Bool, Num, Op, Term, Var, negation

Environment = Mapping[str, Value]
Meaning = Callable[[Environment], Any]
Oracle = Callable[[Term, Environment], bool | None]

_MOST_STEPS = 10 * MAX_RANGE_SIZE  # calls and values of bound variables, for one term
_DEEPEST_CALL = 2_000
_MOST_REMEMBERED = 200_000
_NEAR_ZERO = sorted(range(-12, 13), key=abs)


class Evaluator:
    """Terms are read in two ways, which differ only where there is a fault.

    A program computes from left to right, and stops at the first fault. An assertion has a truth
    value whenever the unspecified values make no difference: `1/0 = 5 or true` is true.

    A quantifier over all integers may be beyond computation; then the oracle is asked, if any.
    """

    def __init__(self, budget: Budget, oracle: Oracle | None = None) -> None:
        self.budget = budget
        self.work = 0  # steps so far: a measure of time that is the same on every machine
        self._oracle = oracle
        self._meanings: dict[tuple[Term, bool], Meaning] = {}
        self._calls: dict[tuple[object, ...], Any] = {}
        self._most_steps = _MOST_STEPS
        self._limit = 0
        self._depth = 0

    def value(self, term: Term, state: Environment) -> Any:
        """The value as a program computes it. Raises `Fault` or `TooHard`."""
        return self._evaluate(term, state, strict=True)

    def specified(self, term: Term, state: Environment) -> Any:
        """The value as an assertion means it. Raises `Fault` if it is unspecified, or `TooHard`."""
        return self._evaluate(term, state, strict=False)

    def truth(self, term: Term, state: Environment) -> bool | None:
        """Whether an assertion is true; None if that is unspecified or too hard to tell."""
        try:
            return bool(self.specified(term, state))
        except NoValue:
            return None

    @contextmanager
    def impatient(self, steps: int) -> Iterator[None]:
        """Inside the block, a term that takes more steps than this is too hard."""
        before, self._most_steps = self._most_steps, steps
        try:
            yield
        finally:
            self._most_steps = before

    def _evaluate(self, term: Term, state: Environment, strict: bool) -> Any:
        self.step()
        self._limit = self.work + self._most_steps
        return self._meaning(term, strict)(state)

    def step(self, amount: int = 1, limited: bool = False) -> None:
        if (self.work + amount) >> 8 != self.work >> 8:
            self.budget.tick()
        self.work += amount
        if limited and self.work > self._limit:
            raise TooHard(f"an expression takes more than {self._most_steps:,} steps")

    def _meaning(self, term: Term, strict: bool) -> Meaning:
        known = self._meanings.get((term, strict))
        if known is None:
            known = self._meanings[term, strict] = self._translate(term, strict)
        return known

    def _translate(self, term: Term, strict: bool) -> Meaning:
        match term:
            case Num(value) | Bool(value):
                return lambda _: value
            case Var(name):
                return lambda state: state[name]
            case Apply():
                return self._call(term, strict)
            case Binder():
                return self._binder(term, strict)
            case Op("==>", (premise, conclusion)):
                return self._meaning(Op("or", (negation(premise), conclusion)), strict)
        parts = [self._meaning(arg, strict) for arg in term.args]
        if term.op in ("and", "or"):
            decisive = term.op == "or"
            return lambda state: _decided(decisive, ((part, state) for part in parts), strict)
        if term.op == "if":
            condition, then, otherwise = parts
            return lambda state: then(state) if condition(state) else otherwise(state)
        return _operation(term, parts)

    def _call(self, call: Apply, strict: bool) -> Meaning:
        function = call.function
        names = [parameter.name for parameter in function.parameters]
        arguments = [self._meaning(arg, strict) for arg in call.args]

        def meaning(state: Environment) -> Any:
            values = [argument(state) for argument in arguments]
            key = (function, strict, *values)
            self.step(limited=True)
            if key in self._calls:
                return self._calls[key]
            if self._depth >= (deepest := min(_DEEPEST_CALL, self._most_steps // 20)):
                raise TooHard(f"`{function.name}` calls itself more than {deepest:,} deep")
            self._depth += 1
            try:
                result = self._meaning(function.body, strict)(dict(zip(names, values, strict=True)))
            finally:
                self._depth -= 1
            if len(self._calls) < _MOST_REMEMBERED:
                self._calls[key] = result
            return result

        return meaning

    def _binder(self, binder: Binder, strict: bool) -> Meaning:
        bounds = binder.bounds or implied_bounds(binder)
        if bounds is None:
            return lambda state: self._beyond_counting(binder, _likely_values(state), state)
        low, high = (self._meaning(bound, strict and bool(binder.bounds)) for bound in bounds)
        body, kind = self._meaning(binder.body, strict), binder.kind

        def meaning(state: Environment) -> Any:
            values = range(low(state), high(state) + 1)
            if values[MAX_RANGE_SIZE:] and kind in QUANTIFIERS and not strict:
                return self._beyond_counting(binder, [*values[:20], *values[-20:]], state)
            states = self._each(binder.var, values, state)
            if kind in ("sum", "count"):
                return sum(map(body, states))
            if kind == "product":
                result = 1
                for inner in states:
                    result = multiply(result, body(inner))
                return result
            if strict:  # in a program, a fault anywhere in the range counts
                return (all if kind == "forall" else any)([body(inner) for inner in states])
            return _decided(kind == "exists", ((body, inner) for inner in states), strict)

        return meaning

    def _beyond_counting(self, binder: Binder, likely: Sequence[int], state: Environment) -> bool:
        """A quantifier with too many values: try a few, then ask the oracle."""
        body, decisive = self._meaning(binder.body, strict=False), binder.kind == "exists"
        with suppress(NoValue):
            if any(body(inner) == decisive for inner in self._each(binder.var, likely, state)):
                return decisive
        answer = self._oracle(binder, state) if self._oracle else None
        if answer is None:
            raise TooHard(f"`{binder.kind} {binder.var.name}` ranges over too many values")
        return answer

    def _each(self, bound: Var, values: Sequence[int], state: Environment) -> Iterator[Environment]:
        if values[MAX_RANGE_SIZE:]:
            raise TooHard(f"a range has more than {MAX_RANGE_SIZE:,} values")
        inner = dict(state)
        for inner[bound.name] in values:
            self.step(limited=True)
            yield inner


def _likely_values(state: Environment) -> list[int]:
    """Small numbers, and those that occur in the state."""
    found = list(_NEAR_ZERO)
    for value in state.values():
        found += [*value.entries, *value.entries.values()] if isinstance(value, Array) else [value]
    return list(dict.fromkeys(found))[: 2 * len(_NEAR_ZERO)]


def _decided(decisive: bool, parts: Iterable[tuple[Meaning, Environment]], strict: bool) -> bool:
    """A disjunction if True is decisive, else a conjunction. It stops at the part that decides."""
    missing: NoValue | None = None
    for part, state in parts:
        try:
            if part(state) == decisive:
                return decisive
        except NoValue as cause:
            if strict:
                raise
            missing = missing or cause
    if missing:
        raise missing
    return not decisive


def _operation(term: Op, parts: list[Meaning]) -> Meaning:
    operation = OPERATIONS[term.op]
    if term.op in PARTIAL:

        def meaning(state: Environment) -> Any:
            values = [part(state) for part in parts]
            try:
                return operation(*values)
            except Fault as fault:
                fault.term = term
                raise

        return meaning
    if len(parts) == 2:
        left, right = parts
        return lambda state: operation(left(state), right(state))
    return lambda state: operation(*[part(state) for part in parts])
