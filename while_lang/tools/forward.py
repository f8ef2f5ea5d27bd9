"""The strongest postcondition, worked out from the first command to the last."""

from dataclasses import replace

from while_lang.algebra.tidying import tidied
from while_lang.logic.definedness import cannot_fault
from while_lang.solver.validity import Solver
from while_lang.syntax.desugaring import as_while
from while_lang.syntax.programs import (
    Assert,
    Assign,
    Assume,
    Claim,
    For,
    Havoc,
    If,
    Loop,
    Program,
    Repeat,
    While,
    assigned,
    loops,
    outcomes,
    sequence,
    steps,
    target_variable,
    terms_of,
    updates,
)
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import Op, Sort, Term, Var, conj, conjuncts, disj, op, size
from while_lang.tools.transformer import (
    LONG,
    VERY_LONG,
    Outline,
    Transformer,
    Unfolding,
    assertion_of,
    new_names,
    quantified,
    without_repeats,
)


class Forward(Transformer):
    """A run that faults has no final state, so each step adds that there was no fault."""

    def __init__(
        self, solver: Solver, passes: int | None = None, patience: int = LONG, frame: bool = True
    ) -> None:
        super().__init__(solver, passes, patience)
        self._frame = frame

    def post(self, pre: Term, program: Program) -> Term:
        return assertion_of(self.outline(pre, program)[-1])

    def outline(self, pre: Term, program: Program) -> Outline:
        items: Outline = [Claim(pre)]
        for command in steps(program):
            before = assertion_of(items[-1])
            items += self._step(before, command)[1:]
            after = self._named(before, command, assertion_of(items[-1]))
            items += [Claim(after), Claim(self.shortened(after))]
        return without_repeats(items)

    def _step(self, pre: Term, command: Program) -> Outline:
        if isinstance(command, For) or (isinstance(command, Repeat) and not command.invariants):
            return self.outline(pre, as_while(command))
        if isinstance(command, While) and self.is_unfolded(command):
            return [Claim(pre), command, Claim(self._unfolded(pre, command))]
        if isinstance(command, While | Repeat):
            return [Claim(pre), *self._by_invariant(pre, command)]
        safe = conj(pre, cannot_fault(command))
        match command:
            case Assign(targets, values):
                post = _after_assignment(safe, targets, values)
            case Havoc(target):
                post = _after_assignment(safe, (target,), ())
            case Assert(condition) | Assume(condition):
                post = conj(safe, condition)
            case If(guard, then, otherwise):
                holds, fails = outcomes(guard)
                first = self.outline(conj(safe, holds), then)
                second = self.outline(conj(safe, fails), otherwise)
                command = If(guard, sequence(*first), sequence(*second))
                post = disj(assertion_of(first[-1]), assertion_of(second[-1]))
            case _:
                post = pre
        return [Claim(pre), command, Claim(post)]

    def _by_invariant(self, pre: Term, loop: While | Repeat) -> Outline:
        head = conj(*loop.invariants, *frame_of(pre, loop) if self._frame else ())
        holds, fails = outcomes(loop.guard)
        if isinstance(loop, While):
            body, post = self.outline(conj(head, holds), loop.body), conj(head, fails)
        else:
            body = self.outline(head, loop.body)
            post = conj(assertion_of(body[-1]), holds)
        return [replace(loop, body=sequence(*body)), Claim(conj(post, cannot_fault(loop)))]

    # S(0) = P      S(k+1) = P ∨ sp(S(k) ∧ B, C)      and the loop ends in S(k) ∧ ¬B
    def _unfolded(self, pre: Term, loop: While) -> Term:
        holds, fails = (conj(cannot_fault(loop), case) for case in outcomes(loop.guard))
        heads, is_complete = self.iterate(
            pre, lambda head: disj(pre, self.post(conj(head, holds), loop.body))
        )
        ends = [self.simplify(conj(head, fails)) for head in heads]
        self.unfoldings.append(Unfolding(loop, ends, is_complete))
        return ends[-1]

    # sp(P, C)  =  ∃x1. P[x1/x] ∧ sp(x = x1, C), in which P is written only once
    def _named(self, pre: Term, command: Program, literal: Term) -> Term:
        if not isinstance(command, If) or size(literal) <= VERY_LONG or loops(command):
            return literal
        changed = [one for one in assigned(command) if one in free_variables(pre)]
        if any(variable.sort is Sort.ARRAY for variable in changed):
            return literal
        former = dict(zip(changed, new_names(changed, pre, *terms_of(command)), strict=True))
        start = conj(*[op("=", variable, name) for variable, name in former.items()])
        effect = tidied(assertion_of(self._step(start, command)[-1]))
        named = quantified("exists", former.values(), conj(substitute(pre, {**former}), effect))
        return min(literal, named, key=size)


class Facts(Forward):
    """What is known at a point, as a source of guesses. No simplification is confirmed here."""

    def simplify(self, assertion: Term) -> Term:
        return tidied(assertion)


def frame_of(known: Term, loop: Loop) -> list[Term]:
    """What an assertion says of the variables that a loop does not assign."""
    return conjuncts(tidied(_forgetting(assigned(loop), tidied(known))))


def _forgetting(variables: list[Var], assertion: Term) -> Term:
    """`exists variables: assertion`. No quantifier ranges over arrays, so their facts are lost."""
    arrays = {variable for variable in variables if variable.sort is Sort.ARRAY}
    kept = conj(*[fact for fact in conjuncts(assertion) if arrays.isdisjoint(free_variables(fact))])
    numbers = [variable for variable in free_variables(kept) if variable in variables]
    names = dict(zip(numbers, new_names(numbers, kept), strict=True))
    return quantified("exists", names.values(), substitute(kept, {**names}))


def overwrites_array(command: Program) -> bool:
    """Whether it is like `a := b`, after which the old `a` could only be named by a quantifier."""
    return isinstance(command, Assign) and any(map(_is_array, command.targets))


def _is_array(target: Term) -> bool:
    return isinstance(target, Var) and target.sort is Sort.ARRAY


# sp(P, x := e)     =  ∃x1. P[x1/x] ∧ x = e[x1/x]
# sp(P, a[i] := e)  =  ∃a1. P[a'/a] ∧ a[i] = e[a'/a], where a' is a[i := a1]
def _after_assignment(pre: Term, targets: tuple[Term, ...], values: tuple[Term, ...]) -> Term:
    """With no values, the targets get any value."""
    changed = list(map(target_variable, targets))
    places, indices = _with_named_indices(targets, changed, pre, *values)
    names = new_names(changed, pre, *targets, *values, *indices)
    before = updates(places, names)
    facts = [substitute(conj(pre, *[op("=", k, i) for k, i in indices.items()]), before)]
    for position, (place, value) in enumerate(zip(places, values, strict=False)):
        later = [other for other in places[position + 1 :] if _share_array(place, other)]
        overwritten = [op("=", _index(place), _index(other)) for other in later]
        facts.append(disj(*overwritten, op("=", place, substitute(value, before))))
    lost = {name for name, target in zip(names, targets, strict=True) if _is_array(target)}
    body = conj(*[one for one in conjuncts(conj(*facts)) if lost.isdisjoint(free_variables(one))])
    used = free_variables(body)
    return quantified("exists", [name for name in (*names, *indices) if name in used], body)


def _with_named_indices(
    targets: tuple[Term, ...], changed: list[Var], *around: Term
) -> tuple[list[Term], dict[Var, Term]]:
    """An index that the assignment itself changes gets a name for its value before."""
    places: list[Term] = []
    indices: dict[Var, Term] = {}
    for target in targets:
        if isinstance(target, Op) and set(changed) & set(free_variables(_index(target))):
            (name,) = new_names([Var("k")], *around, *targets, *indices)
            indices[name] = _index(target)
            target = op("select", target.args[0], name)
        places.append(target)
    return places, indices


def _index(element: Term) -> Term:
    return element.args[1] if isinstance(element, Op) else element


def _share_array(one: Term, other: Term) -> bool:
    return isinstance(one, Op) and target_variable(one) == target_variable(other)
