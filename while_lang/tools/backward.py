"""The weakest precondition, worked out from the last command to the first."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from while_lang.logic.definedness import cannot_fault
from while_lang.logic.wp import wp
from while_lang.solver.validity import Solver
from while_lang.syntax.programs import (
    Assign,
    Claim,
    For,
    If,
    Program,
    Repeat,
    While,
    as_while,
    assigned,
    counter_range,
    loops,
    outcomes,
    sequence,
    steps,
    target_variable,
    terms_of,
)
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import TRUE, Sort, Term, conj, conjuncts, disj, implies, op, sort_of
from while_lang.tools.forward import Facts, frame_of
from while_lang.tools.frames import with_frame
from while_lang.tools.simplifier.rewriting import opposite, size
from while_lang.tools.transformer import (
    VERY_LONG,
    Outline,
    Transformer,
    Unfolding,
    assertion_of,
    new_names,
    quantified,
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
            before = self._named(command, after, assertion_of(backwards[-1]))
            backwards.append(Claim(before))
            if index > 0 or size(before) > VERY_LONG:
                backwards.append(Claim(self.shortened(before)))
        return without_repeats(reversed(backwards))

    def _known_after(self, known: Known, commands: tuple[Program, ...], count: int) -> Term:
        return Facts(self.solver).post(known(), sequence(*commands[:count]))

    def _step(self, command: Program, post: Term, known: Known) -> Outline:
        match command:
            case If():
                return self._conditional(command, post, known)
            case While() if self.is_unfolded(command):
                return [Claim(self._unfolded(command, post)), command, Claim(post)]
            case For() | Repeat() if self.is_unfolded(command):
                return self.outline(as_while(command), post, known)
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
        """`wp` has no precondition to go by, so there the postcondition's facts may join too."""
        changed = set(assigned(loop))
        wanted = [fact for fact in conjuncts(post) if changed.isdisjoint(free_variables(fact))]
        return frame_of(known(), loop) + (wanted if self.passes is not None else [])

    # H(0) = ¬B ∧ Q      H(k+1) = (¬B ∧ Q) ∨ (B ∧ wp(C, H(k)))
    def _unfolded(self, loop: While, post: Term) -> Term:
        holds, fails = outcomes(loop.guard)
        safe, leaves = cannot_fault(loop), conj(fails, post)

        def with_one_more(later: Term) -> Term:
            stays = conj(holds, self.pre(loop.body, later))
            return conj(leaves, stays) if loop.guard is None else conj(safe, disj(leaves, stays))

        chain, is_complete = self.iterate(conj(safe, leaves), with_one_more)
        self.unfoldings.append(Unfolding(loop, chain, is_complete))
        return chain[-1]

    def _named(self, command: Program, post: Term, literal: Term) -> Term:
        """A long precondition in a form that has the postcondition once, if that is shorter."""
        if size(literal) <= VERY_LONG or loops(command):
            return literal
        if isinstance(command, Assign):
            return min(literal, _with_named_values(command, post, literal), key=size)
        if isinstance(command, If):
            return min(literal, self._with_named_results(command, post, literal), key=size)
        return literal

    # wp(C, Q)  =  wp(C, true) ∧ ∀x1. ¬wp(C, x ≠ x1) ⇒ Q[x1/x]
    def _with_named_results(self, command: If, post: Term, literal: Term) -> Term:
        changed = [one for one in assigned(command) if one in free_variables(post)]
        if any(variable.sort is Sort.ARRAY for variable in changed):
            return literal
        final = dict(zip(changed, new_names(changed, post, *terms_of(command)), strict=True))
        elsewhere = disj(*[op("!=", variable, name) for variable, name in final.items()])
        safe, avoids = (
            assertion_of(self._conditional(command, end, lambda: TRUE)[0])
            for end in (TRUE, elsewhere)
        )
        each_end = implies(opposite(avoids), substitute(post, {**final}))
        return conj(safe, quantified("forall", final.values(), each_end))


# wp(x := e, Q)  =  ∀x1. x1 = e ⇒ Q[x1/x]
def _with_named_values(command: Assign, post: Term, literal: Term) -> Term:
    if any(sort_of(value) is Sort.ARRAY for value in command.values):
        return literal
    names = new_names(map(target_variable, command.targets), post, *terms_of(command))
    equations = [op("=", name, value) for name, value in zip(names, command.values, strict=True)]
    each_end = implies(conj(*equations), wp(replace(command, values=tuple(names)), post))
    return conj(cannot_fault(command), quantified("forall", names, each_end))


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
