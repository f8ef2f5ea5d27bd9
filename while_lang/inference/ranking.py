"""Variants: a measure that falls in every pass, or several in lexicographic order.

Likely measures are tried first, then a linear one is solved for. Passes from sample runs, and those
that Z3 finds against a wrong measure, rule out most of them without a query.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from while_lang.algebra.linear import ONE, collected, difference, written
from while_lang.algebra.tidying import opposite
from while_lang.inference.checker import Checker
from while_lang.inference.heads import Head
from while_lang.inference.problem import Fact, Variants
from while_lang.inference.samples import Samples
from while_lang.inference.screen import is_linear
from while_lang.semantics.values import State
from while_lang.syntax.programs import Assign, evaluated, terms_of, walk
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import (
    Num,
    Op,
    Term,
    Var,
    comparisons,
    conj,
    implies,
    op,
    plus,
    size,
    within,
)

_MOST_PARTS = 4
_MOST_OFFSETS = 4
_MOST_FLAGS = 3
_MOST_IN_PHASES = 16
_MOST_FITS = 12
_COEFFICIENT_SIZES = (1, 3, 10, 100)


def find_variants(facts: Sequence[Fact], checker: Checker, samples: Samples) -> Variants | None:
    """A variant for each loop that lacks one, taking the facts as invariants."""
    found: dict[Head, tuple[Term, ...]] = {}
    for head in checker.problem.endless_heads:
        if (variant := _Ranking(head, facts, checker, samples).variant()) is None:
            return None
        for part in variant[-2::-1]:
            shorter = tuple([other for other in variant if other is not part])
            if all(checker.proves(goal, facts) for goal in checker.problem.goals({head: shorter})):
                variant = shorter
        found[head] = variant
    return found


class _Ranking:
    """The search for one loop's variant, given some invariants."""

    def __init__(
        self, head: Head, facts: Sequence[Fact], checker: Checker, samples: Samples
    ) -> None:
        self._head = head
        self._facts = facts
        self._checker = checker
        self._samples = samples
        self._clause = checker.problem.passes[head]
        self._parts: list[Term] = []
        self._steps = samples.steps(head)  # those in which no part so far falls
        self._measures = list(dict.fromkeys(_measures(head, facts)))
        self._switches = list(_switches(head, self._measures))

    def variant(self) -> tuple[Term, ...] | None:
        while not (last := self._always_falling()):
            part = self._never_rising(self._measures) or self._never_rising(self._switches)
            if part is None or len(self._parts) == _MOST_PARTS:
                last = self._fitted()
                break
            self._parts.append(part)
            pairs = zip(self._steps, self._drops(part), strict=True)
            self._steps = [step for step, drop in pairs if not drop]
        return (*self._parts, last) if last else None

    def _always_falling(self) -> Term | None:
        for measure in [*self._measures, *self._switches]:
            if self._changes(measure, "<") and (bounded := self._bounded(measure)):
                return bounded
        return None

    def _never_rising(self, measures: Sequence[Term]) -> Term | None:
        """The measure that takes care of most passes, of those that never rise."""
        unbounded, measures = None, [one for one in measures if self._seems_to_drop(one, least=0)]
        for measure in sorted(measures, key=lambda one: -sum(map(bool, self._drops(one)))):
            if any(self._drops(measure)) and self._changes(measure, "<="):
                if bounded := self._bounded(measure):
                    return bounded
                floored = op("max", plus(measure, 1), 0)
                unbounded = unbounded or (floored if any(self._drops(floored)) else None)
        return unbounded

    def _drops(self, measure: Term) -> list[int]:
        return self._samples.drops(measure, self._steps)

    def _seems_to_drop(self, measure: Term, least: int) -> bool:
        drops = (self._samples.drops(measure, [step])[0] for step in reversed(self._steps))
        return all(drop >= least for drop in drops)

    def _changes(self, measure: Term, relation: str) -> bool:
        if not self._seems_to_drop(measure, least=1 if relation == "<" else 0):
            return False
        return self._holds(op(relation, self._after(measure), self._before(measure)))

    def _bounded(self, measure: Term) -> Term | None:
        """The measure plus a number, such that it is never negative when a pass starts."""
        sizes = self._checker.problem.constants
        offsets = sorted({0, 1, 2, *sizes, *[n + 1 for n in sizes], 2 * sum(sizes)})
        for _ in range(_MOST_OFFSETS):
            values = self._samples.column(measure, [step[0] for step in self._steps]) or [0]
            offsets = [offset for offset in offsets if offset + min(values) >= 0]
            if not offsets:
                break
            raised = collected(plus(measure, offsets[0])) if offsets[0] else measure
            if self._holds(op(">=", self._before(raised), 0)):
                return raised
            offsets = offsets[len(offsets) // 2 or 1 :]
        return None

    def _fitted(self) -> Term | None:
        """Solve for a linear measure that suits the known passes, until no new one breaks it."""
        numbers = self._head.numbers
        unknowns: dict[Term, Var] = {one: Var(f"#times {one.name}") for one in numbers}
        unknowns[ONE] = Var("#constant")
        sizes = list(_COEFFICIENT_SIZES)
        for _ in range(_MOST_FITS):
            demands = [within(unknowns[one], (Num(-sizes[0]), Num(sizes[0]))) for one in numbers]
            for step in self._steps[-40:]:
                before, after = (self._linear_form(unknowns, state) for state in step)
                demands += [op(">=", before, 0), op("<", after, before)]
            model = self._checker.screen.model(demands, list(unknowns.values()), is_hard=False)
            if isinstance(model, bool):
                if not (sizes := sizes[1:]):
                    break
                continue
            found = {one: self._samples.evaluator.value(unknowns[one], model) for one in unknowns}
            measure = written({one: found[one] for one in numbers if found[one]})
            steady = written({one: found[one] for one in self._head.changing if found[one]})
            if self._changes(measure, "<"):
                forms = (steady, measure, plus(steady, found[ONE]), plus(measure, found[ONE]))
                if raised := next(filter(None, map(self._bounded, forms)), None):
                    return raised
        return None

    def _linear_form(self, unknowns: dict[Term, Var], state: State) -> Term:
        values = {name: self._samples.evaluator.value(one, state) for one, name in unknowns.items()}
        return written({name: value for name, value in values.items() if value})

    def _before(self, term: Term) -> Term:
        return substitute(term, self._clause.stretch.versions)

    def _after(self, term: Term) -> Term:
        return substitute(term, self._clause.versions)

    def _holds(self, claim: Term) -> bool:
        """Whether it is true of each pass that is left. One that it is false of is remembered."""
        unchanged = conj(*[op("=", self._after(part), self._before(part)) for part in self._parts])
        goal = implies(unchanged, claim)
        if self._checker.proves((self._clause, goal), self._facts):
            return True
        hypothesis = self._checker.problem.assuming(self._clause.hypothesis, self._facts)
        if is_linear(goal) and is_linear(hypothesis):
            model = self._checker.breach(self._clause, self._facts, goal)
            if not isinstance(model, bool):
                self._steps.append((self._clause.state_in(model), self._clause.after_in(model)))
        return False


def _measures(head: Head, facts: Sequence[Fact]) -> Iterator[Term]:
    """Distances that the loop's tests and invariants speak of, and simple blends of them."""
    guarding = comparisons(*evaluated(head.loop))
    gaps = [gap for test in guarding if head.can_state(test) for gap in _gaps(test)]
    bounds = comparisons(*[fact for owner, fact in facts if owner is head and is_linear(fact)])
    tests = [test for test in [*_loop_tests(head), *bounds] if head.can_state(test)]
    yield Num(0)  # for a loop that never makes a pass
    yield from sorted(filter(is_linear, gaps), key=size)
    yield from head.changing
    yield from (op("+", *pair) for pair in combinations(head.changing, 2))
    yield from sorted([gap for test in tests for gap in _gaps(test)], key=size)
    yield from (collected(op("+", *pair)) for pair in combinations(gaps[:8], 2))
    yield from (op("abs", gap) for gap in gaps[::2])
    yield from (op("neg", one) for one in head.changing)
    yield from (op("-", fixed, one) for one in head.changing for fixed in head.fixed)


def _switches(head: Head, measures: Sequence[Term]) -> Iterator[Term]:
    """For loops with phases: which phase it is, and measures that count in one phase alone."""
    yield from (op("if", c, 1, 0) for test in _loop_tests(head) for c in (test, opposite(test)))
    flags = [
        op("=", target, value)
        for command in walk(head.loop)
        if isinstance(command, Assign)
        for target, value in zip(command.targets, command.values, strict=True)
        if target in head.changing and not free_variables(value)
    ]
    for flag, measure in product(flags[:_MOST_FLAGS], measures[1:_MOST_IN_PHASES]):
        yield from (op("if", case, measure, 0) for case in (flag, opposite(flag)))


def _loop_tests(head: Head) -> list[Op]:
    return [test for test in comparisons(*terms_of(head.loop)) if head.can_state(test)]


def _gaps(test: Op) -> list[Term]:
    """The difference of the two sides, either way. Subtracting a number never helps a variant."""
    totals = [difference(*test.args), difference(*test.args[::-1])]
    return [written({p: n for p, n in total.items() if p != ONE or n > 0}) for total in totals]
