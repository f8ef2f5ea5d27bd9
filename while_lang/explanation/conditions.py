"""An obligation as an assertion in the user's own variables, which `valid` accepts."""

from while_lang.logic.obligations import Obligation
from while_lang.syntax.substitution import free_variables, fresh, substitute
from while_lang.syntax.terms import Op, Term, Var, conj, conjuncts, fits, implies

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
