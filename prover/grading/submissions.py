"""Whose upload is whose, and the answers in it. Nothing else of a submission is ever read."""

import html
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from prover.base.errors import InputError
from prover.base.files import decode
from prover.base.source import Source
from prover.grading.uploads import MAX_SUBMISSION_BYTES, Upload
from prover.sheets.exercise import Exercise
from prover.sheets.layout import given_answers

_MOODLE = re.compile(r"(?:^|/)(?P<name>[^/]+?)_(?P<id>\d+)_assignsubmission_")
_CANVAS = re.compile(
    r"(?:^|/)(?:(?:LATE_)?anon_(?P<anonymous>[^\W_]+)|(?P<name>[^\W_]+)(?:_LATE)?_(?P<id>\d+))"
    r"_(?:(?P<attachment>\d+)_[^/]|(?:text|link)\.html$)"
)


class Submission(NamedTuple):
    student: str
    moodle_id: str
    answers: Mapping[str, Mapping[str, str]]  # exercise -> hole -> text
    problems: Sequence[str]  # what the teacher should look at by hand


class _Owner(NamedTuple):
    name: str
    identity: str  # equal for the files of one student, and only for those
    moodle_id: str = ""


class _File(NamedTuple):
    upload: Upload
    answers: dict[tuple[str, str], str]
    problems: list[str]


def submissions_of(uploads: Iterable[Upload], exercises: Sequence[Exercise]) -> list[Submission]:
    files = _read_all(uploads, exercises)
    answered = Counter(_folder(file.upload) for file in files if file.answers)
    owned: dict[_Owner, list[_File]] = {}
    for file in files:
        shares_folder = answered[_folder(file.upload)] > 1
        owned.setdefault(_owner(file.upload, shares_folder), []).append(file)
    namesakes = Counter(owner.name for owner in owned)
    submissions = [
        _merged(owner, files, is_ambiguous=namesakes[owner.name] > 1)
        for owner, files in owned.items()
    ]
    return sorted(submissions, key=_in_natural_order)


def _in_natural_order(submission: Submission) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(20), submission.student.casefold())


def one_submission(uploads: Iterable[Upload], exercises: Sequence[Exercise]) -> Submission:
    """All of these files as the work of a single student."""
    return _merged(_Owner("student", ""), _read_all(uploads, exercises), False)


def _read_all(uploads: Iterable[Upload], exercises: Sequence[Exercise]) -> list[_File]:
    homes: dict[str, list[str]] = {}
    for exercise in exercises:
        for hole in exercise.holes:
            homes.setdefault(hole, []).append(exercise.name)
    return [_read(upload, homes) for upload in uploads]


def _read(upload: Upload, homes: Mapping[str, Sequence[str]]) -> _File:
    """`homes` lists, for each name of a hole, the exercises that have one."""
    name = upload.path.name
    try:
        if upload.problem:
            raise InputError(f"{name} cannot be read: {upload.problem}")
        if len(upload.data) > MAX_SUBMISSION_BYTES:
            raise InputError(f"{name} is larger than {MAX_SUBMISSION_BYTES // 2**20} MB")
        text = decode(upload.data, name)
    except InputError as error:
        return _File(upload, {}, [error.message])
    if upload.path.suffix.lower() == ".html":  # typed into Moodle's or Canvas's editor
        text = re.sub(r"(?i)<(br|/p|/div|/pre|/li)\b[^<>]*>\n?", "\n", text)
        text = html.unescape(re.sub(r"<[^<>]*>", "", text))
    file = _File(upload, {}, [])
    for heading, (hole, whole, answer, _) in given_answers(Source(text, name).whole):
        where = f"{name}, line {whole.line}: `answer {hole}`"
        if home := _home(heading, homes.get(hole, ())):
            if file.answers.get((home, hole), answer.original) != answer.original:
                file.problems.append(f"{where} counts, and another for that hole does not")
            file.answers[home, hole] = answer.original
        else:
            file.problems.append(f"{where} fits no hole" + f" of `{heading}`" * bool(heading))
    return file


def _home(heading: str, exercises: Sequence[str]) -> str | None:
    """With no exercise line above it, an answer still counts if only one hole has its name."""
    if heading in exercises:
        return heading
    named = [name for name in exercises if not heading or name.casefold() == heading.casefold()]
    return named[0] if len(named) == 1 else None


def _folder(upload: Upload) -> tuple[str, PurePosixPath]:
    return upload.origin, upload.path.parent


def _owner(upload: Upload, shares_folder: bool) -> _Owner:
    path = upload.path
    if moodle := _MOODLE.search(str(path)):
        return _Owner(moodle["name"], moodle["id"], moodle["id"])
    if canvas := _CANVAS.search(str(path)):
        identity = canvas["id"] or canvas["anonymous"]
        return _Owner(canvas["name"] or f"anon_{identity}", identity)
    if len(path.parts) > 1 and not shares_folder:  # a folder for each student
        return _Owner(path.parts[0], f"{upload.origin}/{path.parent}")
    name = re.sub(r"(?i)\.ex$", "", path.stem) or path.stem
    return _Owner(name, f"{upload.origin}/{path.parent / name}")  # ann.pdf goes with ann.ex


def _merged(owner: _Owner, files: list[_File], is_ambiguous: bool) -> Submission:
    """Of a student's several files, the later upload wins where both answer the same hole."""
    found: dict[tuple[str, str], str] = {}
    problems: list[str] = []
    for file in sorted(files, key=lambda file: _in_upload_order(file.upload.path)):
        if any(found.get(hole, text) != text for hole, text in file.answers.items()):
            problems.append(f"several files answer the same hole; {file.upload.path.name} counts")
        found |= file.answers
        problems += file.problems[:5]
    if not found and not problems:
        problems.append("no answer was found")
    answers: dict[str, dict[str, str]] = {}
    for (exercise, hole), text in found.items():
        answers.setdefault(exercise, {})[hole] = text
    name = f"{owner.name} ({owner.identity})" if is_ambiguous else owner.name
    printable = name.encode(errors="replace").decode()
    return Submission(unicodedata.normalize("NFC", printable), owner.moodle_id, answers, problems)


def _in_upload_order(path: PurePosixPath) -> tuple[int, str]:
    canvas = _CANVAS.search(str(path))
    return int((canvas and canvas["attachment"]) or 0), str(path)
