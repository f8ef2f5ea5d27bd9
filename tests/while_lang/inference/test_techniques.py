"""The parts of the search, each against a naive definition."""

from itertools import product
from random import Random

import pytest
from sympy import Matrix

from prover.base.limits import Budget
from tests.while_lang.inference.triples import parsed
from while_lang.inference.checker import Checker
from while_lang.inference.guesses.linear import Equalities
from while_lang.inference.guesses.span import Span
from while_lang.inference.problem import Problem
from while_lang.inference.spacer import spacer_facts
from while_lang.inference.support import support
from while_lang.semantics.evaluator import Evaluator
from while_lang.solver.validity import Solver
from while_lang.syntax.terms import Var, conj, op

X, Y, Z = map(Var, "xyz")


@pytest.mark.parametrize("seed", range(12))
def test_the_equalities_describe_exactly_the_affine_hull(seed):
    random = Random(seed)
    points = [[random.randint(-2, 2) for _ in "xyz"] for _ in range(1 + seed % 4)]
    hull, truth = Equalities([X, Y, Z]), Evaluator(Budget()).truth
    hull.admit([dict(zip("xyz", point, strict=True)) for point in points])
    rank = Matrix([[1, *point] for point in points]).rank()
    for other in [*points, *random.sample(list(product(range(-2, 3), repeat=3)), 8)]:
        is_inside = Matrix([[1, *point] for point in [*points, other]]).rank() == rank
        assert truth(conj(*hull.facts()), dict(zip("xyz", other, strict=True))) == is_inside


@pytest.mark.parametrize("seed", range(8))
def test_a_planted_dependence_is_recovered_from_huge_values(seed):
    random, span = Random(seed), Span(12)
    xs, ys = ([random.randint(-(10**30), 10**30) for _ in range(12)] for _ in "xy")
    a, b = random.randint(1, 99), random.randint(-99, -1)
    assert span.relation(X, [7 * x for x in xs], extend=True) is None
    assert span.relation(Y, ys, extend=True) is None
    zs = [(7 * a + 1) * x + b * y for x, y in zip(xs, ys, strict=True)]
    assert span.relation(Z, zs) == {X: -(7 * a + 1), Y: -7 * b, Z: 7}


def test_only_variables_that_are_still_read_get_guesses():
    triple = parsed(
        "{ true } i := 0; while i < n do t := x; x := y; y := t; i := i + 1 od { x > 0 }"
    )
    (head,) = Problem(triple, frame=True).heads
    assert [one.name for one in head.changing] == ["i", "x", "y"]
    assert [one.name for one in head.fixed] == ["n", "old(x)", "old(y)"]


def test_a_guess_that_is_not_inductive_gives_way_to_one_that_is():
    problem = Problem(parsed("{ x = 0 } while * do x := x + 2 od { x != 1 }"), frame=True)
    checker, (head,) = Checker(problem, Solver(Budget(120))), problem.heads
    tempting, right = (head, op("!=", X, 1)), (head, op("=", op("%", X, 2), 0))
    assert support(problem.goals(), [], [tempting], checker) is None
    assert right in support(problem.goals(), [], [tempting, right], checker)


@pytest.mark.parametrize("guided", [False, True])
def test_spacers_answer_is_read_back_as_facts_that_prove_the_triple(guided):
    text = (
        "{ x = 0 } if n > 0 then while x < n do x := x + 1; y := n - x od fi { x > 0 ==> y >= 0 }"
    )
    problem = Problem(parsed(text), frame=True)
    checker = Checker(problem, Solver(Budget(120)))
    facts = spacer_facts([], checker, 1_000_000, guided)
    assert support(problem.goals(), [], facts, checker)
