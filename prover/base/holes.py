"""How a parser asks for the answer that belongs in a `?hole` of an exercise."""

from collections.abc import Callable
from typing import TypeVar

from prover.base.errors import InputError
from prover.base.source import Span

Phrase = TypeVar("Phrase")


class Holes:
    """The answers in force. Outside an exercise there are none.

    An answer is never pasted into the text around it. The parser that meets `?name` says what kind
    of phrase it needs there and how to read one, and puts the syntax tree in the hole's place.
    """

    def fill(self, hole: Span, kind: str, parse: Callable[[Span], Phrase]) -> Phrase:
        """The answer for `hole`, read by `parse`, which itself must allow no holes."""
        raise InputError(
            f"`{hole.text}` is a hole, and only exercises have holes",
            hole,
            f"Write the {kind} in its place.",
        )


NO_HOLES = Holes()
