"""Recursion with no limit on its depth, since a formula can be as deep as an LTS is long.

A function of type `Deep[T]` writes a recursive call as `(yield f(x))`, and `run` keeps its stack.
"""

from collections.abc import Generator
from typing import Any, TypeVar

T = TypeVar("T")

Deep = Generator[Any, Any, T]


def run(call: Deep[T]) -> T:
    stack: list[Deep[Any]] = [call]
    value: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(value))
            value = None
        except StopIteration as returned:
            stack.pop()
            value = returned.value
    result: T = value
    return result


def each(calls: list[Deep[T]]) -> Deep[tuple[T, ...]]:
    """The results of several calls, made in order."""
    results = []
    for call in calls:
        results.append((yield call))
    return tuple(results)
