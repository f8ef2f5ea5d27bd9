"""Polynomial equalities that all samples satisfy.

Monomials are added one by one, a variable at a time. One that depends on those before it gives an
equality, and its multiples are then skipped. Slowly growing variables come first, so that the
others are stated in terms of them: `x = n^3`.
"""

from collections.abc import Iterator, Sequence
from math import comb

from while_lang.algebra.linear import ONE, monomial
from while_lang.inference.guesses.linear import Equalities
from while_lang.inference.guesses.span import PRIME, Span
from while_lang.inference.heads import Head
from while_lang.inference.problem import Problem
from while_lang.inference.samples import Samples
from while_lang.inference.wording import equation
from while_lang.semantics.values import State
from while_lang.syntax.terms import Term, Var

_HIGHEST_DEGREE = 6
_LONGEST = 12  # monomials in one equality

Powers = tuple[int, ...]


def polynomial_equalities(
    head: Head, _: Problem, samples: Samples, most_monomials: int
) -> list[Term]:
    """Those of the highest degree that the number of monomials allows, and at least 2."""
    states = samples.states(head, 2 * most_monomials)
    variables = independent_variables(head, states)
    room = min(most_monomials, len(states))
    degrees = [d for d in range(2, _HIGHEST_DEGREE + 1) if comb(len(variables) + d, d) <= room]
    found = _equalities(variables, states, max(degrees, default=2), samples)
    return samples.likely(found, head, 3 * most_monomials)


def independent_variables(head: Head, states: Sequence[State]) -> list[Var]:
    """The variables, slowest first, without those that are linear in earlier ones."""

    def growth(variable: Var) -> int:
        values = [state[variable.name] for state in states]
        return sum(value.bit_length() for value in values if isinstance(value, int))

    hull = Equalities([*head.fixed, *sorted(head.changing, key=growth)])
    hull.admit(states)
    return hull.independent()


def _equalities(
    variables: Sequence[Var], states: Sequence[State], degree: int, samples: Samples
) -> Iterator[Term]:
    span = Span(len(states))
    span.relation(ONE, [1] * len(states), extend=True)
    columns: dict[Powers, list[int]] = {(0,) * len(variables): [1] * len(states)}
    for at, variable in enumerate(variables):
        values = samples.column(variable, states) or []
        pending = list(columns)
        for lower in pending:
            powers = (*lower[:at], lower[at] + 1, *lower[at + 1 :])
            # On few values some polynomial is always 0, which says nothing of the loop.
            if powers[at] >= len({*values}):
                continue
            if sum(powers) > degree or not all(one in columns for one in _divisors(powers)):
                continue
            if span.is_crowded():
                return
            samples.evaluator.step(len(states))
            column = [a * b % PRIME for a, b in zip(columns[lower], values, strict=True)]
            term = monomial(variables, powers)
            total = span.relation(term, column, extend=True)
            if total is None:
                columns[powers] = column
                pending.append(powers)
            elif 0 < len(total) <= _LONGEST:
                yield equation(term, total)


def _divisors(powers: Powers) -> Iterator[Powers]:
    for at, power in enumerate(powers):
        if power:
            yield (*powers[:at], power - 1, *powers[at + 1 :])
