"""The files in what a teacher names: plain files, folders and zip archives.

An archive is read in memory and never unpacked, so no name in it is ever used as a path.
"""

import io
import unicodedata
import zipfile
from collections.abc import Collection, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from prover.base.errors import InputError
from prover.base.files import read_bytes

MAX_SUBMISSION_BYTES = 2**20
MAX_ARCHIVE_FILES = 20_000
MAX_UNPACKED_BYTES = 256 * 2**20
_UTF8_NAME_FLAG = 0x800


class Upload(NamedTuple):
    path: PurePosixPath  # relative to the folder or archive that was named
    data: bytes  # one byte more than the limit shows that the file is past it
    origin: str = ""  # that folder or archive, to tell namesakes apart
    problem: str = ""


def uploads_in(path: Path, skipped: Collection[Path]) -> list[Upload]:
    """`skipped` are the sheet and the reports, which may lie in a folder of submissions."""
    if path.is_dir():
        return _without_wrapper(list(_in_folder(path, skipped)))
    if path.suffix.lower() == ".zip" and path.is_file():
        return _without_wrapper(list(_Archive(str(path)).files(path)))
    data = read_bytes(path)[: MAX_SUBMISSION_BYTES + 1]
    return [Upload(PurePosixPath(path.name), data, str(path.parent))]


def _in_folder(folder: Path, skipped: Collection[Path]) -> Iterator[Upload]:
    for file in sorted(folder.rglob("*")):
        name = PurePosixPath(*file.relative_to(folder).parts)
        if _is_clutter(name):
            continue
        if file.is_symlink():  # it could point at the model answers
            yield Upload(name, b"", str(folder), "it is a link to another file")
        elif file.is_file() and not any(map(file.resolve().is_relative_to, skipped)):
            try:
                if file.suffix.lower() == ".zip":
                    yield from _Archive(str(folder)).files(file, name.with_suffix(""))
                else:
                    yield Upload(name, read_bytes(file)[: MAX_SUBMISSION_BYTES + 1], str(folder))
            except InputError as error:
                yield Upload(name, b"", str(folder), error.message)


class _Archive:
    """An archive and those that students put in it, under one limit."""

    def __init__(self, origin: str) -> None:
        self._origin = origin
        self._bytes_left = MAX_UNPACKED_BYTES

    def files(
        self, file: Path | io.BytesIO, under: PurePosixPath | None = None
    ) -> Iterator[Upload]:
        try:
            archive = zipfile.ZipFile(file)
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
            message = f"{under or self._origin} is not a zip archive that can be read"
            raise InputError(message, mend="Download it again.") from None
        with archive:
            if len(archive.infolist()) > MAX_ARCHIVE_FILES:
                raise InputError(f"{self._origin} has more than {MAX_ARCHIVE_FILES:,} files")
            for member in sorted(archive.infolist(), key=lambda member: member.filename):
                name = (under or PurePosixPath()) / _name_of(member)
                if not member.is_dir() and name.name and not _is_clutter(name):
                    yield from self._opened(self._read(archive, member, name), nested=bool(under))

    def _read(
        self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: PurePosixPath
    ) -> Upload:
        # The other methods unpack a whole block at once, however large it is.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            return Upload(name, b"", self._origin, "it is packed by an unusual method")
        try:
            with archive.open(member) as content:
                data = content.read(MAX_SUBMISSION_BYTES + 1)
        except Exception:  # zipfile and zlib raise half a dozen unrelated errors
            return Upload(name, b"", self._origin, "it is damaged or locked in the archive")
        self._bytes_left -= len(data)
        if self._bytes_left < 0:
            message = f"{self._origin} unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MB"
            raise InputError(message, mend="Grade it in several parts.")
        return Upload(name, data, self._origin)

    def _opened(self, upload: Upload, nested: bool) -> list[Upload]:
        if nested or upload.path.suffix.lower() != ".zip" or upload.problem:
            return [upload]
        inner = _Archive(self._origin)
        inner._bytes_left = 4 * MAX_SUBMISSION_BYTES  # one student cannot use up the class's limit
        try:
            files = list(inner.files(io.BytesIO(upload.data), upload.path.with_suffix("")))
        except InputError:
            return [upload._replace(problem="it is a zip archive that is damaged or too large")]
        self._bytes_left -= sum(len(file.data) for file in files)
        return files or [upload]


def _name_of(member: zipfile.ZipInfo) -> PurePosixPath:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME_FLAG:  # many tools write UTF-8 without saying so
        raw = name.encode("cp437", errors="replace")
        name = decoded if "\ufffd" not in (decoded := raw.decode(errors="replace")) else name
    parts = unicodedata.normalize("NFC", name).replace("\\", "/").split("/")
    return PurePosixPath(*(part for part in parts if part not in ("", ".", "..")))


def _is_clutter(name: PurePosixPath) -> bool:
    return (
        any(part.startswith((".", "__MACOSX", "~$")) for part in name.parts)
        or name.name.endswith(("~", ".bak"))
        or name.name.lower() in ("thumbs.db", "desktop.ini")
    )


def _without_wrapper(uploads: list[Upload]) -> list[Upload]:
    """Drop the folders that hold everything, as when someone zips a folder of submissions."""
    while (
        len(uploads) > 1
        and len({upload.path.parts[0] for upload in uploads}) == 1
        and all(len(upload.path.parts) > 1 for upload in uploads)
        and "_assignsubmission_" not in uploads[0].path.parts[0]
    ):
        uploads = [u._replace(path=PurePosixPath(*u.path.parts[1:])) for u in uploads]
    return uploads
