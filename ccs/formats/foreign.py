"""Tells another tool's file from one of our scripts, by its suffix or by its content."""

from collections.abc import Iterator
from pathlib import PurePath

from ccs.language import Ccs
from ccs.syntax.words import pattern
from prover.base.commands import Statement
from prover.base.source import Source

_PROJECT = r'\s*\{\s*"'
_GRAPH = r"\s*des\s*\(\s*\d+\s*,[^=\n]*$"
_WORKBENCH_COMMANDS = (
    "(?:strong|branching|div|may|must|test|twothirds)?(?:eq|pre)|(?:pre)?cong"
    "|df(?:strong|weak|trace)|checkprop|cp|deadlocks(?:obs)?"
)
_WORKBENCH_LINE = (
    r'(?:^|;)[ \t]*(?:input\s*"|relabel\s+\w+\s*='
    rf"|(?:{_WORKBENCH_COMMANDS})\s*\((?:[^;=]|=>)*\)\s*;"
    r"|prop\s[^;\n]*(?:\b(?:min|max)\s*\(\s*\w+\s*\.|[>\]]T\s*;)"
    r"|prop\s+\w+\s*=[^;\n]*[>\]]F\s*;)"
)
_OWN_LINE = (
    r"^[ \t]*(?:not\s+)?(?:check|w?bisim|equiv|leq|compare|deadlock-free|lts|exercise)\s+[^\s.=]"
)


def statements_of(language: Ccs, source: Source) -> Iterator[Statement] | None:
    """The statements of another tool's file, or None for one of ours."""
    suffixes = PurePath(source.name.lower()).suffixes
    if not source.text.strip():
        return None
    if pattern(_PROJECT).match(source.text):
        from ccs.formats.caal import project_statements

        return _in_milner_notation(language, project_statements(language, source))
    if ".aut" in suffixes or pattern(f"(?m){_GRAPH}").match(source.text):
        from ccs.formats.aldebaran import graph_statements

        return graph_statements(source)
    if ".cwb" in suffixes or language.workbench_depth or _is_workbench(source.text):
        from ccs.formats.workbench import script_statements

        return _in_milner_notation(language, script_statements(language, source))
    return None


def _is_workbench(text: str) -> bool:
    if ";" not in text or not any(mark in text for mark in ("(", '"', "prop", "relabel")):
        return False
    ours = pattern(f"(?m){_OWN_LINE}").search
    return bool(pattern(f"(?m){_WORKBENCH_LINE}").search(text)) and not ours(text)


def _in_milner_notation(language: Ccs, statements: Iterator[Statement]) -> Iterator[Statement]:
    pisa, language.pisa = language.pisa, False
    try:
        yield from statements
    finally:
        language.pisa = pisa
