"""Annotations that the kernel accepts, as close to the user's own as we can find."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from while_lang.algebra.linear import collected_inside
from while_lang.explanation.conditions import readable
from while_lang.inference.heads import inner_first
from while_lang.inference.problem import Problem
from while_lang.inference.search import solutions
from while_lang.logic.kernel import Kernel, NotValid, opening
from while_lang.logic.obligations import Obligation
from while_lang.refutation.flaws import Flaw, assertions_at
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.programs import (
    Claim,
    Loop,
    Program,
    Skip,
    Triple,
    rewritten,
    walk,
    without_annotations,
)
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Op, Term, conj, conjuncts, current, implies

_MOST_STRENGTHENINGS = 12


class Change(NamedTuple):
    """What a repair does to the annotations of one loop, or to one assertion of an outline."""

    at: Loop | Claim  # as the user wrote it
    dropped: list[Term]
    added: list[Term]
    variant: tuple[Term, ...]  # empty if it stays


def repair(
    triple: Triple, flaws: Sequence[Flaw], frame: bool, solver: Solver
) -> list[Change] | None:
    """The changes with which the kernel proves the triple, if we find any."""
    for draft, share in _drafts(triple, flaws):
        with solver.budget.share(share):
            bare = rewritten(draft, lambda one: Skip() if isinstance(one, Claim) else one)
            for solved in solutions(Problem(bare, frame, strengthen=True), solver):
                if proved := _certified(_with_loops_of(solved, draft), frame, solver):
                    return list(_changes(triple, proved))
    return None


def _drafts(triple: Triple, flaws: Sequence[Flaw]) -> Iterator[tuple[Triple, float]]:
    """The triple without what runs show to be false; then, without any annotation of a loop."""

    def sound(command: Program) -> Program:
        false = [flaw.part for flaw in flaws if flaw.at.span is command.span]
        kept = [part for part in assertions_at(command) if part not in false]
        if isinstance(command, Loop):
            variant = () if None in false else command.variant
            return replace(command, invariants=tuple(kept), variant=variant)
        return replace(command, assertion=conj(*kept)) if isinstance(command, Claim) else command

    kept = rewritten(triple, sound)
    none = replace(kept, program=without_annotations(kept.program))
    yield kept, 0.5 if kept != none else 0.9
    if kept != none:
        yield none, 0.9


def _with_loops_of(solved: Triple, draft: Triple) -> Triple:
    """The draft, outline and all, with the loop annotations that were found without the outline."""
    in_order = iter(inner_first(solved.program))

    def annotated(command: Program) -> Program:
        if not isinstance(command, Loop):
            return command
        loop = next(in_order)
        return replace(command, invariants=loop.invariants, variant=loop.variant)

    return rewritten(draft, annotated)


def _certified(triple: Triple, frame: bool, solver: Solver) -> Triple | None:
    """The triple as the kernel accepts it. An assertion gets what the code after it needs."""
    for _ in range(_MOST_STRENGTHENINGS):
        try:
            Kernel(solver, frame).annotated(opening(triple), Effort.NORMAL).conclude()
        except NotValid as refusal:
            if refusal.obligation is None or not isinstance(refusal.obligation.source, Claim):
                return None
            triple = _strengthened(triple, refusal.obligation)
        else:
            return triple
    return None


def _strengthened(triple: Triple, broken: Obligation) -> Triple:
    condition, known = readable(broken)[0], assertions_at(broken.source or Skip())
    if isinstance(condition, Op) and condition.op == "==>":
        premises = [part for part in conjuncts(condition.args[0]) if part not in known]
        condition = implies(conj(*premises), condition.args[1])
    if not {*map(current, free_variables(condition))} <= {*map(current, broken.versions)}:
        return triple

    def stronger(command: Program) -> Program:
        if isinstance(command, Claim) and command is broken.source:
            return replace(command, assertion=conj(command.assertion, collected_inside(condition)))
        return command

    return rewritten(triple, stronger)


def _changes(written: Triple, proved: Triple) -> Iterator[Change]:
    for old, new in zip(walk(written.program), walk(proved.program), strict=True):
        if isinstance(old, Loop | Claim):
            before, after = assertions_at(old), assertions_at(new)
            dropped = [part for part in before if part not in after]
            added = [part for part in after if part not in before]
            is_new = isinstance(old, Loop) and isinstance(new, Loop) and old.variant != new.variant
            if dropped or added or is_new:
                yield Change(old, dropped, added, getattr(new, "variant", ()) if is_new else ())
