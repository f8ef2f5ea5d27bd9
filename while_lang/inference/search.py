"""The order in which the techniques are tried: cheap ones first, until the facts are enough."""

from collections.abc import Callable, Iterator, Sequence

from while_lang.inference.checker import Checker
from while_lang.inference.guesses.arrays import quantified_facts
from while_lang.inference.guesses.cases import Listed, case_families
from while_lang.inference.guesses.closed_forms import closed_forms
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
from while_lang.inference.ranking import Ranking
from while_lang.inference.samples import Samples
from while_lang.inference.screen import is_linear
from while_lang.inference.spacer import GUIDED, spacer_facts
from while_lang.inference.support import minimal, support
from while_lang.inference.tidying import invariant_of, ugliness
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.programs import Triple
from while_lang.syntax.terms import Term

Technique = Callable[[Head, Problem, Samples], list[Term]]


def candidates(triple: Triple, solver: Solver, frame: bool) -> Iterator[Triple]:
    """The triple with its missing invariants and variants filled in, for the kernel to check."""
    search = _Search(Problem(triple, frame), solver)
    for _ in search.stages():
        if search.samples.is_false:
            return
        yield from search.solutions()


class _Search:
    def __init__(self, problem: Problem, solver: Solver) -> None:
        self.problem = problem
        self.checker = Checker(problem, solver)
        self.samples = Samples(problem, solver)
        self.known: list[Fact] = []  # linear, and inductive together
        self.guessed: list[Fact] = []  # not proved yet

    def stages(self) -> Iterator[None]:
        """Gather more and more facts, and pause whenever there are new ones."""
        problem, samples = self.problem, self.samples
        samples.gather(24)
        self._establish(self._linear_families)
        self._guess(plain_wishes)
        yield
        if not problem.open_heads:
            return
        is_plain = all(map(is_linear, problem.terms))
        if not is_plain:
            yield from self._beyond_linear()
        if self._establish(
            lambda head: [Remainders(simple_sums(head)), *self._linear_families(head)]
        ):
            yield
        if self._establish(self._case_families):
            yield
        if self._ask_spacer(3_000_000, guided=True):
            yield
        if is_plain:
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
        self.known = _nicest_first([*self.known, *found])
        return bool(found)

    def _guess(self, *techniques: Technique) -> bool:
        heads, problem = self.problem.open_heads, self.problem
        found = [
            (h, fact) for one in techniques for h in heads for fact in one(h, problem, self.samples)
        ]
        return self._add_guesses(_nicest_first(found))

    def _ask_spacer(self, work: int, guided: bool) -> bool:
        options = GUIDED if guided else ()
        return self._add_guesses(spacer_facts(self.known, {}, self.checker, work, options))

    def _add_guesses(self, facts: Sequence[Fact]) -> bool:
        had = {*self.known, *self.guessed}
        self.guessed += [fact for fact in dict.fromkeys(facts) if fact not in had]
        return not had.issuperset(facts)

    def solutions(self) -> Iterator[Triple]:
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
        facts, goals = _nicest_first([*self.known, *chosen]), problem.goals(variants)
        few = None
        with checker.solver.budget.share(0.6):
            few = support(goals, [], facts, checker)
            few = few and minimal(goals, _nicest_first(few), checker)
        if few is not None:
            yield self._annotated(few, variants)
        yield self._annotated(facts, variants)

    def _variants(self, facts: Sequence[Fact]) -> Variants | None:
        found = {}
        for head in self.problem.endless_heads:
            if (variant := Ranking(head, facts, self.checker, self.samples).variant()) is None:
                return None
            found[head] = variant
        return found

    def _annotated(self, facts: Sequence[Fact], variants: Variants) -> Triple:
        heads = self.problem.open_heads
        invariants = {h: invariant_of([fact for owner, fact in facts if owner is h]) for h in heads}
        return self.problem.annotated(invariants, variants)


def _nicest_first(facts: Sequence[Fact]) -> list[Fact]:
    return sorted(dict.fromkeys(facts), key=lambda fact: ugliness(fact[1]))
