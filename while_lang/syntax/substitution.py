"""Free variables, and substitution that never captures one."""

from collections.abc import Container, Mapping
from itertools import count

from while_lang.syntax.terms import Apply, Binder, Term, Var, children, subterms, with_children


def free_variables(*terms: Term) -> list[Var]:
    """The free variables of the terms, each once, from the left."""
    found: dict[Var, None] = {}
    for term in subterms(*terms, under_binders=False):
        if isinstance(term, Var):
            found[term] = None
        elif isinstance(term, Binder):
            found.update((inner, None) for inner in free_variables(term.body) if inner != term.var)
    return list(found)


def fresh(like: Var, taken: Container[str]) -> Var:
    """A variable whose name is not taken: `like` itself, or else `x1`, `x2`, ..."""
    names = (f"{like.name}{number or ''}" for number in count())
    return Var(next(name for name in names if name not in taken), like.sort)


def substitute(term: Term, replacements: Mapping[Var, Term]) -> Term:
    """`term` with all the replacements made at once. Bound variables are renamed if need be."""
    done: dict[int, Term] = {}

    def visit(part: Term) -> Term:
        if isinstance(part, Var):
            return replacements.get(part, part)
        if id(part) not in done:
            if isinstance(part, Binder):
                done[id(part)] = _substitute_under(part, replacements)
            else:
                done[id(part)] = with_children(part, [visit(child) for child in children(part)])
        return done[id(part)]

    return visit(term)


def _substitute_under(binder: Binder, replacements: Mapping[Var, Term]) -> Term:
    free = [variable for variable in free_variables(binder.body) if variable != binder.var]
    inner = {variable: replacements[variable] for variable in free if variable in replacements}
    arriving = free_variables(*[inner.get(variable, variable) for variable in free])
    bound = fresh(binder.var, {variable.name for variable in arriving})
    if bound != binder.var:
        inner[binder.var] = bound
    bounds = binder.bounds and (
        substitute(binder.bounds[0], replacements),
        substitute(binder.bounds[1], replacements),
    )
    body = substitute(binder.body, inner) if inner else binder.body
    return Binder(binder.kind, bound, bounds, body, span=binder.span)


def instance(binder: Binder, value: Term) -> Term:
    """The binder's body at one value of its variable."""
    return substitute(binder.body, {binder.var: value})


def unfolded(call: Apply) -> Term:
    """The function's body at the call's arguments."""
    function = call.function
    return substitute(function.body, dict(zip(function.parameters, call.args, strict=True)))
