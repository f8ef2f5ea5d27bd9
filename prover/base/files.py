"""Reading files as people save them, and writing files without ever losing one."""

import codecs
import os
import re
import sys
from itertools import count
from pathlib import Path

from prover.base.errors import InputError, did_you_mean
from prover.base.limits import MAX_FILE_BYTES
from prover.base.source import Source, Span

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = (
    (b"%PDF-", "a PDF document"),
    (b"\xd0\xcf\x11\xe0", "a Word document (.doc)"),
    (b"{\\rtf", "a rich text document (RTF)"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"\x1f\x8b", "a compressed archive"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SAVE_AS_TEXT = "Copy its text into a plain text file, saved as UTF-8."


def encoding_of(data: bytes) -> str:
    """The encoding that a mark or the bytes themselves give away; Windows-1252 failing that."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 16:
        return "utf-16-le" if odd > even else "utf-16-be"
    text = data.decode("utf-8", errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    # One pasted byte must not garble every `≤` and `τ` of a file that is otherwise UTF-8.
    well_formed = len(text) - len(text.encode("ascii", errors="ignore")) - strays
    return "cp1252" if strays and strays >= well_formed else "utf-8"


def decode(data: bytes, name: str) -> str:
    """The text of a file, with its line ends as they were."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB",
            mend="Split it, or write the model with parameters, `sum` and `par`.",
        )
    if kind := _document_kind(data):
        raise InputError(f"{name} is {kind}, not plain text", mend=_SAVE_AS_TEXT)
    encoding = encoding_of(data)
    text = data.decode(encoding, "surrogateescape" if "utf-8" in encoding else "replace")
    text = _STRAY_BYTE.sub(_as_windows_1252, text)
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{name} is a binary file, not plain text", mend=_SAVE_AS_TEXT)
    return text.rstrip("\0")


def _as_windows_1252(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _document_kind(data: bytes) -> str | None:
    if not data.startswith(b"PK\x03\x04"):
        return next((kind for start, kind in _SIGNATURES if data.startswith(start)), None)
    if b"word/" in data:
        return "a Word document"
    return "an OpenDocument file" if b"opendocument" in data[:200] else "a zip archive"


def read_bytes(path: Path, named_at: Span | None = None) -> bytes:
    """A file's content, or as much as shows that it is past the limit."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder", named_at, "Name a file in it.")
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        mend = did_you_mean(path.name, _names_beside(path)) or "Check its name and folder."
        raise InputError(f"there is no file {path}", named_at, mend) from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}", named_at) from None


def _names_beside(path: Path) -> list[str]:
    try:
        return [other.name for other in path.parent.iterdir()]
    except OSError:
        return []


def read_source(path: Path, named_at: Span | None = None) -> Source:
    return Source(decode(read_bytes(path, named_at), str(path)), str(path), path)


def write_file(path: Path, content: str | bytes, named_at: Span | None = None) -> None:
    """Replace a file in one step, so that a crash leaves the old content whole."""
    data = content.encode("utf-8", errors="replace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.parent / f".draft-{os.urandom(6).hex()}"
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(data)
            return
        try:
            with draft.open("xb") as file:
                file.write(data)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        mend = "Choose a folder that exists and that you may write to."
        raise InputError(f"cannot write {path}: {error.strerror}", named_at, mend) from None


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {error.strerror}") from None


def write_keeping_backup(path: Path, text: str, named_at: Span | None = None) -> Path | None:
    """Write a file that the user may have typed. Text that this would lose goes to a backup."""
    old = read_bytes(path, named_at) if os.path.isfile(path) else b""  # noqa: PTH113
    backup = None
    if not text.encode(errors="replace").startswith(old):
        names = (path.with_name(f"{path.name}.bak{number or ''}") for number in count())
        backup = next(name for name in names if not os.path.lexists(name))
        write_file(backup, old, named_at)
    write_file(path, text, named_at)
    return backup


def cache_folder() -> Path | None:
    """The user's own folder for what can be rebuilt, or None if there can be none."""
    return _own_folder("XDG_CACHE_HOME", ".cache")


def history_folder() -> Path | None:
    return _own_folder("XDG_STATE_HOME", ".local/state")


def _own_folder(variable: str, under_home: str) -> Path | None:
    chosen = os.environ.get(variable) or os.environ.get("LOCALAPPDATA")
    try:
        folder = (Path(chosen) if chosen else Path.home() / under_home) / "hoare-ccs"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Cached tables are unpickled, so a folder that belongs to someone else is not safe.
        if sys.platform != "win32" and folder.stat().st_uid != os.getuid():
            return None
    except (OSError, RuntimeError):
        return None
    return folder
