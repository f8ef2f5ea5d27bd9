"""The one place that names the languages. Each is imported when it is first used."""

import importlib
import re
from pathlib import PurePath
from typing import NamedTuple

from prover.base.language import Language
from prover.base.source import Span


class Half(NamedTuple):
    package: str
    class_name: str  # in the package's language.py
    title: str
    suffixes: tuple[str, ...]
    opening: re.Pattern[str]  # how a statement that only this half has can start


HALVES = {
    "hoare": Half(
        "while_lang",
        "Hoare",
        "While programs and Hoare triples",
        (".hl",),
        re.compile(
            r'(?i)(not\s+)*(proof\s*)?(total\s*)?\{(?!\s*")|set\s+\w+\s+o(n|ff)\b|(while|if)\b'
        ),
    ),
    "ccs": Half(
        "ccs",
        "Ccs",
        "CCS processes",
        (".ccs", ".caal", ".cwb", ".aut"),
        re.compile(
            r'\*|\{\s*"|des\s*\(|proof\s+(?!total\b)[^\s{]|(agent|prop|proc|set)\s+\S+\s*='
            r"|export[ \t]+\S+[ \t]+\S"
            r"|[^\s=(){}:≝≜]+(\([^()\n]*\))?\s*((min|max)?=|≝|≜|:=\s*\S+\.)"
        ),
    ),
}
DEFAULT = "hoare"


def new_language(name: str) -> Language:
    half = HALVES[name]
    module = importlib.import_module(f"{half.package}.language")
    language: Language = getattr(module, half.class_name)()
    return language


def language_of_suffix(file_name: str) -> str | None:
    """The language that a file's name picks: `a.hl`, but also `A.HL` and `a.hl.txt`."""
    for suffix in reversed(PurePath(file_name.lower()).suffixes):
        for name, half in HALVES.items():
            if suffix in half.suffixes:
                return name
    return None


def language_of_opening(rest: Span) -> str | None:
    return next((name for name, half in HALVES.items() if rest.match(half.opening)), None)
