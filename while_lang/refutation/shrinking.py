"""Making a failing run as small as it can be while it still fails."""

from collections.abc import Iterator
from typing import TypeVar

from while_lang.refutation.failure import Failure, Judge
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.interpreter import replaying
from while_lang.semantics.values import Array, State, Value

_WORK = 60_000
_FEW_VARIABLES = 12

T = TypeVar("T")
Start = tuple[State, list[int]]  # an input, and the choices


def shrink(failure: Failure, judge: Judge, evaluator: Evaluator) -> Iterator[Failure]:
    """Smaller and smaller failures of the same kind."""
    limit = evaluator.work + _WORK
    while True:
        run = failure.run
        for start, choices in _smaller(run.start, run.choices):
            if evaluator.work > limit:
                return
            evaluator.step(1 + len(start) // 4)
            found = judge.judge(start, replaying(choices), run.passes + 100, failure.trap)
            is_alike = isinstance(found, Failure) and found.reason is failure.reason
            if isinstance(found, Failure) and is_alike and _size(found) < _size(failure):
                yield (failure := found)
                break
        else:
            return


def _size(failure: Failure) -> tuple[int, int, int]:
    run = failure.run
    return sum(map(_weight, run.start.values())), len(run.choices), sum(map(_weight, run.choices))


def _weight(value: Value) -> int:
    if isinstance(value, Array):
        entries = sum(1 + _weight(entry) for entry in value.entries.values())
        return entries + 1000 * _weight(value.default)
    return 2 * abs(value) + (value < 0)


def _smaller(start: State, choices: list[int]) -> Iterator[Start]:
    numbers = {name: value for name, value in start.items() if isinstance(value, int) and value}
    for group in _halves(list(numbers)) if len(numbers) > _FEW_VARIABLES else ():
        yield start | dict.fromkeys(group, 0), choices
    # Variables with the same value often have to keep it, as after `x = N`.
    groups = [[name] for name in numbers]
    for value in dict.fromkeys(numbers.values()):
        if len(equal := [name for name in numbers if numbers[name] == value]) > 1:
            groups.append(equal)
    for group in groups:
        for number in _smaller_numbers(numbers[group[0]]):
            yield start | dict.fromkeys(group, number), choices
    yield start | {name: value // 2 for name, value in numbers.items()}, choices
    for name, array in start.items():
        for smaller in _smaller_arrays(array) if isinstance(array, Array) else ():
            yield start | {name: smaller}, choices
    for dropped in _halves(list(range(len(choices)))):
        yield start, choices[: dropped[0]] + choices[dropped[-1] + 1 :]
    for index, choice in enumerate(choices):
        for number in _smaller_numbers(choice):
            yield start, [*choices[:index], number, *choices[index + 1 :]]


def _smaller_numbers(number: int) -> Iterator[int]:
    sign, size = (1 if number > 0 else -1), abs(number)
    yield from (small for small in (0, 1, -1, 2, -2, 3, 4, 5) if _weight(small) < _weight(number))
    step = size // 2
    for _ in range(min(40, step.bit_length())):
        yield sign * (size - step)
        step //= 2
    yield from (sign * (size - less) for less in (2, 3) if size > less)


def _smaller_arrays(array: Array) -> Iterator[Array]:
    entries = array.entries
    if array.default:
        yield Array(entries)
        yield Array({index: array[index] for index in {*entries, *range(-1, 12)}})
    for dropped in map(set, _halves(sorted(entries))):
        yield Array({i: entries[i] for i in entries if i not in dropped}, array.default)
    ranks = {value: rank for rank, value in enumerate(sorted(set(entries.values())))}
    yield Array({index: ranks[value] for index, value in entries.items()}, array.default)
    for index, value in entries.items():
        yield from (array.store(index, number) for number in _smaller_numbers(value))


def _halves(items: list[T]) -> Iterator[list[T]]:
    """The whole list, its halves, its quarters and so on, each time from the end."""
    size = len(items)
    while size:
        yield from (items[start : start + size] for start in reversed(range(0, len(items), size)))
        size //= 2
