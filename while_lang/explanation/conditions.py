"""An obligation as an assertion in the user's own variables, which `valid` accepts."""

from while_lang.logic.obligations import Obligation
from while_lang.syntax.substitution import free_variables, fresh, substitute
from while_lang.syntax.terms import Op, Term, Var, conj, conjuncts, fits, implies

_LARGEST_INLINED = 40  # nodes; a larger value keeps a name of its own


def readable(obligation: Obligation) -> tuple[Term, dict[Var, Var]]:
    """The obligation about the state where its stretch starts, and the version behind each name.

    Of what was known before the stretch, only facts about that same state are kept.
    """
    names: dict[Var, Var] = {v: variable for variable, v in obligation.stretch.versions.items()}
    values: dict[Var, Term] = {}
    facts: list[Term] = []
    for link in obligation.known.since():
        fact = substitute(link.fact, values)
        match fact:
            case Op("=", (Var() as version, value)) if link.is_definition and version not in names:
                if fits(value, _LARGEST_INLINED):
                    values[version] = value
                    continue
        for part in conjuncts(fact):
            if link.depth > obligation.stretch.depth or set(free_variables(part)) <= names.keys():
                facts.append(part)
    whole = implies(conj(*dict.fromkeys(facts)), substitute(obligation.goal, values))
    taken = {variable.name for variable in names.values()}
    used = free_variables(whole)
    for version in used:
        if version not in names:
            stem = version.name.partition("@")[0].replace("*", "choice")
            names[version] = fresh(Var(stem, version.sort), taken)
            taken.add(names[version].name)
    return substitute(whole, names), {names[version]: version for version in used}
