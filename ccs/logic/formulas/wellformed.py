"""Which recursive formulas have a meaning, and what to say of the others."""

from collections.abc import Mapping

from ccs.graphs import components, is_cycle, reachable
from ccs.logic.formulas.fixed_points import FreeVariables, subformulas
from ccs.semantics.names.definitions import Definitions, FormulaDefinition
from ccs.syntax.formulas import ActionSet, Formula, Implies, Named, Not
from ccs.syntax.terms import is_capitalised
from ccs.syntax.words import locate
from prover.base.errors import InputError, did_you_mean
from prover.base.source import Span


def recursion_groups(
    formula: Formula, defined: Mapping[str, FormulaDefinition], free: FreeVariables
) -> dict[str, frozenset[str]]:
    """For each definition that the formula needs, those on a cycle with it (perhaps none)."""

    def used_by(name: str) -> list[str]:
        names = free.of(defined[name].body).difference(defined[name].parameters)
        return sorted(used for used in names if used in defined)

    def abbreviations_in(name: str) -> list[str]:
        return [used for used in used_by(name) if not defined[used].kind]

    groups: dict[str, frozenset[str]] = {}
    for group in components(sorted(n for n in free.of(formula) if n in defined), used_by):
        _check_one_kind([defined[name] for name in group])
        groups |= dict.fromkeys(group, frozenset(group if is_cycle(group, used_by) else ()))
    for group in components(groups, abbreviations_in):
        if is_cycle(group, abbreviations_in):
            first = group[0]
            raise InputError(
                f"`{first}` is recursive, so it must say which solution it means",
                locate(first, defined[first].span),
                f"Write `{first} max= ...` for what may go on for ever, "
                f"or `{first} min= ...` for what must end.",
            )
    return groups


def _check_one_kind(group: list[FormulaDefinition]) -> None:
    by_kind = {definition.kind: definition for definition in group}
    if "min" in by_kind and "max" in by_kind:
        least, greatest = by_kind["min"], by_kind["max"]
        raise InputError(
            f"`{least.name}` (min=) and `{greatest.name}` (max=) use each other, which has no "
            "meaning until you say which is the outer one",
            locate(least.name, least.span),
            "Nest them in one formula with `min X.` and `max X.`, as in "
            f"`max {greatest.name}. min {least.name}. ...`.",
        )


def check_monotone(names: Mapping[str, str], body: Formula, free: FreeVariables, at: Span) -> None:
    """A fixed point exists if its variables, here with their written names, occur positively."""

    def signed_parts(signed: tuple[Formula, bool]) -> list[tuple[Formula, bool]]:
        formula, negated = signed
        parts = [(part, negated) for part in subformulas(formula)]
        if isinstance(formula, Not | Implies):
            parts[0] = parts[0][0], not negated
        return [part for part in parts if any(name in names for name in free.of(part[0]))]

    for formula, negated in reachable([(body, False)], signed_parts):
        if negated and isinstance(formula, Named):
            name = names[formula.name]
            raise InputError(
                f"`{name}` stands under an odd number of negations: its fixed point may not exist",
                locate(name, at),
                f"Keep `{name}` out from under `not`, and off the left of `==>`.",
            )


def undefined(
    use: Named, values: Mapping[str, Formula | ActionSet], definitions: Definitions, at: Span
) -> InputError:
    """Why a name cannot stand as a formula."""
    name, value = use.name, values.get(use.name)
    known = [*values, *definitions.formulas, "tt", "ff"]
    message = f"`{name}` is not a defined formula, and no `min {name}.` or `max {name}.` binds it"
    mend = did_you_mean(name, known) or f"Define it, as in `{name} max= <a>tt and [-]{name}`."
    if isinstance(value, ActionSet):
        given = str(Named("", (value,)))[1:-1].strip("{}")
        message = f"`{name}` is used as a formula, but `{given}`, which is passed for it, is none"
        mend = did_you_mean(given, known) or "Pass a formula, such as `<a>tt`."
    elif value is not None:
        message, mend = f"`{name}` takes no arguments", "Leave out the brackets."
    elif name in ("AX", "EX"):
        mend = "For the next step write `[-]F` (every move) or `<->F` (some move)."
    elif name in definitions.processes:
        message = f"`{name}` is a process, not a formula"
        mend = "Write `check PROCESS |= FORMULA`; to compare two processes, use `bisim`."
    elif not is_capitalised(name):
        mend = did_you_mean(name, known) or f"To say that `{name}` can happen, write `<{name}>tt`."
    return InputError(message, locate(name, at), mend)
