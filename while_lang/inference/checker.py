"""Does a clause's goal follow, if these facts are taken as the invariants?"""

from collections.abc import Sequence

from while_lang.inference.problem import Fact, Goal, Problem
from while_lang.inference.screen import Screen, is_linear, needs_laws, plain
from while_lang.logic.obligations import Obligation
from while_lang.semantics.values import State
from while_lang.solver.validity import Effort, Solver, Status
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Term, has_quantifier, implies, negation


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
        """INVALID may also mean that a cheap way, which nearly always does, found no proof."""
        clause, claim = goal
        status = self._screened(goal, facts)
        if status is not None:
            return status
        formula = implies(self.problem.assuming(clause.hypothesis, facts), claim)
        return self.solver.decide(formula, self.effort).status

    def _screened(self, goal: Goal, facts: Sequence[Fact]) -> Status | None:
        """The screen's answer, if the solver is unlikely to have a better one."""
        clause, claim = goal
        parts = [clause.hypothesis, claim, *[term for _, term in facts]]
        if is_linear(claim):
            found = self.breach(clause, [fact for fact in facts if is_linear(fact[1])], claim)
            if found is False:
                return Status.VALID
            if all(map(is_linear, parts)):
                return None if found is True else Status.INVALID
        if self.effort is not Effort.QUICK or any(map(needs_laws, parts)):
            return None
        inlined = [(head, plain(term)) for head, term in facts]
        hypothesis = self.problem.assuming(plain(clause.hypothesis), inlined)
        status = self.screen.by_matching(hypothesis, plain(claim))
        # Matching can go round in circles on a precondition like `a[k] <= a[k + 1]`.
        is_lost = status is Status.UNKNOWN and has_quantifier(plain(clause.hypothesis))
        return None if is_lost else status

    def proves(self, goal: Goal, facts: Sequence[Fact]) -> bool:
        return self.status(goal, facts) is Status.VALID

    def is_implied(self, fact: Fact, facts: Sequence[Fact]) -> bool:
        """Whether a linear fact says no more than the others at its loop's head."""
        others = [term for head, term in facts if head is fact[0]]
        return self.screen.model([*others, negation(fact[1])], [], is_hard=False) is False

    def distinct(self, facts: Sequence[Fact]) -> list[Fact]:
        """Linear facts without those that the others imply, which only slow Z3 down.

        The bound of one variable stays, since `0 <= i` reads better than `0 <= c <= i`.
        """
        kept: list[Fact] = []
        for fact in facts:
            if not self.is_implied(fact, kept):
                kept.append(fact)
        for fact in kept[::-1]:
            others = [other for other in kept if other is not fact]
            if len(free_variables(fact[1])) > 1 and self.is_implied(fact, others):
                kept.remove(fact)
        return kept
