"""Linear equalities, bounds and remainders. Each family weakens itself to fit a new state."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import gcd

from while_lang.algebra.linear import ONE, Sum, compared, difference, scaled, written
from while_lang.inference.heads import Head
from while_lang.inference.problem import Problem
from while_lang.inference.wording import equation
from while_lang.semantics.values import State
from while_lang.syntax.terms import FALSE, Term, Var, op

_NEAR_ZERO = (-2, -1, 0, 1, 2)
_MOST_RAISES = 3
_LARGEST_MODULUS = 1000


class Equalities:
    """All linear equalities between the variables: the affine hull of the states.

    Each is solved for a variable that occurs in no other; late variables for choice.
    """

    def __init__(self, variables: Sequence[Var]) -> None:
        self._parts: list[Term] = [ONE, *variables]
        size = len(self._parts)
        # Before any state is seen everything holds, even 1 = 0.
        self._rows = {at: [int(at == other) for other in range(size)] for at in range(size)}
        self._facts: list[Term] | None = None

    def admit(self, states: Sequence[State]) -> None:
        for state in states:
            point = [_value(part, state) for part in self._parts]
            errors = {at: sum(map(int.__mul__, row, point)) for at, row in self._rows.items()}
            broken = [at for at in errors if errors[at]]
            if broken:
                pivot, self._facts = self._rows.pop(broken[0]), None
                for at in broken[1:]:
                    pairs = zip(self._rows[at], pivot, strict=True)
                    row = [mine * errors[broken[0]] - its * errors[at] for mine, its in pairs]
                    self._rows[at] = [entry // gcd(*row) for entry in row]

    def independent(self) -> list[Var]:
        """The variables that the others can be computed from."""
        free = [part for at, part in enumerate(self._parts) if at not in self._rows]
        return [part for part in free if isinstance(part, Var)]

    def facts(self) -> list[Term]:
        if 0 in self._rows:
            return [FALSE]
        if self._facts is None:
            self._facts = [
                equation(self._parts[at], dict(zip(self._parts, row, strict=True)))
                for at, row in self._rows.items()
            ]
        return self._facts


class Bounds:
    """Upper bounds of some sums. A broken bound is raised to the next likely number, or dropped."""

    def __init__(self, directions: Sequence[tuple[Sum, Sequence[int]]]) -> None:
        self._directions = dict(enumerate(directions))
        self._bounds: dict[int, list[tuple[int, Term]]] = {at: [] for at in self._directions}

    def admit(self, states: Sequence[State]) -> None:
        for at, (total, likely) in list(self._directions.items()) if states else ():
            highest, tried = max(_column(total, states)), self._bounds[at]
            if tried and highest <= tried[-1][0]:
                continue
            if highest > likely[-1] or len(tried) > _MOST_RAISES:
                del self._directions[at], self._bounds[at]
            else:
                bound = likely[bisect_left(likely, highest)]
                tried.append((bound, compared("<=", {**total, ONE: -bound})))

    def facts(self) -> list[Term]:
        return [tried[-1][1] for tried in self._bounds.values() if tried]


class Remainders:
    """Facts like `x % 2 = 1` and `(x - y) % 3 = 0`, with the largest modulus that fits."""

    def __init__(self, sums: Sequence[Sum]) -> None:
        self._sums = sums
        self._classes: dict[int, tuple[int, int]] = {}  # a value, and the modulus

    def admit(self, states: Sequence[State]) -> None:
        for at, total in enumerate(self._sums if states else ()):
            values = _column(total, states)
            first, modulus = self._classes.get(at, (values[0], 0))
            self._classes[at] = first, gcd(modulus, *[value - first for value in values])

    def facts(self) -> list[Term]:
        found: list[Term] = []
        moduli: dict[Term, int] = {}
        for at, (first, modulus) in self._classes.items():
            total = self._sums[at]
            is_implied = all(moduli.get(part, 1) % max(modulus, 1) == 0 for part in total)
            if 1 < modulus <= _LARGEST_MODULUS and not is_implied:
                found.append(op("=", op("%", written(total), modulus), first % modulus))
            if len(total) == 1:
                moduli.update(dict.fromkeys(total, modulus))
        return found


def _value(part: Term, state: State) -> int:
    value = state[part.name] if isinstance(part, Var) else 1
    return value if isinstance(value, int) else 0


def _column(total: Sum, states: Sequence[State]) -> list[int]:
    values = [0] * len(states)
    for part, factor in total.items():
        values = [
            so_far + factor * _value(part, s) for so_far, s in zip(values, states, strict=True)
        ]
    return values


def simple_sums(head: Head, signs: Sequence[int] = (-1, 1)) -> list[Sum]:
    """`x`, `x - y` and `x + y`, for the variables at a head."""
    pairs = list(combinations(head.numbers, 2))
    sums: list[Sum] = [{variable: 1} for variable in head.numbers]
    sums += [{late: 1, early: sign} for sign in signs for early, late in pairs]
    return [total for total in sums if not (head.frame and head.assigned.isdisjoint(total))]


def directions(head: Head, problem: Problem, sums: Sequence[Sum]) -> list[tuple[Sum, list[int]]]:
    """The sums that the triple compares and the given ones, each with its likely bounds."""
    near = [size + step for size in problem.constants for step in (-1, 0, 1)]
    anywhere = {*_NEAR_ZERO, *near, *[-size for size in near]}
    found: dict[frozenset[tuple[Term, int]], tuple[Sum, list[int]]] = {}
    for total, bound in _compared_sums(head, problem):
        overshoots = {bound + size + step for size in problem.constants[:8] for step in (-1, 0)}
        found.setdefault(frozenset(total.items()), (total, sorted(anywhere | overshoots)))
    for total in [scaled(one, sign) for one in sums for sign in (1, -1)]:
        likely = anywhere if len(total) == 1 else _NEAR_ZERO
        found.setdefault(frozenset(total.items()), (total, sorted(likely)))
    return list(found.values())


def _compared_sums(head: Head, problem: Problem) -> Iterator[tuple[Sum, int]]:
    for comparison in problem.comparisons(head):
        total = difference(*comparison.args)
        constant = total.pop(ONE, 0)
        if total and all(part in head.numbers for part in total) and head.can_state(comparison):
            yield total, -constant
            yield scaled(total, -1), constant
