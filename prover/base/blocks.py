"""The parts of an explanation. They hold plain text; the renderers escape and lay it out."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from prover.base.source import Span


class Text(NamedTuple):
    """A paragraph, wrapped on a terminal. Quote the user's phrases in `backticks`."""

    text: str


class Code(NamedTuple):
    """Lines that are shown as they are: a formula, a program, a list of moves."""

    text: str


class Note(NamedTuple):
    """A warning that does not change the verdict."""

    text: str


class Table(NamedTuple):
    """Aligned columns. The header may be empty."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]


class Excerpt(NamedTuple):
    """The user's line, with carets under the span."""

    span: Span


class Picture(NamedTuple):
    """An SVG drawing for notebooks. Terminals leave it out, so it is drawn only on demand."""

    svg: Callable[[], str]


class Tree(NamedTuple):
    """A derivation as it is shown: a conclusion under its premises.

    With no rule it is a leaf: an open goal if `is_open`, otherwise a side condition.
    """

    conclusion: str
    rule: str = ""
    premises: "Sequence[Tree]" = ()
    is_open: bool = False


Block = Text | Code | Note | Table | Excerpt | Picture | Tree
