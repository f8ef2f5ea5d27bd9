"""What the command `wp` adds to working backwards: loops without invariants, and long results."""

from dataclasses import replace

from while_lang.algebra.tidying import opposite
from while_lang.logic.definedness import cannot_fault
from while_lang.logic.wp import wp
from while_lang.syntax.desugaring import as_while
from while_lang.syntax.programs import (
    Assign,
    Claim,
    For,
    If,
    Program,
    Repeat,
    While,
    assigned,
    loops,
    outcomes,
    target_variable,
    terms_of,
)
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import (
    TRUE,
    Sort,
    Term,
    conj,
    conjuncts,
    disj,
    implies,
    op,
    size,
    sort_of,
)
from while_lang.tools.backward import Backward, Known
from while_lang.tools.transformer import (
    VERY_LONG,
    Outline,
    Unfolding,
    assertion_of,
    new_names,
    quantified,
)


class Weakest(Backward):
    def _step(self, command: Program, post: Term, known: Known) -> Outline:
        if isinstance(command, While) and self.is_unfolded(command):
            return [Claim(self._unfolded(command, post)), command, Claim(post)]
        if isinstance(command, For | Repeat) and self.is_unfolded(command):
            return self.outline(as_while(command), post, known)
        outline = super()._step(command, post, known)
        return [Claim(self._named(command, post, assertion_of(outline[0]))), *outline]

    def _frame_facts(self, loop: While | Repeat, post: Term, known: Known) -> list[Term]:
        """There is no precondition to go by, so the postcondition's facts may be asked for too."""
        changed = set(assigned(loop))
        wanted = [fact for fact in conjuncts(post) if changed.isdisjoint(free_variables(fact))]
        return super()._frame_facts(loop, post, known) + wanted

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
