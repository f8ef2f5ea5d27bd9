"""A teacher's sheet as a whole: its exercises, and the handout that is made from it."""

from collections.abc import Sequence
from typing import NamedTuple

from prover.base.errors import InputError
from prover.base.limits import Limits
from prover.base.results import Audience, Result, Verdict
from prover.base.source import Source, Span
from prover.interpreter.session import Session
from prover.sheets.exercise import MORE_IS_CHECKED
from prover.sheets.marking import Attempt


class Sheet(NamedTuple):
    source: Source
    attempts: Sequence[Attempt]  # with the model answers
    faults: Sequence[Result]  # whatever does not hold, model answers included


def read_sheet(source: Source, limits: Limits, may_use_files: bool = True) -> Sheet:
    session = Session(limits)
    session.may_use_files = may_use_files
    faults = [
        result
        for result in [*session.run_script(source), *session.close()]
        if result.audience is Audience.EVERYONE
        and result.verdict not in (Verdict.HOLDS, Verdict.DONE)
    ]
    if session.stopping and not session.has_quit:
        raise KeyboardInterrupt
    if not session.exercises and not faults:
        mend = "The sheet comes first; an exercise starts with `exercise NAME points 2`."
        raise InputError(f"{source.name} has no exercise", source.whole.part(0, 0), mend)
    return Sheet(source, list(session.exercises.values()), faults)


def handout(sheet: Sheet) -> str:
    """The sheet's own text, less its model answers and its hidden lines."""
    cuts: list[tuple[Span, str]] = []
    for attempt in sheet.attempts:
        for part in attempt.exercise.sections:
            cuts += [(entry.whole, f"answer {entry.name} =") for entry in part.entries]
            hidden = [item.whole for item in part.items if item.is_hidden]
            cuts += [(span, MORE_IS_CHECKED) for span in hidden[:1]]
            cuts += [(Span(span.source, span.start - 1, span.end), "") for span in hidden[1:]]
    source, position, pieces = sheet.source, 0, []
    for span, replacement in sorted(cuts, key=lambda cut: cut[0].start):
        if span.source is source:
            pieces += [Span(source, position, span.start).original, replacement]
            position = span.end
    pieces.append(Span(source, position, len(source.text)).original)
    return "".join(pieces).rstrip("\n") + "\n"
