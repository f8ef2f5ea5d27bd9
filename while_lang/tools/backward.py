"""Preconditions, worked out from the last command to the first. A loop gives its invariant."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from while_lang.logic.definedness import cannot_fault
from while_lang.logic.wp import wp
from while_lang.solver.validity import Solver
from while_lang.syntax.desugaring import as_while, counter_range
from while_lang.syntax.programs import (
    Assign,
    Claim,
    For,
    If,
    Program,
    Repeat,
    While,
    outcomes,
    sequence,
    steps,
)
from while_lang.syntax.terms import TRUE, Term, conj, conjuncts, implies, size
from while_lang.tools.forward import Facts, frame_of
from while_lang.tools.frames import with_frame
from while_lang.tools.transformer import (
    VERY_LONG,
    Outline,
    Transformer,
    assertion_of,
    without_repeats,
)

# What is known before a command. It is worked out only if a loop turns out to need it.
Known = Callable[[], Term]


class Backward(Transformer):
    """With `frame`, an invariant takes in the facts about unassigned variables that it needs."""

    def __init__(
        self, solver: Solver, passes: int | None = None, total: bool = False, frame: bool = True
    ) -> None:
        super().__init__(solver, passes)
        self._total = total
        self._frame = frame

    def pre(self, program: Program, post: Term, known: Known = lambda: TRUE) -> Term:
        return assertion_of(self.outline(program, post, known)[0])

    def outline(self, program: Program, post: Term, known: Known = lambda: TRUE) -> Outline:
        commands = steps(program)
        backwards: Outline = [Claim(post)]
        for index in reversed(range(len(commands))):
            after, command = assertion_of(backwards[-1]), commands[index]
            here = cache(partial(self._known_after, known, commands, index))
            backwards += reversed(self._step(command, after, here))
            before = assertion_of(backwards[-1])
            if index > 0 or size(before) > VERY_LONG:
                backwards.append(Claim(self.shortened(before)))
        return without_repeats(reversed(backwards))

    def _known_after(self, known: Known, commands: tuple[Program, ...], count: int) -> Term:
        return Facts(self.solver).post(known(), sequence(*commands[:count]))

    def _step(self, command: Program, post: Term, known: Known) -> Outline:
        match command:
            case If():
                return self._conditional(command, post, known)
            case For():
                return _as_for(command, self.outline(as_while(command), post, known))
            case While() | Repeat():
                return self._by_invariant(command, post, known)
        return [Claim(wp(command, post)), command, Claim(post)]

    # wp(if B then C1 else C2 fi, Q)  =  (B ⇒ wp(C1, Q)) ∧ (¬B ⇒ wp(C2, Q))
    def _conditional(self, command: If, post: Term, known: Known) -> Outline:
        holds, fails = outcomes(command.guard)
        first = self.outline(command.then, post, lambda: conj(known(), holds))
        second = self.outline(command.otherwise, post, lambda: conj(known(), fails))
        cases = implies(holds, assertion_of(first[0])), implies(fails, assertion_of(second[0]))
        outlined = replace(command, then=sequence(*first), otherwise=sequence(*second))
        return [Claim(conj(cannot_fault(command), *cases)), outlined, Claim(post)]

    def _by_invariant(self, loop: While | Repeat, post: Term, known: Known) -> Outline:
        if self._frame:
            facts = partial(self._frame_facts, loop, post, known)
            loop = with_frame(loop, post, self._total, facts, self.solver)
        invariant = conj(*loop.invariants)
        holds, fails = outcomes(loop.guard)
        if isinstance(loop, While):
            start, end, leaving = conj(invariant, holds), invariant, conj(invariant, fails)
        else:
            start, end, leaving = invariant, before_until(loop, post), post
        body = without_repeats([Claim(start), *self.outline(loop.body, end, lambda: start)])
        return [Claim(invariant), replace(loop, body=sequence(*body)), Claim(leaving), Claim(post)]

    def _frame_facts(self, loop: While | Repeat, post: Term, known: Known) -> list[Term]:
        return frame_of(known(), loop)


def before_until(loop: Repeat, post: Term) -> Term:
    """What the body of a `repeat` must reach: `post` if the loop ends, else the invariant."""
    holds, fails = outcomes(loop.guard)
    return conj(cannot_fault(loop), implies(holds, post), implies(fails, conj(*loop.invariants)))


def _as_for(loop: For, counting: Outline) -> Outline:
    """The outline of what a `for` loop means, written as that loop again."""
    inner = next(item for item in counting if isinstance(item, While))
    body = steps(inner.body)
    increment = max(index for index, item in enumerate(body) if isinstance(item, Assign))
    implicit = conjuncts(counter_range(loop))
    said = [fact for fact in conjuncts(conj(*inner.invariants)) if fact not in implicit]
    outlined = replace(loop, body=sequence(*body[:increment]), invariants=(conj(*said),))
    return [counting[0], outlined, counting[-1]]
