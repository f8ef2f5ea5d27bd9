"""Drops the parts of an assertion that the rest makes needless, and has Z3 confirm the result."""

from while_lang.algebra.tidying import tidied
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import (
    FALSE,
    TRUE,
    Binder,
    Op,
    Sort,
    Term,
    children,
    conj,
    conjuncts,
    implies,
    negation,
    op,
    size,
    sort_of,
    subterms,
    with_children,
    within,
)

_LARGEST_PRUNED = 150  # pruning asks the solver twice about each part
_LARGEST_QUANTIFIED = 20  # it is slow on a longer part with a quantifier over all integers
_SHARE_OF_TIME = 0.2


def simplified(assertion: Term, solver: Solver) -> Term:
    """An assertion that Z3 has proved equivalent; at worst the same one."""
    if size(assertion) > _LARGEST_PRUNED and _is_quantified(assertion):
        return assertion  # Z3 would take long, and then not confirm it
    tidy = pruned = tidied(assertion)
    with solver.budget.share(_SHARE_OF_TIME):
        while size(pruned) <= _LARGEST_PRUNED:
            further = tidied(_pruned(pruned, TRUE, solver))
            if size(further) >= size(pruned):
                break
            pruned = further
    with solver.budget.share(_SHARE_OF_TIME):
        for shorter in dict.fromkeys([pruned, tidy]):
            if shorter == assertion or _are_equivalent(assertion, shorter, solver):
                return shorter
    return assertion


def _are_equivalent(one: Term, other: Term, solver: Solver) -> bool:
    directions = (op("==>", one, other), op("==>", other, one))
    effort = Effort.FULL if size(one) + size(other) <= _LARGEST_PRUNED / 2 else Effort.QUICK
    return all(solver.proves(direction, effort) for direction in directions)


def _pruned(term: Term, context: Term, solver: Solver) -> Term:
    """A term that means the same wherever `context` holds."""
    if not children(term):
        return term
    context = conj(*[fact for fact in conjuncts(context) if not _is_quantified(fact)])
    if sort_of(term) is Sort.BOOL and (
        size(term) <= _LARGEST_QUANTIFIED or not _is_quantified(term)
    ):
        if solver.proves(implies(context, term), Effort.GLANCE):
            return TRUE
        if solver.proves(implies(context, negation(term)), Effort.GLANCE):
            return FALSE
    parts = list(children(term))
    # From the right, so that of two parts that say the same the first one stays.
    for index in reversed(range(len(parts))):
        parts[index] = _pruned(parts[index], _context_of(term, parts, index, context), solver)
    return with_children(term, parts)


def _is_quantified(term: Term) -> bool:
    return any(isinstance(part, Binder) and not part.bounds for part in subterms(term))


def _context_of(term: Term, parts: list[Term], index: int, context: Term) -> Term:
    """What may be assumed inside one part, since the part does not matter otherwise."""
    others = parts[:index] + parts[index + 1 :]
    match term:
        case Op("and"):
            return conj(context, *others)
        case Op("or"):
            return conj(context, *map(negation, others))
        case Op("==>" | "if") if index > 0:
            return conj(context, parts[0] if index == 1 else negation(parts[0]))
        case Op("==>"):
            return conj(context, negation(parts[1]))
        case Binder(_, variable, bounds) if index == len(parts) - 1:
            outer = [fact for fact in conjuncts(context) if variable not in free_variables(fact)]
            is_shadowed = variable in free_variables(*bounds or ())
            return conj(*outer, TRUE if is_shadowed else within(variable, bounds))
    return context
