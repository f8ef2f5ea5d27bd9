"""Quantified facts about the part of an array that a loop has passed, or has yet to reach.

Each is `forall k in low..high: P(k)`. The properties P come from the triple's quantifiers, and from
what the program tests and stores. Each is given the widest ranges on which the samples bear it out.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import product

from while_lang.algebra.linear import ONE, collected, collected_inside, isolated, summands
from while_lang.algebra.tidying import opposite
from while_lang.inference.guesses.wishes import wishes
from while_lang.inference.heads import Head
from while_lang.inference.problem import Problem
from while_lang.inference.samples import Samples
from while_lang.semantics.ranges import implied_bounds
from while_lang.semantics.values import State
from while_lang.solver.rewriting.preparation import expanded
from while_lang.syntax.programs import Assign, target_variable, terms_of, variables, walk
from while_lang.syntax.substitution import free_variables, fresh, instance, substitute
from while_lang.syntax.terms import (
    COMPARISONS,
    QUANTIFIERS,
    Binder,
    Num,
    Op,
    Sort,
    Term,
    Var,
    conjuncts,
    old,
    op,
    plus,
    size,
    subterms,
)

_SHORT = 10  # in a longer array, properties are tried only near the ends of ranges
_STATES = 70
_MOST_PROPERTIES = 40
_MOST_RANGES = 4  # for one property

Range = tuple[Term, Term]


class _Grid:
    """Samples, each with some indices. A set of such points is one long row of bits."""

    def __init__(self, head: Head, index: Var, ends: Sequence[Term], samples: Samples) -> None:
        self._samples = samples
        marked = [
            (state, [value for end in ends for value in samples.column(end, [state]) or ()])
            for state in samples.states(head, 5 * _STATES)
        ]
        short = [pair for pair in marked if max(pair[1], default=0) <= _SHORT]
        long = [pair for pair in marked if max(pair[1], default=0) > _SHORT]
        self._points: list[State] = [
            {**state, index.name: at}
            for state, marks in short[:_STATES] + long[: max(0, _STATES // 3 - len(short))]
            for at in sorted({*marks, *range(min(max(marks, default=0), _SHORT))})
        ]

    def where(self, condition: Term, among: int = -1) -> int:
        truth = self._samples.evaluator.truth
        points = enumerate(self._points)
        return sum(1 << at for at, point in points if among >> at & 1 and truth(condition, point))


def quantified_facts(head: Head, problem: Problem, samples: Samples) -> list[Term]:
    quantifiers = _quantifiers(problem)
    if not head.arrays and not quantifiers:
        return []
    index = fresh(Var("k"), {variable.name for variable in variables(problem.triple)})
    lows, highs = _ends(head, problem, quantifiers)
    grid = _Grid(head, index, [*lows, *highs], samples)
    above = {low: grid.where(op("<=", low, index)) for low in lows}
    below = {high: grid.where(op("<=", index, high)) for high in highs}
    ranges = {(low, high): above[low] & below[high] for low, high in product(lows, highs)}
    ranges = {ends: cells for ends, cells in ranges.items() if cells & cells >> 1}
    anywhere = reduce(int.__or__, ranges.values(), 0)
    properties = dict.fromkeys(_properties(head, problem, quantifiers, index))
    stated = [one for one in properties if {*free_variables(one)} <= {index, *head.visible}]
    found = [
        Binder("forall", index, ends, body)
        for body in stated[:_MOST_PROPERTIES]
        for ends in _widest(ranges, grid.where(body, anywhere))
    ]
    return samples.likely(found, head)


def _widest(ranges: dict[Range, int], true_at: int) -> list[Range]:
    fitting = [ends for ends, cells in ranges.items() if not cells & ~true_at]
    fitting.sort(key=lambda ends: (-ranges[ends].bit_count(), sum(map(size, ends))))
    kept: list[Range] = []
    for ends in fitting:
        if all(ranges[ends] & ~ranges[wider] for wider in kept):
            kept.append(ends)
    return kept[:_MOST_RANGES]


def _quantifiers(problem: Problem) -> list[Binder]:
    parts = subterms(*map(expanded, terms_of(problem.triple)), under_binders=False)
    return [part for part in parts if isinstance(part, Binder) and part.kind in QUANTIFIERS]


def _cells(*terms: Term) -> list[Op]:
    parts = subterms(*terms, under_binders=False)
    return list(dict.fromkeys(p for p in parts if isinstance(p, Op) and p.op == "select"))


def _is_mirrored(term: Term) -> bool:
    """Whether it is a cell like `a[n - i]`."""
    index = summands(term.args[1]) if isinstance(term, Op) and term.op == "select" else {}
    return any(factor < 0 for part, factor in index.items() if part != ONE)


def _ends(head: Head, problem: Problem, quantifiers: Sequence[Binder]) -> tuple[list[Term], ...]:
    """The likely lower and upper ends of ranges: the triple's own, and places near an index."""
    given = [bounds for one in quantifiers if (bounds := one.bounds or implied_bounds(one))]
    indices = [cell.args[1] for cell in _cells(*terms_of(problem.triple.program))]
    moving = {*free_variables(*indices, *[end for bounds in given for end in bounds])}
    guards = [one.loop.guard for one in problem.heads if one.loop.guard is not None]
    for test in subterms(*guards):
        if isinstance(test, Op) and test.op in COMPARISONS and not _cells(test):
            moving.update(free_variables(test))
            indices += [side for side in test.args if len(free_variables(side)) > 1]
    places: list[Term] = [one for one in head.numbers if one in moving]
    places += [one for one in indices if len(free_variables(one)) > 1]
    if given and any(map(_is_mirrored, problem.terms)):
        places += [op("-", given[0][1], one) for one in head.changing if one in moving]
    lows = [Num(0), *[low for low, _ in given], *[plus(p, n) for p in places for n in (0, 1, 2)]]
    lows += [] if given else [Num(1)]
    highs = [*[high for _, high in given], *[plus(p, n) for p in places for n in (-1, 0, -2)]]
    return _stated(lows, head), _stated(highs, head)


def _stated(ends: Sequence[Term], head: Head) -> list[Term]:
    distinct = dict.fromkeys(map(collected, ends))
    return [end for end in distinct if {*free_variables(end)} <= head.visible]


def _properties(
    head: Head, problem: Problem, quantifiers: Sequence[Binder], index: Var
) -> Iterator[Term]:
    """Assertions about `index`, the likeliest first."""
    for quantifier in quantifiers:
        body = instance(quantifier, index)
        yield from conjuncts(body if quantifier.kind == "forall" else opposite(body))
    for wish in map(expanded, wishes(head, problem)):
        match wish:
            case Op("==>", (condition, Binder("forall") as quantifier)):
                yield op("==>", condition, instance(quantifier, index))
    for array in head.arrays:
        if old(array) in head.visible and old(array) != array:
            yield op("=", op("select", array, index), op("select", old(array), index))
    for command in walk(problem.triple.program):
        if isinstance(command, Assign):
            for target, value in zip(command.targets, command.values, strict=True):
                if isinstance(target, Op):
                    array = target_variable(target)
                    for stored in (substitute(value, {array: old(array)}), value):
                        yield from _at_index(op("=", target, stored), index)
    for test in subterms(*terms_of(problem.triple.program), under_binders=False):
        if isinstance(test, Op) and test.op in (*COMPARISONS, "min", "max") and _cells(test):
            relations = ("=", "!=") if test.op in ("=", "!=") else ("<", ">", "<=", ">=")
            yield from (one for name in relations for one in _at_index(Op(name, test.args), index))
    yield from _orderings(head, quantifiers, index)


def _at_index(assertion: Term, index: Var) -> Iterator[Term]:
    """The assertion with `index` in place of a variable that says which cell is meant."""
    for cell in _cells(assertion):
        for variable in free_variables(cell.args[1]):
            solved = isolated(variable, op("=", cell.args[1], index))
            if variable.sort is Sort.INT and solved and solved[0] == 1:
                yield collected_inside(substitute(assertion, {variable: solved[2]}))


def _orderings(head: Head, quantifiers: Sequence[Binder], index: Var) -> Iterator[Term]:
    """Where an array is sorted: a cell is in order with a marked one, or with all on one side."""
    other = fresh(Var("m"), {index.name, *[variable.name for variable in head.visible]})
    for quantifier in quantifiers:
        if bounds := quantifier.bounds or implied_bounds(quantifier):
            last = plus(bounds[1], 0 if isinstance(quantifier.body, Binder) else 1)
            for array in filter(None, map(_ordered_array, subterms(quantifier))):
                yield from _in_order(array, index, other, (bounds[0], last), head)


def _ordered_array(test: Term) -> Term | None:
    match test:
        case Op("<=" | "<" | ">=" | ">", (Op("select", (array, _)), Op("select", (other, _)))):
            return array if array == other else None
    return None


def _in_order(array: Term, index: Var, other: Var, ends: Range, head: Head) -> Iterator[Term]:
    cell, beside = op("select", array, index), op("select", array, other)
    for relation in ("<=", ">="):
        yield from (op(relation, cell, op("select", array, place)) for place in head.changing)
        yield Binder("forall", other, (plus(index, 1), ends[1]), op(relation, cell, beside))
        yield Binder("forall", other, (ends[0], plus(index, -1)), op(relation, beside, cell))
