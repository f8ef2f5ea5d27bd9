"""Two ways to see from one path that an LTS is infinite: the path can be repeated, and grows.

A path is given backwards, as the list of its states.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from math import gcd
from typing import NamedTuple

from ccs.graphs import reachable
from ccs.semantics.infinite.growth import width
from ccs.semantics.names.definitions import Definitions
from ccs.semantics.values.arithmetic import members, simplify
from ccs.syntax.expressions import TRUE, Binder, Expression, Operation, Value, Variable
from ccs.syntax.terms import (
    Chain,
    Constant,
    If,
    Input,
    Link,
    Par,
    Prefix,
    Relabel,
    Restrict,
    Term,
    operands,
)
from prover.base.errors import InputError, LimitReached

_MOST_TRIED = 4  # ends of a path, or changes of arguments on it
_MOST_CALLS = 30  # that are followed from one call


def spawns(path: Sequence[Term], definitions: Definitions) -> bool:
    """Whether a state has all the parts of an earlier one and more, so that it can do the same."""
    states = [(width(state), state) for state in map(definitions.identity, path)]
    return any(
        wider > narrower and _covers(later, earlier)
        for steps, (wider, later) in enumerate(states[:_MOST_TRIED], 1)
        for narrower, earlier in states[steps:]
    )


def _covers(later: Term, earlier: Term) -> bool:
    present, wanted = Counter(operands(later, Par)), Counter(operands(earlier, Par))
    spare = list((present - wanted).elements())
    for part in (wanted - present).elements():
        if (cover := next((one for one in spare if _covers_inside(one, part)), None)) is None:
            return False
        spare.remove(cover)
    return True


def _covers_inside(later: Term, earlier: Term) -> bool:
    if type(later) is not type(earlier) or not isinstance(later, Restrict | Relabel | Link):
        return False
    fields = zip(later.fields, earlier.fields, strict=True)
    return all(_covers(new, old) if isinstance(new, Term) else new == old for new, old in fields)


class _Ray(NamedTuple):
    """The value `start + k * step`, for each k = 0, 1, 2, ... at once."""

    start: Value
    step: int = 0


_Call = tuple[str, tuple[_Ray, ...]]
_Rays = Mapping[str, _Ray | None]  # None for a value that is no ray


def counts(path: Sequence[Term], definitions: Definitions) -> bool:
    """Whether a call that nothing restricts comes back for ever, with new arguments each time."""
    now = operands(path[0], Par)
    pairs = (pair for before in path for pair in zip(operands(before, Par), now, strict=False))
    changes = [
        (old, new)
        for old, new in dict.fromkeys(pairs)
        if isinstance(old, Constant) and isinstance(new, Constant)
        if old.name == new.name and old is not new
    ]
    return any(_goes_on(*change, definitions) for change in changes[:_MOST_TRIED])


def _goes_on(earlier: Constant, later: Constant, definitions: Definitions) -> bool:
    """Whether each call on the line from `earlier` through `later` leads to one further out."""
    pairs = list(zip(earlier.arguments, later.arguments, strict=True))
    steps = [b - a if isinstance(a, int) and isinstance(b, int) else 0 for a, b in pairs]
    if not (unit := gcd(*steps)):
        return False
    starts = [value for value in later.arguments if isinstance(value, Value)]
    line = tuple(_Ray(start, step // unit) for start, step in zip(starts, steps, strict=True))

    def following(call: _Call) -> Iterator[_Call]:
        parameters = definitions.processes[call[0]].parameters
        return _calls(definitions.body(call[0]), dict(zip(parameters, call[1], strict=True)))

    try:
        calls = islice(reachable([(later.name, line)], following), _MOST_CALLS)
        return any(name == later.name and _is_further(rays, line) for name, rays in calls)
    except (InputError, LimitReached):
        return False


def _is_further(rays: tuple[_Ray, ...], line: tuple[_Ray, ...]) -> bool:
    """Whether the k-th point of `rays` is always a point of the line beyond its k-th."""
    new, old = next(pair for pair in zip(rays, line, strict=True) if pair[1].step)
    if isinstance(new.start, str) or isinstance(old.start, str):
        return False
    ahead, faster = (new.start - old.start) // old.step, new.step // old.step
    moved = [
        _Ray(start + ahead * step, faster * step) if isinstance(start, int) else _Ray(start)
        for start, step in line
    ]
    return ahead > 0 and faster > 0 and list(rays) == moved


def _calls(term: Term, known: _Rays) -> Iterator[_Call]:
    """The calls that a body surely comes to, whatever k is."""
    match term:
        case Constant(name, arguments):
            rays = [ray for argument in arguments if (ray := _ray(argument, known))]
            if len(rays) == len(arguments):
                yield name, tuple(rays)
        case Prefix(_, body):
            yield from _calls(body, known)
        case Input(action, body):
            binders = [place for place in action.values if isinstance(place, Binder)]
            last = {b.variable: _Ray(values[-1]) for b in binders if (values := members(b.range))}
            if len(last) == len(binders):
                yield from _calls(body, {**known, **last})
        case Chain(parts):
            yield from (call for part in parts for call in _calls(part, known))
        case If(condition, then, otherwise) if truth := _ray(condition, known):
            yield from _calls(then if truth.start == TRUE else otherwise, known)


def _ray(expression: Expression, known: _Rays) -> _Ray | None:
    if isinstance(expression, Variable):
        return known[expression.name]
    if not isinstance(expression, Operation):
        return _Ray(expression)
    rays = [ray for operand in expression.operands if (ray := _ray(operand, known))]
    if len(rays) < len(expression.operands):
        return None
    start = simplify(Operation(expression.operator, tuple(ray.start for ray in rays)), {})
    step = _step(expression.operator, rays) if any(ray.step for ray in rays) else 0
    return _Ray(start, step) if isinstance(start, Value) and step is not None else None


def _step(operator: str, rays: list[_Ray]) -> int | None:
    match operator, rays:
        case "+", [(_, one), (_, other)]:
            return one + other
        case "-", [(_, one), (_, other)]:
            return one - other
        case "*", [(int(factor), 0), (_, step)] | [(_, step), (int(factor), 0)]:
            return factor * step
        case "=" | "!=" | "<" | "<=" | ">" | ">=", [(int(left), one), (int(right), other)]:
            never_cross = one == other or (left - right) * (one - other) > 0
            return 0 if never_cross else None
    return None
