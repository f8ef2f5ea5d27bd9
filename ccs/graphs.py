"""Walks over any graph that is given by a function from a node to its successors."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

N = TypeVar("N", bound=Hashable)


def reachable(roots: Iterable[N], successors: Callable[[N], Iterable[N]]) -> Iterator[N]:
    """Each node that the roots lead to, the nearest first. The graph may be infinite."""
    waiting = deque(dict.fromkeys(roots))
    seen = set(waiting)
    while waiting:
        node = waiting.popleft()
        yield node
        for target in successors(node):
            if target not in seen:
                seen.add(target)
                waiting.append(target)


def components(roots: Iterable[N], successors: Callable[[N], Iterable[N]]) -> Iterator[list[N]]:
    """The strongly connected components, each after those that it leads to (Gabow's algorithm).

    >>> list(components([1], {1: [2], 2: [1, 3], 3: []}.get))
    [[3], [1, 2]]
    """
    place: dict[N, int | None] = {}  # in `unfinished`; None once its component is out
    unfinished: list[N] = []
    starts: list[int] = []  # where the candidate components begin in `unfinished`
    path: list[tuple[int, Iterator[N]]] = [(-1, iter(roots))]
    while path:
        here, targets = path[-1]
        for target in targets:
            if target not in place:
                place[target] = len(unfinished)
                starts.append(len(unfinished))
                path.append((len(unfinished), iter(successors(target))))
                unfinished.append(target)
                break
            if (earlier := place[target]) is not None:
                while starts[-1] > earlier:
                    starts.pop()
        else:
            path.pop()
            if starts and starts[-1] == here:
                component = unfinished[starts.pop() :]
                del unfinished[here:]
                place.update(dict.fromkeys(component))
                yield component


def is_cycle(component: Sequence[N], successors: Callable[[N], Iterable[N]]) -> bool:
    """Whether a path can stay in a strongly connected component for ever."""
    return len(component) > 1 or component[0] in successors(component[0])
