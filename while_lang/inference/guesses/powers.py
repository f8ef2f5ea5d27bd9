"""Variables that are doubled or halved at each pass, or scaled by any other number."""

from collections.abc import Iterator
from itertools import product

from while_lang.algebra.linear import ONE
from while_lang.inference.heads import Head
from while_lang.inference.problem import Problem
from while_lang.inference.samples import Samples
from while_lang.syntax.programs import Assign, walk
from while_lang.syntax.substitution import fresh
from while_lang.syntax.terms import Binder, Num, Op, Term, Var, conj, op, plus

_HIGHEST_EXPONENT = 256


def _updates(problem: Problem) -> Iterator[tuple[Term, Term]]:
    for command in walk(problem.triple.program):
        if isinstance(command, Assign):
            yield from zip(command.targets, command.values, strict=True)


def multiplications(problem: Problem) -> Iterator[tuple[Var, Term]]:
    """Each `x` and `e` for which the program has `x := x * e`."""
    for target, value in _updates(problem):
        match target, value:
            case Var(), Op("*", (left, right)) if target in (left, right):
                yield target, right if left == target else left
            case Var(), Op("+", (left, right)) if target == left == right:
                yield target, Num(2)


def halving_facts(head: Head, problem: Problem, samples: Samples) -> list[Term]:
    """For `m := m / 2`, what is left of the start: `m * 2^k <= n and n < (m + 1) * 2^k`."""
    found: list[Term] = []
    for target, value in _updates(problem):
        match value:
            case Op("/", (dividend, Num() as base)) if dividend == target:
                others: list[Term] = [one for one in head.changing if one != target]
                powers = [op("^", base, plus(one, step)) for one in others for step in (0, -1)]
                scales: list[Term] = [*others, *powers]
                for scale, start in product(scales, head.fixed):
                    low, high = op("*", target, scale), op("*", plus(target, 1), scale)
                    found.append(conj(op("<=", low, start), op("<", start, high)))
    return samples.likely(found, head)


def power_facts(head: Head, problem: Problem, samples: Samples) -> list[Term]:
    """Facts like `exists k: k >= 0 and d = b * 2^k`, which show that halving loses nothing."""
    exponent = fresh(Var("k"), {variable.name for variable in head.visible})
    found: list[Term] = []
    for variable, base in dict.fromkeys(multiplications(problem)):
        if not (isinstance(base, Num) and base.value > 1 and variable in head.changing):
            continue
        if start := _start(variable, base.value, head, samples):
            power = op("^", base, exponent)
            is_power = op("=", variable, power if start == ONE else op("*", start, power))
            found.append(Binder("exists", exponent, None, conj(op(">=", exponent, 0), is_power)))
    return found


def _start(variable: Var, base: int, head: Head, samples: Samples) -> Term | None:
    """What the variable is always a power of the base times: 1, or another variable."""
    states, powers = samples.states(head), {base**n for n in range(_HIGHEST_EXPONENT)}
    values = samples.column(variable, states) or []
    starts: list[Term] = [ONE, *head.fixed]
    for start in starts:
        pairs = zip(values, samples.column(start, states) or [], strict=True)
        if all(unit and not value % unit and value // unit in powers for value, unit in pairs):
            return start
    return None
