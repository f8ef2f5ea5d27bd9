"""The order in which the techniques are tried: cheap ones first, until the facts are enough."""

from collections.abc import Callable, Iterator, Sequence

from while_lang.inference.checker import Checker
from while_lang.inference.guesses.arrays import quantified_facts
from while_lang.inference.guesses.cases import Listed, case_families
from while_lang.inference.guesses.closed_forms import closed_forms, power_facts, quotient_forms
from while_lang.inference.guesses.linear import (
    Bounds,
    Equalities,
    Remainders,
    directions,
    simple_sums,
)
from while_lang.inference.guesses.polynomials import polynomial_equalities
from while_lang.inference.guesses.wishes import exit_wishes, generalised_wishes, plain_wishes
from while_lang.inference.heads import Head
from while_lang.inference.houdini import Family, inductive_facts
from while_lang.inference.problem import Fact, Problem, Variants
from while_lang.inference.ranking import find_variants
from while_lang.inference.samples import Samples
from while_lang.inference.screen import is_linear
from while_lang.inference.spacer import spacer_facts
from while_lang.inference.support import fewer, support
from while_lang.inference.tidying import invariant_of, ugliness
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.programs import Triple, terms_of
from while_lang.syntax.terms import Term

Technique = Callable[[Head, Problem, Samples], list[Term]]


def candidates(triple: Triple, solver: Solver, frame: bool) -> Iterator[Triple]:
    """The triple with its missing invariants and variants filled in, for the kernel to check."""
    return solutions(Problem(triple, frame), solver)


def solutions(problem: Problem, solver: Solver) -> Iterator[Triple]:
    search = _Search(problem, solver)
    for _ in search.stages():
        if search.samples.is_false:
            return
        yield from search.completed()


class _Search:
    def __init__(self, problem: Problem, solver: Solver) -> None:
        self.problem = problem
        self.checker = Checker(problem, solver)
        self.samples = Samples(problem, solver)
        self.is_linear = all(map(is_linear, terms_of(problem.triple)))
        self.known: list[Fact] = []  # linear, and inductive together
        self.guessed: list[Fact] = []  # not proved yet
        self._without_variant: Sequence[Fact] | None = None  # the facts that last gave none

    def stages(self) -> Iterator[None]:
        """Gather more and more facts, and pause whenever there are new ones."""
        problem, samples = self.problem, self.samples
        samples.gather(24)
        self._establish(self._linear_families)
        self._guess(plain_wishes)
        yield
        if not problem.open_heads:
            return
        if not self.is_linear:
            yield from self._beyond_linear()
        if self._establish(
            lambda head: [Remainders(simple_sums(head)), *self._linear_families(head)]
        ):
            yield
        if self._establish(self._case_families):
            yield
        if self._ask_spacer(3_000_000, guided=True):
            yield
        if self.is_linear:
            yield from self._beyond_linear()
        if self._ask_spacer(6_000_000, guided=False):
            yield
        samples.gather(400)
        self._guess(exit_wishes)
        self._guess(lambda head, *_: polynomial_equalities(head, samples, 400))
        self.checker.effort = Effort.NORMAL
        yield

    def _beyond_linear(self) -> Iterator[None]:
        samples = self.samples
        samples.gather(80)
        if self._guess(closed_forms, generalised_wishes):
            yield
        if self._guess(quantified_facts):
            yield
        samples.gather(160)
        if self._guess(lambda head, *_: polynomial_equalities(head, samples, 130)):
            yield
        if self._guess(quotient_forms, power_facts):
            yield

    def _linear_families(self, head: Head) -> list[Family]:
        wished = list(filter(is_linear, plain_wishes(head, self.problem, self.samples)))
        bounds = Bounds(directions(head, self.problem, simple_sums(head)))
        return [Equalities(head.numbers), bounds, Listed(wished, self.samples.evaluator)]

    def _case_families(self, head: Head) -> list[Family]:
        known = {fact for owner, fact in self.known if owner is head}
        return [
            *self._linear_families(head),
            *case_families(head, self.problem, self.samples, known),
        ]

    def _establish(self, families_at: Callable[[Head], Sequence[Family]]) -> bool:
        """Add what is inductive of some linear guesses. Whether there was any."""
        families = {head: families_at(head) for head in self.problem.open_heads}
        for head in families:
            for family in families[head]:
                family.admit(self.samples.states(head))
        found = inductive_facts(families, self.known, self.checker)
        before, self.known = self.known, _nicest_first([*self.known, *found])
        if not self.is_linear:
            self.known = self.checker.distinct(self.known)
        return self.known != before

    def _guess(self, *techniques: Technique) -> bool:
        heads, problem = self.problem.open_heads, self.problem
        found = [
            (h, fact) for one in techniques for h in heads for fact in one(h, problem, self.samples)
        ]
        return self._add_guesses(found)

    def _ask_spacer(self, work: int, guided: bool) -> bool:
        return self._add_guesses(spacer_facts(self.known, {}, self.checker, work, guided))

    def _add_guesses(self, facts: Sequence[Fact]) -> bool:
        had, is_implied = {*self.known, *self.guessed}, self.checker.is_implied
        new = [fact for fact in dict.fromkeys(facts) if fact not in had]
        new = [fact for fact in new if not (is_linear(fact[1]) and is_implied(fact, self.known))]
        self.guessed = _nicest_first([*self.guessed, *new])
        return bool(new)

    def completed(self) -> Iterator[Triple]:
        """If the facts at hand are enough: a tidy solution, and then one with every fact."""
        problem, checker = self.problem, self.checker
        states = {head: self.samples.states(head) for head in problem.open_heads}
        self.guessed = [
            (head, fact)
            for head, fact in self.guessed
            if (head, fact) not in self.known and self.samples.agree_with(fact, states[head])
        ]
        chosen = support(problem.goals(), self.known, self.guessed, checker)
        if chosen is None:
            return
        variants = self._variants([*self.known, *chosen])
        if variants is None and len(self.guessed) > len(chosen):
            variants = self._variants([*self.known, *self.guessed])
            goals = problem.goals(variants)
            chosen = support(goals, self.known, self.guessed, checker) if variants else None
        if variants is None or chosen is None:
            return
        everything = few = _nicest_first([*self.known, *chosen])
        with checker.solver.budget.share(0.4):
            for few in fewer(problem.goals(variants), everything, checker):  # noqa: B007
                pass
        yield self._annotated(few, variants)
        yield self._annotated(everything, variants)

    def _variants(self, facts: Sequence[Fact]) -> Variants | None:
        if facts == self._without_variant:
            return None
        found = find_variants(facts, self.checker, self.samples)
        if found is None:
            self._without_variant = facts
        return found

    def _annotated(self, facts: Sequence[Fact], variants: Variants) -> Triple:
        heads = self.problem.open_heads
        invariants = {h: invariant_of([fact for owner, fact in facts if owner is h]) for h in heads}
        return self.problem.annotated(invariants, variants)


def _nicest_first(facts: Sequence[Fact]) -> list[Fact]:
    return sorted(dict.fromkeys(facts), key=lambda fact: ugliness(fact[1]))
