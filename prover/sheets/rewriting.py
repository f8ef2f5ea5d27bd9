"""Writes one answer into a student's file, and leaves every other byte as it was."""

import codecs
import re
from pathlib import Path

from prover.base.errors import InputError
from prover.base.files import decode, encoding_of, read_bytes, write_file
from prover.base.source import Source, Span
from prover.sheets.layout import (
    HEADER,
    answer_entries,
    body_of,
    given_answers,
    matches,
    measure_exercise,
)

_LINE_END = re.compile(r"\r\n|\r|\n")
# Codecs that keep a byte-order mark as a character, so that it is written back as it was.
_EXACT_CODECS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


def find_exercise(source: Source, name: str) -> Span:
    for header in matches(HEADER, source.whole):
        if header["name"] == name:
            rest = Span(source, header.start(), len(source.text))
            return rest.until(measure_exercise(rest).end).stripped()
    raise InputError(f"{source.name} no longer has an exercise `{name}`", mend="Load it again.")


def write_answer(path: Path, exercise: str, name: str, answer: Span) -> None:
    data = read_bytes(path)
    source = Source(decode(data, str(path)), str(path), path)
    marked = (codec for mark, codec in _EXACT_CODECS.items() if data.startswith(mark))
    codec = next(marked, None) or encoding_of(data)
    try:
        old = data.decode(codec, errors="surrogateescape")
        new = _with_answer(old, source, exercise, name, _indented(answer))
        changed = new.encode(codec, errors="surrogateescape")
    except UnicodeError:
        message = f"{path} is saved as {codec}, which cannot hold this answer"
        raise InputError(message, answer, "Use ASCII spellings, or save it as UTF-8.") from None
    if _answers(Source(new)) != {**_answers(source), (exercise, name): answer.text.split()}:
        mend = "Leave out lines such as `end` or `answer`, which belong to the sheet."
        raise InputError("this answer would not read back as it was typed", answer, mend)
    write_file(path, changed, answer)


def _indented(answer: Span) -> str:
    """An answer that starts a line keeps that line's indentation, like its other lines."""
    lead = answer.source.line_text(answer.line)[: answer.column - 1]
    return lead * (lead.isspace() and "\n" in answer.text) + answer.original


def _with_answer(old: str, source: Source, exercise: str, name: str, text: str) -> str:
    block = find_exercise(source, exercise)
    body = body_of(block)
    if body is None:
        raise InputError(f"exercise `{exercise}` has lost its `end`", mend="Put it back.")
    entries = [entry for entry in answer_entries(block) if entry.name == name]
    written = f"answer {name} =" + ("\n" if "\n" in text else " ") + text
    place = entries[-1].whole.stripped() if entries else body.part(len(body.text))
    line_end = _LINE_END.search(old)
    lines = (written if entries else written + "\n").replace(
        "\n", line_end[0] if line_end else "\n"
    )
    return old[: _raw(old, source, place.start)] + lines + old[_raw(old, source, place.end) :]


def _raw(old: str, source: Source, offset: int) -> int:
    """Where an offset of the cleaned text is in the text with its own line ends."""
    line, column = source.position(offset)
    starts = [int(old.startswith("\ufeff")), *(end.end() for end in _LINE_END.finditer(old))]
    return starts[line - 1] + column - 1


def _answers(source: Source) -> dict[tuple[str, str], list[str]]:
    return {(name, one.name): one.text.text.split() for name, one in given_answers(source.whole)}
