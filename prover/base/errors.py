"""The three ways in which a check ends without a verdict."""

from collections.abc import Iterable

from prover.base.source import Span


class InputError(Exception):
    """Bad input. The message says what is wrong, and the mend what to type instead."""

    def __init__(self, message: str, span: Span | None = None, mend: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.span = span
        self.mend = mend


class LimitReached(Exception):
    """A limit or the solver stopped the check, whose verdict is then `unknown`."""

    def __init__(self, message: str, advice: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.advice = advice


class BadEvidence(Exception):
    """A checker rejected what a search had found. That is our bug, and never an answer."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A mend that names the known word closest to a misspelt one, or "" if none is close.

    >>> did_you_mean("Bufer", ["Buffer", "Cell"])
    'Did you mean `Buffer`?'
    """
    from difflib import get_close_matches

    spellings = {name.lower(): name for name in sorted(known) if name != word}
    close = get_close_matches(word.lower()[:100], spellings, n=1, cutoff=0.7)
    return f"Did you mean `{spellings[close[0]]}`?" if close else ""
