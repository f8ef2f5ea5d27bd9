"""Slips in the lines of a sheet. A language would only complain of them in its own terms.

These patterns explain what has already gone wrong; none of them rejects anything.
"""

import re
from dataclasses import replace

from prover.base.errors import InputError, did_you_mean
from prover.base.results import Result, rejected
from prover.base.source import Span
from prover.sheets.exercise import Exercise
from prover.sheets.layout import holes_in, matches

_ANSWER_FORM = "Write `answer NAME = TEXT`; a name has letters, digits and `_`."
# What a line with an error may have been meant as: a pattern, the fault and the mend.
_MEANT = (
    (r"hidden\s+answer\b", "an answer needs no `hidden`", "Remove it: a handout has no answers."),
    (r"hidden\s*$", "`hidden` leads a check", "Put the check on the same line."),
    (r"answer\s+[^\s:]", "this answer line is not complete", _ANSWER_FORM),
    (r"points?\s+\d", "points belong in the first line", "Write `exercise NAME points 2`."),
    (r"hint\b:?\s+\w", "a hint stands in quotation marks", 'Write `hint "Try x = 0."`.'),
    (r"(require|define|steps|decide)\s+\w", "this line names no hole",
     "Put one after its first word, as in `require ?p satisfiable` or `define ?defs Impl`."),
    (r".*\?(?!\w)\s*[;}]|.*\s\?\s*($|\{|do\b)", "this hole has no name", "Write `?name`."),
    (r"'?[A-Z][a-z]*( [\w,']+){2,}[.?:]'?\s*$", "this looks like the text of the task",
     'Put it in double quotation marks: `"Give an invariant."`'),
)  # fmt: skip
_LIKE_AN_ANSWER = re.compile(r"(?im)^[ \t]*(?:an[sw]{1,2}e?r\b|\?\w+[ \t]*=(?!=)).*")
_INSTEAD_OF_DEFINITIONS = {
    "process": "The answer is one process, with no definitions; for recursion write `rec x. a.x`.",
    "formula": "The answer is one formula alone; for recursion write `max X. <a>X` or `min X. F`.",
}


def in_sheet_terms(error: Result) -> Result:
    """An error in the exercise's own text."""
    if error.span:
        source = error.span.source
        start = source.text.rfind("\n", 0, error.span.start) + 1
        line = Span(source, start, len(source.text)).first_line().stripped()
        for pattern, message, mend in _MEANT:
            if re.match(pattern, line.text[:200]):
                return replace(rejected(InputError(message, line, mend)), command=error.command)
    return error


def in_answer_terms(error: InputError, name: str, kind: str, answer: Span) -> InputError:
    """A syntax error in an answer, with what its hole takes."""
    mend = f"{error.mend} The answer is the {kind} for `?{name}`, and nothing else."
    if kind in _INSTEAD_OF_DEFINITIONS and re.search(r"(?m)^[^=(\n]*=(?![=>])", answer.text):
        mend = _INSTEAD_OF_DEFINITIONS[kind]
    elif error.span and error.span.line > answer.line:
        mend += " It runs to the next `answer` or `end`: start any remark with `//`."
    return InputError(error.message, error.span, mend.strip())


def unread_answer(exercise: Exercise, missing: list[str]) -> str:
    """Why a line that was meant to answer one of the missing holes does not, if there is one."""
    items = [item.whole for part in exercise.sections for item in part.items]
    used = {name for item in items for name in holes_in(item)}
    for name, text in exercise.answers.items():
        if name not in used and not exercise.hides_checks:
            mend = did_you_mean(name, missing) or f"Write `answer {missing[0]} = ...`."
            return f"Line {text.line} answers `{name}`, but there is no hole `?{name}`. {mend}"
    for item in items:
        for line in matches(_LIKE_AN_ANSWER, item):
            number = item.source.position(line.start())[0]
            return f"Line {number} is not read as an answer. {_ANSWER_FORM}"
    return ""
