"""The rules of Hoare logic. Nothing else makes a `Theorem`.

A rule is used backwards: given a goal, it checks the goal's shape, has Z3 prove its side
conditions, and returns a `Step` with the goals that are left. Once those are theorems, the step
concludes. All rules serve partial and total correctness alike, but for the loop rule.

def(E) says that computing E does not fault. A guard `*` counts as true in both `B` and `¬B`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from prover.base.errors import BadEvidence
from while_lang.logic.definedness import cannot_fault
from while_lang.logic.discharge import first_unproved
from while_lang.logic.obligations import Kind, Known, Obligation, Stretch
from while_lang.logic.refusals import NotValid, Refusal, WrongShape
from while_lang.logic.shapes import same
from while_lang.logic.symbolic import Execution
from while_lang.logic.wp import without_faults
from while_lang.solver.validity import Effort, Solver, Status
from while_lang.syntax.desugaring import as_while
from while_lang.syntax.printer import quoted
from while_lang.syntax.programs import (
    Assert,
    Assign,
    Assume,
    Claim,
    For,
    Havoc,
    If,
    Program,
    Repeat,
    Seq,
    Skip,
    Triple,
    While,
    assigned,
    loops,
    outcomes,
    sequence,
    terms_of,
    walk,
)
from while_lang.syntax.substitution import free_variables, fresh, substitute
from while_lang.syntax.terms import (
    TRUE,
    Op,
    Term,
    Var,
    conj,
    current,
    disj,
    implies,
    is_old,
    negation,
    op,
)

__all__ = ["Kernel", "NotValid", "Refusal", "Step", "Theorem", "WrongShape", "same"]

C = TypeVar("C", bound=Program)

_SEAL = object()  # only this file holds it


class _Sealed:
    """Made by the kernel alone, and never changed."""

    def __init__(self, seal: object, **fields: object) -> None:
        if seal is not _SEAL:
            raise BadEvidence("only the kernel makes steps and theorems")
        vars(self).update(fields)

    def __setattr__(self, name: str, value: object) -> None:
        raise BadEvidence("steps and theorems cannot be changed")


class Theorem(_Sealed):
    """A triple that was derived, with its derivation."""

    triple: Triple
    rule: str
    premises: tuple[Theorem, ...]
    conditions: tuple[Term, ...]  # the implications that Z3 proved


class Step(_Sealed):
    """One use of a rule: the goal follows from the premises."""

    goal: Triple
    rule: str
    premises: tuple[Triple, ...]
    conditions: tuple[Term, ...]

    def conclude(self, *proved: Theorem) -> Theorem:
        if tuple(theorem.triple for theorem in proved) != self.premises:
            raise BadEvidence(f"these are not the premises of the rule `{self.rule}`")
        return Theorem(
            _SEAL, triple=self.goal, rule=self.rule, premises=proved, conditions=self.conditions
        )


def opening(triple: Triple) -> Triple:
    """The goal that a user's triple stands for. To the rules, `old(x)` is just a variable.

    { P ∧ old(x) = x } C { Q }
    """
    olds = [variable for variable in free_variables(*terms_of(triple)) if is_old(variable)]
    anchors = [op("=", current(variable), variable) for variable in olds]
    return replace(triple, pre=conj(triple.pre, *anchors)) if anchors else triple


class Kernel:
    def __init__(self, solver: Solver, frame: bool = True) -> None:
        self._solver = solver
        self._frame = frame

    # ──────────────────
    # { P } skip { P }
    def skip(self, goal: Triple) -> Step:
        return self._axiom("skip", goal, _command(goal, Skip, "`skip`"))

    #    Q[E/x] ⇒ def(E)
    # ───────────────────────      ───────────────────────────
    # { Q[E/x] } x := E { Q }      { ∀v. Q[v/x] } x := * { Q }
    def assign(self, goal: Triple) -> Step:
        if isinstance(goal.program, Havoc):
            return self._axiom("assign", goal, goal.program)
        return self._axiom("assign", goal, _command(goal, Assign, "one assignment"))

    #      B ∧ Q ⇒ def(B)
    # ────────────────────────
    # { B ∧ Q } assert B { Q }
    def assert_(self, goal: Triple) -> Step:
        return self._axiom("assert", goal, _command(goal, Assert, "an `assert`"))

    #     (B ⇒ Q) ⇒ def(B)
    # ────────────────────────
    # { B ⇒ Q } assume B { Q }
    def assume(self, goal: Triple) -> Step:
        return self._axiom("assume", goal, _command(goal, Assume, "an `assume`"))

    def _axiom(
        self, rule: str, goal: Triple, command: Skip | Assign | Havoc | Assert | Assume
    ) -> Step:
        """The precondition may have def(E) as a further conjunct."""
        needed, safe = without_faults(command, goal.post), cannot_fault(command)
        if not same(goal.pre, needed) and not same(goal.pre, conj(safe, needed)):
            wanted = needed if safe == TRUE else conj(safe, needed)
            message = f"the rule `{rule}` needs the precondition {quoted(wanted)}"
            raise WrongShape(message, replace(goal, pre=wanted))
        return self._step(rule, goal, [], [implies(goal.pre, safe)])

    # { P } C1 { R }    { R } C2 { Q }
    # ────────────────────────────────
    #       { P } C1; C2 { Q }
    def seq(self, goal: Triple, middle: Term) -> Step:
        *front, last = _command(goal, Seq, "two or more commands").commands
        first = replace(goal, program=sequence(*front), post=middle)
        return self._step("seq", goal, [first, replace(goal, pre=middle, program=last)])

    # P ⇒ def(B)    { P ∧ B } C1 { Q }    { P ∧ ¬B } C2 { Q }
    # ───────────────────────────────────────────────────────
    #           { P } if B then C1 else C2 fi { Q }
    def if_(self, goal: Triple) -> Step:
        command = _command(goal, If, "an `if`")
        holds, fails = outcomes(command.guard)
        then = replace(goal, pre=conj(goal.pre, holds), program=command.then)
        otherwise = replace(goal, pre=conj(goal.pre, fails), program=command.otherwise)
        return self._step("if", goal, [then, otherwise], [implies(goal.pre, cannot_fault(command))])

    # I ⇒ def(B)    { I ∧ B } C { I }
    # ─────────────────────────────────
    # { I } while B do C od { I ∧ ¬B }
    #
    # I ⇒ def(B)    I ∧ B ⇒ E ≥ 0    total { I ∧ B ∧ E = K } C { I ∧ E < K }
    # ────────────────────────────────────────────────────────────────────── K is new
    #               total { I } while B do C od { I ∧ ¬B }
    def while_(self, goal: Triple, variant: Sequence[Term] = ()) -> Step:
        loop, invariant = _command(goal, While, "a `while` loop"), goal.pre
        holds, fails = outcomes(loop.guard)
        if goal.total and not variant:
            raise WrongShape("in a total proof the loop rule needs a variant")
        if not same(goal.post, after := conj(invariant, fails)):
            message = (
                f"with this invariant, the rule `while` needs the postcondition {quoted(after)}"
            )
            raise WrongShape(message, replace(goal, post=after))
        pre, post = conj(invariant, holds), invariant
        conditions = [implies(invariant, cannot_fault(loop))]
        if goal.total:
            before = _new_constants(len(variant), [*terms_of(goal), *variant])
            conditions.append(implies(pre, op(">=", variant[0], 0)))
            pre = conj(pre, *[op("=", part, k) for part, k in zip(variant, before, strict=True)])
            post = conj(post, _falls(variant, before))
        return self._step("while", goal, [Triple(pre, loop.body, post, goal.total)], conditions)

    # { P } C' { Q }
    # ────────────── C is a `for` or `repeat` loop, and C' is its meaning by `while`
    # { P } C { Q }
    def unfold(self, goal: Triple) -> Step:
        if not isinstance(goal.program, For | Repeat):
            raise WrongShape("this rule needs a goal whose program is a `for` or `repeat` loop")
        return self._step("unfold", goal, [replace(goal, program=as_while(goal.program))])

    # P ⇒ P'    { P' } C { Q' }    Q' ⇒ Q
    # ───────────────────────────────────
    #            { P } C { Q }
    def conseq(self, goal: Triple, pre: Term, post: Term) -> Step:
        conditions = [op("==>", goal.pre, pre), op("==>", post, goal.post)]
        return self._step("conseq", goal, [replace(goal, pre=pre, post=post)], conditions)

    def pre(self, goal: Triple, pre: Term) -> Step:
        return self._step("pre", goal, [replace(goal, pre=pre)], [op("==>", goal.pre, pre)])

    def post(self, goal: Triple, post: Term) -> Step:
        return self._step("post", goal, [replace(goal, post=post)], [op("==>", post, goal.post)])

    # { P1 } C { Q }    { P2 } C { Q }
    # ────────────────────────────────
    #       { P1 ∨ P2 } C { Q }
    def or_(self, goal: Triple) -> Step:
        if not (isinstance(goal.pre, Op) and goal.pre.op == "or"):
            raise WrongShape("the rule `or` needs a precondition of the form `P1 or P2`")
        *front, last = goal.pre.args
        return self._step("or", goal, [replace(goal, pre=disj(*front)), replace(goal, pre=last)])

    # the obligations of { P } C { Q }
    # ──────────────────────────────── in a total triple, every loop of C has a variant
    #          { P } C { Q }
    def annotated(self, goal: Triple, effort: Effort = Effort.FULL) -> Step:
        """The derived rule of the automatic prover. `_Annotated` below has its cases."""
        if goal.total and any(not (x.variant or isinstance(x, For)) for x in loops(goal.program)):
            raise WrongShape("in a total proof every loop needs a variant")
        if failed := first_unproved(obligations(goal, self._frame), self._solver, effort):
            obligation, answer = failed
            raise NotValid(obligation.formula, answer, obligation)
        return self._step("annotated", goal, [])

    def _step(
        self, rule: str, goal: Triple, premises: list[Triple], conditions: Sequence[Term] = ()
    ) -> Step:
        for condition in conditions:
            answer = self._solver.decide(condition)
            if answer.status is not Status.VALID:
                raise NotValid(condition, self._solver.neatest(condition, answer))
        proved = tuple(condition for condition in conditions if condition != TRUE)
        return Step(_SEAL, goal=goal, rule=rule, premises=tuple(premises), conditions=proved)


def _command(goal: Triple, kind: type[C], description: str) -> C:
    if not isinstance(goal.program, kind):
        raise WrongShape(f"this rule needs a goal whose program is {description}")
    return goal.program


def _new_constants(count: int, terms: Sequence[Term]) -> list[Term]:
    taken = {variable.name for variable in free_variables(*terms)}
    found: list[Term] = []
    for _ in range(count):
        found.append(constant := fresh(Var("K"), taken))
        taken.add(constant.name)
    return found


def _falls(after: Sequence[Term], before: Sequence[Term]) -> Term:
    """The lexicographic order. The part that falls was not negative; the first never is."""
    cases = []
    for index, (new, former) in enumerate(zip(after, before, strict=True)):
        level = [op("=", a, b) for a, b in zip(after[:index], before, strict=False)]
        cases.append(conj(*level, op("<", new, former), op(">=", former, 0) if index else TRUE))
    return disj(*cases)


def obligations(goal: Triple, frame: bool = True) -> list[Obligation]:
    """What the derived rule asks for. A missing invariant is `true`."""
    return _Annotated(goal, frame).run()


class _Annotated(Execution):
    """Symbolic execution in which loops and outline steps are cut at their annotations."""

    def __init__(self, goal: Triple, frame: bool) -> None:
        super().__init__(goal)
        self._frame = frame
        self._again = False
        self._around = self.nothing  # what the loops that we are in keep known

    # P ⇒ R    { R } C { Q }
    # ────────────────────── inside a loop, its frame F is kept beside R
    #  { P } { R } C { Q }
    def claim(self, claim: Claim) -> None:
        self.require(Kind.STEP, claim, claim.assertion)
        if not self._again:
            self.known = self._around
            self.stretch = self.stretch_from(claim)
        self.assume(self.now(claim.assertion))

    # P ⇒ I    { F ∧ I ∧ B } C { I }                 P ⇒ I    { F ∧ I } C { R }    R ∧ ¬B ⇒ I
    # ────────────────────────────────────           ────────────────────────────────────────
    # { P } while B do C od { F ∧ I ∧ ¬B }               { P } repeat C until B { R ∧ B }
    #
    # The frame F is what P says of the variables that C does not assign, or else `true`.
    def loop(self, loop: While | Repeat) -> None:
        invariant, outside = conj(*loop.invariants), self._around
        self.require(Kind.ENTRY, loop, invariant)
        self.known = self._around = self.known if self._frame or self._again else self.nothing
        self.havoc(assigned(loop.body))
        self.stretch = self.stretch_from(loop, in_pass=True)
        self.assume(self.now(invariant))
        head = self.known, self.stretch
        way_out = self._pass(loop)
        self.require(Kind.KEPT, loop, invariant)
        if self.triple.total and loop.variant and not self._again:
            self._descent(loop, *head)
        self.known, self.versions, self.stretch = way_out
        self._around = outside

    def _pass(self, loop: While | Repeat) -> tuple[Known, dict[Var, Var], Stretch]:
        """Go once round the loop, from head to head. Returns the way out that was not taken."""
        if isinstance(loop, Repeat):
            self.execute(loop.body)
        test = self.test(loop)
        stays, leaves = (test, negation(test))[:: 1 if isinstance(loop, While) else -1]
        way_out = (
            Known(self.known, leaves),
            dict(self.versions),
            self.stretch._replace(in_pass=False),
        )
        self.assume(stays)
        if isinstance(loop, While):
            self.execute(loop.body)
        return way_out

    # F ∧ I ∧ B ⇒ E ≥ 0    { F ∧ I ∧ B ∧ E = K } C { E < K }
    def _descent(self, loop: While | Repeat, head: Known, stretch: Stretch) -> None:
        before = [substitute(part, stretch.versions) for part in loop.variant]
        if not self._frame or any(isinstance(step, Claim) for step in walk(loop.body)):
            self._pass_again(loop, head, stretch)
        self.stretch, bounded = stretch, op(">=", loop.variant[0], 0)
        after = [self.now(part) for part in loop.variant]
        self.oblige(Kind.BOUNDED, loop, bounded, op(">=", before[0], 0))
        self.oblige(Kind.FALLS, loop, loop.variant[0], _falls(after, before))

    def _pass_again(self, loop: While | Repeat, head: Known, stretch: Stretch) -> None:
        """Annotations cannot mention K. So go round again, and forget nothing at them."""
        listed = len(self.obligations)
        self.known, self.versions, self._again = head, dict(stretch.versions), True
        self._pass(loop)
        self._again = False
        del self.obligations[listed:]  # the first pass has listed them
