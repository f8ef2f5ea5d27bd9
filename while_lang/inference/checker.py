"""Does a clause's goal follow, if these facts are taken as the invariants?"""

from collections.abc import Sequence

from while_lang.inference.problem import Fact, Goal, Problem
from while_lang.inference.screen import Screen, is_linear, needs_laws, plain
from while_lang.logic.obligations import Obligation
from while_lang.semantics.values import State
from while_lang.solver.validity import Effort, Solver, Status
from while_lang.syntax.terms import Term, implies, negation


class Checker:
    def __init__(self, problem: Problem, solver: Solver) -> None:
        self.problem = problem
        self.solver = solver
        self.screen = Screen(solver.budget)
        self.effort = Effort.QUICK
        self._too_hard: set[Obligation] = set()  # to be screened with their nonlinear parts

    def breach(self, clause: Obligation, facts: Sequence[Fact], goal: Term) -> State | bool:
        """Values of the versions that seem to break a linear goal, given linear facts.

        False if there are none, and True if Z3 cannot tell.
        """
        wanted = [*clause.versions.values(), *clause.stretch.versions.values()]
        hypothesis = self.screen.without_quantifiers(clause.hypothesis)
        if not is_linear(hypothesis) and clause not in self._too_hard:
            formulas = [self.problem.assuming(hypothesis, facts), negation(goal)]
            if (found := self.screen.model(formulas, wanted, is_hard=True)) is not True:
                return found
            self._too_hard.add(clause)
        formulas = [
            self.problem.assuming(self.screen.linearised(hypothesis), facts),
            negation(goal),
        ]
        return self.screen.model(formulas, wanted, is_hard=False)

    def status(self, goal: Goal, facts: Sequence[Fact]) -> Status:
        """INVALID may also mean that the cheap way, which nearly always does, found no proof."""
        clause, claim = goal
        if is_linear(claim):
            linear = [fact for fact in facts if is_linear(fact[1])]
            found = self.breach(clause, linear, claim)
            if found is False:
                return Status.VALID
            if len(linear) == len(facts) and is_linear(clause.hypothesis):
                return Status.UNKNOWN if found is True else Status.INVALID
        parts = [clause.hypothesis, claim, *[term for _, term in facts]]
        if self.effort is Effort.QUICK and not any(map(needs_laws, parts)):
            inlined = [(head, plain(term)) for head, term in facts]
            hypothesis = self.problem.assuming(plain(clause.hypothesis), inlined)
            return self.screen.by_matching(hypothesis, plain(claim))
        formula = implies(self.problem.assuming(clause.hypothesis, facts), claim)
        return self.solver.decide(formula, self.effort).status

    def proves(self, goal: Goal, facts: Sequence[Fact]) -> bool:
        return self.status(goal, facts) is Status.VALID

    def is_implied(self, fact: Fact, facts: Sequence[Fact]) -> bool:
        """Whether a linear fact says no more than the others at its loop's head."""
        others = [term for head, term in facts if head is fact[0]]
        return self.screen.model([*others, negation(fact[1])], [], is_hard=False) is False

    def distinct(self, facts: Sequence[Fact]) -> list[Fact]:
        """Linear facts without those that the others imply, which only slow Z3 down."""
        kept: list[Fact] = []
        for fact in facts:
            if not self.is_implied(fact, kept):
                kept.append(fact)
        for fact in kept[::-1]:
            if self.is_implied(fact, [other for other in kept if other is not fact]):
                kept.remove(fact)
        return kept
