"""The Workbench's spelling of formulas."""

import copy
import re

from ccs.syntax.words import NAME
from prover.base.source import Span

# Each replacement has the length of what it replaces, so that errors point at the user's text.
_OURS = {"T": "⊤", "F": "⊥", "|": "∨", "eps": "tau"}
_GREEK = {"min": "μ", "max": "ν"}
_PIECE = re.compile(rf"\*.*|(min|max)\s*\((?=\s*{NAME}\s*\.)|{NAME}|\|")
_PARAMETERS = re.compile(rf"prop\s+{NAME}\s*(?:\(([^()]*)\))?")


def in_our_spelling(text: Span) -> Span:
    """A formula or a `prop` as our parser reads it: `max(X. T | P)` is `(ν X. ⊤ ∨ P)`."""
    head = text.match(_PARAMETERS)
    parameters = re.findall(NAME, head[1] or "") if head else []

    def respelt(piece: re.Match[str]) -> str:
        if piece[1]:
            return f"({_GREEK[piece[1]]}".ljust(len(piece[0]))
        return piece[0] if piece[0] in parameters else _OURS.get(piece[0], piece[0])

    twin = copy.copy(text.source)
    whole = text.source.text
    twin.text = whole[: text.start] + _PIECE.sub(respelt, text.text) + whole[text.end :]
    return Span(twin, text.start, text.end)
