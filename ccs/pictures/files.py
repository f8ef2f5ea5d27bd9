"""Writing a diagram in the format that a file's name asks for, without losing anyone's work."""

import re
from collections.abc import Callable
from itertools import count
from pathlib import Path

from ccs.pictures.diagram import SIGNATURE, Diagram
from ccs.pictures.dot import dot_text
from ccs.pictures.graphviz import laid_out
from ccs.pictures.svg import svg_text
from ccs.pictures.tikz import tikz_document, tikz_picture
from prover.base.blocks import Block, Picture, Text
from prover.base.commands import Call
from prover.base.errors import InputError
from prover.base.files import read_bytes, write_file, write_keeping_backup
from prover.base.limits import Budget
from prover.base.results import Result, shown
from prover.base.source import Source, Span

FORMATS: dict[str, Callable[[Diagram, Budget], str | bytes]] = {
    ".svg": svg_text,
    ".dot": lambda diagram, _: dot_text(diagram),
    ".gv": lambda diagram, _: dot_text(diagram),
    ".tex": tikz_document,
    ".tikz": tikz_picture,
    ".png": lambda diagram, budget: laid_out(diagram, "png", budget),
    ".pdf": lambda diagram, budget: laid_out(diagram, "pdf", budget),
}


def picture_path(call: Call, name: Span, also: tuple[str, ...] = ()) -> Path:
    path, known = call.path(name), (*also, *FORMATS)
    if path.suffix.lower() not in known:
        message = f"the name `{path.name}` does not say which format to write"
        raise InputError(message, name, f"End it with one of: {' '.join(known)}")
    return path


def unused_path(call: Call, wish: str) -> Path:
    """A name beside the script that is free, or belongs to an earlier drawing of ours."""
    stem = "-".join(re.findall(r"\w+", wish))[:60]
    names = (f"{stem}{f'-{number}' if number > 1 else ''}.svg" for number in count(1))
    paths = (call.path(Source(name, path=call.span.source.path).whole) for name in names)
    return next(path for path in paths if not path.is_symlink() and _may_replace(path))


def save(call: Call, diagram: Diagram, path: Path, more: str = "") -> Result:
    """`more` says how to see what was cut."""
    content = FORMATS[path.suffix.lower()](diagram, call.budget)
    details: list[Block] = [Picture(lambda: svg_text(diagram, Budget()))]
    if isinstance(content, bytes) or _may_replace(path):
        write_file(path, content, call.argument)
    elif backup := write_keeping_backup(path, content, call.argument):
        details.append(Text(f"Its old text is in {backup}."))
    if diagram.caption:
        details.append(Text(f"{diagram.caption} {more}".strip()))
    message = f"drew {diagram.summary} in {path}"
    return shown(message, *details, file=str(path), complete=not diagram.caption)


def _may_replace(path: Path) -> bool:
    return not path.exists() or (path.is_file() and SIGNATURE.encode() in read_bytes(path)[:1000])
