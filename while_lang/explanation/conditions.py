"""An obligation as an assertion in the user's own variables, which `valid` accepts."""

from collections.abc import Container

from while_lang.logic.obligations import Obligation
from while_lang.syntax.substitution import free_variables, fresh, substitute
from while_lang.syntax.terms import Op, Term, Var, conj, conjuncts, fits, implies, op

_LARGEST_INLINED = 40  # nodes; a larger value keeps a name of its own


def readable(obligation: Obligation) -> tuple[Term, dict[Var, Var]]:
    """The obligation about the state where its stretch starts, and the version behind each name."""
    names = {version: variable for variable, version in obligation.stretch.versions.items()}
    values: dict[Var, Term] = {}
    earlier: list[Term] = []
    later: list[Term] = []
    for link in obligation.known.since():
        match fact := substitute(link.fact, values):
            case Op("=", (Var() as version, value)) if link.is_definition and version not in names:
                if fits(value, _LARGEST_INLINED):
                    values[version] = value
                    continue
        (later if link.depth > obligation.stretch.depth else earlier).extend(conjuncts(fact))
    goal = substitute(obligation.goal, values)
    facts = _bearing_on({*names, *free_variables(*later, goal)}, earlier) + later
    facts, goal = _without_copies(facts, goal, names)
    whole = implies(conj(*dict.fromkeys(facts)), goal)
    used = free_variables(whole)
    taken = {variable.name for variable in names.values()}
    for version in used:
        if version not in names:
            stem = version.name.partition("@")[0].replace("*", "choice")
            names[version] = fresh(Var(stem, version.sort), taken)
            taken.add(names[version].name)
    return substitute(whole, names), {names[version]: version for version in used}


def _bearing_on(versions: set[Var], facts: list[Term]) -> list[Term]:
    """The facts that are linked to the versions, leaving out those about values long gone."""
    mentions = [set(free_variables(fact)) for fact in facts]
    while any(found & versions and found - versions for found in mentions):
        for found in reversed(mentions):
            versions |= found if found & versions else set()
    return [fact for fact, found in zip(facts, mentions, strict=True) if found <= versions]


def _without_copies(
    facts: list[Term], goal: Term, named: Container[Var]
) -> tuple[list[Term], Term]:
    """A version that is gone, and that a named one equals, goes by that name: `old(x) >= 0`."""
    copies: dict[Var, Term] = {}
    for fact in facts:
        match fact:
            case Op("=", (Var() as one, Var() as other)) if (one in named) != (other in named):
                gone, kept = (other, one) if one in named else (one, other)
                copies.setdefault(gone, kept)
    trivial = {op("=", kept, kept) for kept in copies.values()}
    renamed = [substitute(fact, copies) for fact in facts]
    return [fact for fact in renamed if fact not in trivial], substitute(goal, copies)
