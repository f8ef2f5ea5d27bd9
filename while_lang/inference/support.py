"""Choosing, from many facts, a few that prove the goals and each other.

This works backwards from the goals, so a guess that nothing needs is never proved at all.
"""

from collections.abc import Sequence

from while_lang.inference.checker import Checker
from while_lang.inference.problem import Fact, Goal
from while_lang.solver.validity import Status

_MOST_RESTARTS = 25


def support(
    goals: Sequence[Goal], known: Sequence[Fact], pool: Sequence[Fact], checker: Checker
) -> list[Fact] | None:
    """Facts of the pool, early ones for choice, that are inductive and prove the goals.

    The known facts are invariants already, and come free. None if the pool is not enough.
    """
    pool = list(pool)
    for _ in range(_MOST_RESTARTS):
        chosen: list[Fact] = []
        pending: list[tuple[Fact | None, Goal]] = [(None, goal) for goal in goals]
        for owner, goal in pending:
            more = _needed(goal, [*known, *chosen], [f for f in pool if f not in chosen], checker)
            if more is None:
                if owner is None:
                    return None
                pool.remove(owner)
                break
            chosen += more
            pending += [(fact, own) for fact in more for own in checker.problem.goals_for(fact)]
        else:
            return chosen
    return None


def _needed(goal: Goal, given: list[Fact], pool: list[Fact], checker: Checker) -> list[Fact] | None:
    """What must be added to the given facts to prove one goal."""
    if checker.proves(goal, given):
        return []
    heads = checker.problem.heads_assumed(goal[0])
    pool = [fact for fact in pool if fact[0] in heads]
    whole = checker.status(goal, given + pool) if pool else Status.INVALID
    if whole is Status.INVALID:
        return None
    needed: list[Fact] = []
    suffices = whole is Status.VALID
    while pool:
        length = _shortest_prefix(goal, given + needed, pool, checker, suffices)
        if length is None:
            return None
        needed.append(pool[length - 1])
        pool, suffices = pool[: length - 1], True
        if checker.proves(goal, given + needed):
            break
    return needed


def _shortest_prefix(
    goal: Goal, given: list[Fact], pool: list[Fact], checker: Checker, suffices: bool
) -> int | None:
    """Too many facts can choke Z3, so a short prefix may work where the whole pool does not."""
    short, enough = 0, 1
    while enough < len(pool) and not checker.proves(goal, given + pool[:enough]):
        short, enough = enough, 3 * enough
    if enough >= len(pool) and not suffices:
        return None
    enough = min(enough, len(pool))
    while enough - short > 1:
        middle = (short + enough) // 2
        if checker.proves(goal, given + pool[:middle]):
            enough = middle
        else:
            short = middle
    return enough


def trimmed(goals: Sequence[Goal], facts: Sequence[Fact], checker: Checker) -> list[Fact]:
    """The facts without any that the rest can do without, as far as a share of the time allows."""
    kept, problem, budget = list(facts), checker.problem, checker.solver.budget
    # After a long search the kernel will need long too, and a verdict matters more than tidiness.
    with budget.share(0.4 if budget.remaining > budget.elapsed else 0.1):
        chosen = support(goals, [], facts, checker)
        kept = [fact for fact in facts if chosen is None or fact in chosen]
        for fact in kept[::-1]:
            others = [other for other in kept if other != fact]
            own = [goal for other in others for goal in problem.goals_for(other)]
            affected = [
                goal for goal in [*goals, *own] if fact[0] in problem.heads_assumed(goal[0])
            ]
            if all(checker.proves(goal, others) for goal in affected):
                kept = others
    return kept
