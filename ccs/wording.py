"""How states, moves and traces are put in a message."""

from collections.abc import Sequence
from itertools import groupby

from ccs.syntax.actions import Action
from ccs.syntax.printer import show
from ccs.syntax.terms import Restrict, Term

_QUOTED_WIDTH = 60
_MOST_WORDS = 18
_LONG_RUN = 6


def quoted(term: Term) -> str:
    """A term inside a sentence."""
    return f"`{show(term, _QUOTED_WIDTH)}`"


def brief_names(states: Sequence[Term], width: int) -> list[str]:
    """The states' terms. If one is too long, all lose the restriction that stands around them."""

    def bare(term: Term) -> Term:
        return bare(term.body) if isinstance(term, Restrict) else term

    names = [show(state, width) for state in states]
    if any(name.endswith("...") for name in names):
        return [show(bare(state), width) for state in states]
    return names


def arrow(action: Action, weak: bool) -> str:
    return f"={action}=>" if weak else f"-{action}->"


def quoted_trace(trace: Sequence[Action]) -> str:
    """A long repetition is counted, and a long middle is left out.

    >>> quoted_trace([Action("a")] * 7 + [Action("b")])
    '`a (7 times) b`'
    """
    words: list[str] = []
    for action, run in groupby(trace):
        times = len(list(run))
        words += [f"{action} ({times:,} times)"] if times >= _LONG_RUN else [str(action)] * times
    if len(words) <= _MOST_WORDS:
        return f"`{' '.join(words)}`"
    kept = [*words[: _MOST_WORDS // 2], "...", *words[-_MOST_WORDS // 3 :]]
    return f"`{' '.join(kept)}` ({len(trace):,} actions)"


def at_most(most: int, lines: Sequence[str]) -> list[str]:
    """The first lines, and how many are left out."""
    more = len(lines) - most
    return [*lines[:most], f"... and {more:,} more"] if more > 0 else list(lines)
