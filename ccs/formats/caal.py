"""CAAL projects: JSON that holds a process text and a list of properties."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ccs.formats.translation import (
    as_if_typed,
    comparison,
    declaration,
    ours,
    pieces,
    refusal,
    statement,
)
from ccs.language import Ccs
from ccs.semantics.names.definitions import FormulaDefinition
from ccs.syntax.formulas import FF, TT
from ccs.syntax.words import NAME
from prover.base.commands import Call, Outcome, Statement
from prover.base.errors import InputError
from prover.base.source import Source, Span

# Each class of property as our question, with the relation when strong and when weak.
_COMPARISONS = {
    "Bisimulation": ("equiv", "strong", "weak"),
    "Simulation": ("leq", "simulation", "weak-simulation"),
    "SimulationEquivalence": ("equiv", "simulation", "weak-simulation"),
    "TraceInclusion": ("leq", "trace", "weak-trace"),
    "TraceEquivalence": ("equiv", "trace", "weak-trace"),
}
_TRUTHS = {"T": TT, "F": FF}
_FIXED_POINT = re.compile(rf"({NAME})\s+((?i:min|max))\s*=")
_SAVE_AGAIN = "Save the project again from CAAL, or copy its process text into a .ccs file."


def project_statements(language: Ccs, source: Source) -> Iterator[Statement]:
    """The definitions, then each property. The status that CAAL stored may be stale."""
    project = _project(source)
    text = Source(project["ccs"], f"{source.name} (process text)")
    yield from (declaration(language, piece) for piece in pieces(text.whole))
    places = (source.whole.part(*found.span()) for found in re.finditer('"className"', source.text))
    for stored in project["properties"]:
        place = next(places, source.whole.part(0, 1))
        try:
            yield _property(language, stored, place)
        except InputError as error:
            yield refusal(place, error)


def _project(source: Source) -> dict[str, Any]:
    try:
        project: dict[str, Any] = _json(source)
    except (ValueError, RecursionError) as error:
        at = source.whole.part(getattr(error, "pos", 0)).part(0, 1)
        raise InputError("this CAAL project is damaged: it is not JSON", at, _SAVE_AGAIN) from None
    project["properties"] = project.get("properties") or []
    if not isinstance(project.get("ccs"), str) or not isinstance(project["properties"], list):
        raise InputError("this JSON file is not a CAAL project", mend=_SAVE_AGAIN)
    if str(project.get("inputMode")).upper() == "TCCS":
        message = "this project is in timed CCS (TCCS), which is not supported"
        at = source.whole.part(max(0, source.text.find('"inputMode"'))).first_line()
        raise InputError(message, at, "Model time with an action such as `tick`, in plain CCS.")
    if not project["ccs"].strip() and not project["properties"]:
        raise InputError("there is nothing to check in this project", mend=_SAVE_AGAIN)
    return project


def _json(source: Source) -> Any:
    """Cleaning would break a comment with curly quotes, so it is only the second try."""
    try:
        return json.loads(source.original, strict=False)
    except ValueError:
        return json.loads(source.text, strict=False)


def _property(language: Ccs, stored: Any, place: Span) -> Statement:
    options = stored.get("options") if isinstance(stored, dict) else None
    if not isinstance(options, dict):
        raise InputError("this property has no options", place, _SAVE_AGAIN)

    def option(key: str) -> str:
        value = options.get(key)
        if not isinstance(value, str) or not value.strip():
            raise InputError(f"this property has no `{key}`", place, "Complete it in CAAL.")
        return value.strip()

    kind = str(stored.get("className"))
    if kind == "HML":
        formula = option("topFormula").removesuffix(";")
        question = as_if_typed(f"check {option('process')} |= {formula}", place)
        return _check(language, question, str(options.get("definitions") or ""))
    if kind not in _COMPARISONS:
        known = f"We check HML, {', '.join(_COMPARISONS)}."
        raise InputError(f"the kind of property `{kind}` is not supported", place, known)
    name, strong, weak = _COMPARISONS[kind]
    relation = strong if options.get("type") == "strong" else weak
    start = f"{name} {relation} "
    line = as_if_typed(f"{start}{option('firstProcess')} {option('secondProcess')}", place)
    return comparison(name, relation, line, *line.part(len(start)).first_word())


def _check(language: Ccs, question: Span, definitions: str) -> Statement:
    """A property's formula definitions are its own, so they last only for its check."""
    text = Source(definitions, f"{question.source.name} (formula on line {question.line})").whole

    def run(call: Call) -> Outcome:
        local = {name: FormulaDefinition(name, (), "", f, text) for name, f in _TRUTHS.items()}
        for piece in pieces(text):
            new = _formula_definition(call, piece)
            local.setdefault(new.name, new)  # CAAL ignores a second definition
        outer, language.known.formulas = language.known.formulas, local
        try:
            return ours(language, "check").run(call._replace(argument=question.first_word()[1]))
        finally:
            language.known.formulas = outer

    return statement("check", question, run)


def _formula_definition(call: Call, piece: Span) -> FormulaDefinition:
    head = piece.match(_FIXED_POINT)
    if not head:
        raise InputError("this is not a formula definition", piece, "Write `X min= F;`.")
    body = Span(piece.source, head.end(), piece.end)
    formula = call.language(Ccs).parser(call.holes).whole("formula", body)
    return FormulaDefinition(head[1], (), head[2].lower(), formula, piece)
