"""LALR parsers for `.lark` files, with their tables kept in the user's cache."""

import os
import sys
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import lark

from prover.base.files import cache_folder


def load_grammar(file: Path, **options: Any) -> lark.Lark:
    """The parser for a grammar file; `options` are lark's. Call it once and keep the parser."""
    grammar = file.read_text(encoding="utf-8")
    folder = cache_folder()
    if folder is None:
        return lark.Lark(grammar, parser="lalr", **options)
    edition = f"{grammar} {options.get('start')} {lark.__version__} {sys.version_info[:2]}"
    tables = folder / f"{file.stem}-{zlib.crc32(edition.encode()):08x}.tables"
    if tables.exists() or not os.access(folder, os.W_OK):
        cache = str(tables) if os.access(tables, os.R_OK) else False
        return lark.Lark(grammar, parser="lalr", cache=cache, **options)
    # Written under another name first, so that a second process never reads half a file.
    draft = tables.with_suffix(f".{os.getpid()}")
    parser = lark.Lark(grammar, parser="lalr", cache=str(draft), **options)
    with suppress(OSError):
        draft.replace(tables)
    return parser
