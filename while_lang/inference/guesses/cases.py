"""Disjunctive facts: what holds whenever some test of the triple goes one way."""

from collections.abc import Sequence

from while_lang.algebra.linear import compared, difference
from while_lang.algebra.tidying import opposite
from while_lang.inference.guesses.linear import Bounds, Equalities, directions, simple_sums
from while_lang.inference.heads import Head
from while_lang.inference.houdini import Family
from while_lang.inference.problem import Problem
from while_lang.inference.samples import Samples
from while_lang.inference.screen import is_linear
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.values import State, literal
from while_lang.syntax.terms import FALSE, Term, conj, disj, implies, op

_MOST_CASES = 20


class Listed:
    """Guesses that are dropped, and not weakened, when a state breaks them."""

    def __init__(self, facts: Sequence[Term], evaluator: Evaluator) -> None:
        self._facts = list(facts)
        self._evaluator = evaluator

    def admit(self, states: Sequence[State]) -> None:
        truth = self._evaluator.truth
        self._facts = [fact for fact in self._facts if all(truth(fact, one) for one in states)]

    def facts(self) -> list[Term]:
        return self._facts


class Case:
    """Families that see only the states in which a condition holds."""

    def __init__(
        self, condition: Term, families: Sequence[Family], known: set[Term], evaluator: Evaluator
    ) -> None:
        self._condition = condition
        self._families = families
        self._needless = {*known, condition}
        self._evaluator = evaluator
        self._implications: dict[Term, Term] = {FALSE: opposite(condition)}

    def admit(self, states: Sequence[State]) -> None:
        inside = [state for state in states if self._evaluator.truth(self._condition, state)]
        for family in self._families:
            family.admit(inside)

    def facts(self) -> list[Term]:
        facts = [f for family in self._families for f in family.facts() if f not in self._needless]
        for fact in facts:
            if fact not in self._implications:
                self._implications[fact] = op("==>", self._condition, fact)
        return [self._implications[fact] for fact in facts]


def case_families(head: Head, problem: Problem, samples: Samples, known: set[Term]) -> list[Family]:
    """For each condition, the equalities and bounds that hold under it."""
    sums = directions(head, problem, simple_sums(head, signs=()))
    return [
        Case(condition, [Equalities(head.numbers), Bounds(sums)], known, samples.evaluator)
        for condition in _conditions(head, problem, samples)[:_MOST_CASES]
    ]


def conditional_tests(head: Head, problem: Problem, samples: Samples) -> list[Term]:
    """What a flag remembers of a test that is not linear: `found = 1 ==> a[i] = v`."""
    tests = [test for test in problem.comparisons(head) if not is_linear(test)]
    states, found = samples.states(head), []
    outcomes = [one for test in tests for one in (test, opposite(test))]
    outcomes = [one for one in outcomes if not samples.agree_with(one, states)]
    for condition in _conditions(head, problem, samples)[:_MOST_CASES] if outcomes else ():
        inside = [state for state in states if samples.evaluator.truth(condition, state)]
        true = [one for one in outcomes if inside and samples.agree_with(one, inside)]
        found += [implies(condition, one) for one in true]
    return samples.likely(found, head)


def listed_states(head: Head, _: Problem, samples: Samples, most: int) -> list[Term]:
    """A loop that starts from fixed numbers has few states. Then the list of them is invariant."""
    rows = {tuple(state[one.name] for one in head.changing) for state in samples.states(head)}
    if not head.changing or not 0 < len(rows) <= most:
        return []
    cases = [zip(head.changing, map(literal, row), strict=True) for row in sorted(rows)]
    return [disj(*[conj(*[op("=", *pair) for pair in case]) for case in cases])]


def _conditions(head: Head, problem: Problem, samples: Samples) -> list[Term]:
    """The triple's tests, both ways; and whether a counter has gone past the bound of one."""
    tests = [test for test in problem.comparisons(head) if is_linear(test)]
    found: list[Term] = []
    for test in tests:
        total = difference(*test.args)
        found += [compared(test.op, total), opposite(compared(test.op, total))]
    found[2:2] = _started(head, samples)
    for test in tests:
        found += [compared(relation, difference(*test.args)) for relation in ("<", ">")]
    return list(dict.fromkeys(found))


def _started(head: Head, samples: Samples) -> list[Term]:
    """Conditions that tell the first visit from later ones, such as `i = 0` and `i != 0`."""
    firsts, found = samples.first_states(head), []
    for variable in head.changing:
        for start in [*{state[variable.name] for state in firsts[:1]}, *head.fixed]:
            if isinstance(start, int | Term) and samples.agree_with(
                op("=", variable, start), firsts
            ):
                found += [op("!=", variable, start), op("=", variable, start)]
                break
    return list(found[:6])
