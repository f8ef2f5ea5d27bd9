"""`export`: a whole LTS for another tool, or else the latest derivation."""

import re

from ccs.arguments import Reader
from ccs.formats.aldebaran import aut_text
from ccs.large import shortcuts
from ccs.pictures.drawing import at_defined_process
from ccs.pictures.files import picture_path, save
from ccs.pictures.systems import MOST_DRAWN, lts_diagram
from prover.base.commands import Call
from prover.base.errors import InputError, LimitReached
from prover.base.files import write_file
from prover.base.results import Result, shown
from prover.base.source import Span
from prover.proofs.derivation import export_derivation

_SILENT_NAME = re.compile(r"\swith\s+(?:tau|τ)\s*=\s*(\w+)[\s;]*$")


def export(call: Call) -> Result:
    reader = Reader(call)
    is_one_word = re.fullmatch(r"[^\s(]+[\s;]*", reader.remaining.text)
    if reader.at_file() or (is_one_word and not at_defined_process(reader)):
        return export_derivation(call)
    process = reader.process()
    if reader.at_end():
        raise InputError("a file name is missing", reader.last, "Add one, as in `export P p.aut`.")
    name, silent = _file_and_silent_name(reader.rest())
    path = picture_path(call, name, also=(".aut",))
    suffix = path.suffix.lower()
    if silent and suffix != ".aut":
        raise InputError("only an .aut file renames tau", name, "Leave `with tau = ...` out.")
    lts = shortcuts.whole_lts(reader.rules, call.budget, process)
    if suffix == ".aut":
        write_file(path, aut_text(lts, silent or "tau", call.budget), name)
        return shown(f"wrote {lts.size} to {path}", file=str(path), **lts.counts)
    if lts.states > MOST_DRAWN and suffix not in (".dot", ".gv"):
        message = f"{lts.states:,} states are too many to lay out"
        raise LimitReached(message, "Export to .aut or .dot, or `draw` the part near the start.")
    return save(call, lts_diagram(lts, None), path)


def _file_and_silent_name(rest: Span) -> tuple[Span, str | None]:
    found = _SILENT_NAME.search(rest.text)
    return (rest.part(0, found.start()), found[1]) if found else (rest, None)
