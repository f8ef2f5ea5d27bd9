"""The order in which the techniques are tried: cheap ones first, until the facts are enough."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product

from while_lang.inference.checker import Checker
from while_lang.inference.guesses.arrays import quantified_facts
from while_lang.inference.guesses.cases import (
    Listed,
    case_families,
    conditional_tests,
    listed_states,
)
from while_lang.inference.guesses.closed_forms import closed_forms, quotient_forms
from while_lang.inference.guesses.linear import (
    Bounds,
    Equalities,
    Remainders,
    directions,
    simple_sums,
)
from while_lang.inference.guesses.polynomials import polynomial_equalities
from while_lang.inference.guesses.powers import halving_facts, power_facts
from while_lang.inference.guesses.slopes import slopes
from while_lang.inference.guesses.wishes import exit_wishes, generalised_wishes, plain_wishes
from while_lang.inference.heads import Head
from while_lang.inference.houdini import Family, inductive_facts
from while_lang.inference.problem import Fact, Problem, Variants
from while_lang.inference.ranking import find_variants
from while_lang.inference.samples import Samples
from while_lang.inference.screen import is_linear
from while_lang.inference.spacer import spacer_facts
from while_lang.inference.support import support, trimmed
from while_lang.inference.wording import invariant_of, ugliness
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.programs import Triple, terms_of
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Term

Technique = Callable[[Head, Problem, Samples], list[Term]]

_MOST_GUESSES = 24  # of one technique, at one head


def candidates(triple: Triple, solver: Solver, frame: bool) -> Iterator[Triple]:
    """The triple with its missing invariants and variants filled in, for the kernel to check."""
    return solutions(Problem(triple, frame), solver)


def solutions(problem: Problem, solver: Solver) -> Iterator[Triple]:
    search = _Search(problem, solver)
    for effort in search.stages():
        search.checker.effort = effort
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
        self._variants_from: dict[tuple[Effort, tuple[Fact, ...]], Variants | None] = {}

    def stages(self) -> Iterator[Effort]:
        """Gather more and more facts. Pause whenever there are new ones, to try them so hard."""
        self.samples.gather(24)
        self._establish(self._linear_families)
        self._guess(plain_wishes)
        yield Effort.QUICK
        if not self.problem.open_heads:
            yield Effort.NORMAL
            return
        linear = [self._remainders_and_slopes, self._few_states, self._cases, self._guided_spacer]
        beyond = [self._closed_forms, self._quantified, self._polynomials, self._divisibility]
        for stage in [*linear, *beyond] if self.is_linear else [*beyond, *linear]:
            if stage():
                yield Effort.QUICK
        if self._guess(partial(listed_states, most=40)):
            yield Effort.QUICK
        self.samples.gather(400)
        self._guess(exit_wishes, partial(polynomial_equalities, most_monomials=400))
        yield Effort.NORMAL
        if self._add_guesses(spacer_facts(self.known, self.checker, 2_000_000, guided=False)):
            yield Effort.QUICK

    def _remainders_and_slopes(self) -> bool:
        def families(head: Head) -> list[Family]:
            more: list[Family] = [Remainders(simple_sums(head)), Bounds(slopes(head, self.samples))]
            return more + self._linear_families(head)

        self.samples.gather(48)
        return self._establish(families)

    def _few_states(self) -> bool:
        return self._guess(partial(listed_states, most=6))

    def _cases(self) -> bool:
        def families(head: Head) -> list[Family]:
            known = {fact for owner, fact in self.known if owner is head}
            cases = case_families(head, self.problem, self.samples, known)
            return [*self._linear_families(head), *cases]

        return self._establish(families) | self._guess(conditional_tests)

    def _guided_spacer(self) -> bool:
        return self._add_guesses(spacer_facts(self.known, self.checker, 400_000, guided=True))

    def _closed_forms(self) -> bool:
        self.samples.gather(80)
        return self._guess(closed_forms, generalised_wishes)

    def _quantified(self) -> bool:
        return self._guess(quantified_facts)

    def _polynomials(self) -> bool:
        self.samples.gather(160)
        return self._guess(partial(polynomial_equalities, most_monomials=130))

    def _divisibility(self) -> bool:
        return self._guess(quotient_forms, power_facts, halving_facts)

    def _linear_families(self, head: Head) -> list[Family]:
        wished = list(filter(is_linear, plain_wishes(head, self.problem, self.samples)))
        bounds = Bounds(directions(head, self.problem, simple_sums(head)))
        return [Equalities(head.numbers), bounds, Listed(wished, self.samples.evaluator)]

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
        found: list[Fact] = []
        for technique, head in product(techniques, self.problem.open_heads):
            terms = technique(head, self.problem, self.samples)
            found += [(head, term) for term in sorted(terms, key=ugliness)[:_MOST_GUESSES]]
        return self._add_guesses(found)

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
        everything = _nicest_first([*self.known, *chosen])
        yield self._annotated(trimmed(problem.goals(variants), everything, checker), variants)
        yield self._annotated(everything, variants)

    def _variants(self, facts: Sequence[Fact]) -> Variants | None:
        attempt = self.checker.effort, tuple(facts)
        if attempt not in self._variants_from:
            self._variants_from[attempt] = find_variants(facts, self.checker, self.samples)
        return self._variants_from[attempt]

    def _annotated(self, facts: Sequence[Fact], variants: Variants) -> Triple:
        heads = self.problem.open_heads
        invariants = {h: invariant_of([fact for owner, fact in facts if owner is h]) for h in heads}
        return self.problem.annotated(invariants, variants)


def _nicest_first(facts: Sequence[Fact]) -> list[Fact]:
    return sorted(
        dict.fromkeys(facts), key=lambda fact: (ugliness(fact[1]), len(free_variables(fact[1])))
    )
