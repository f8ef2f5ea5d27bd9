"""A picture before it has a layout or a format."""

from enum import Enum, auto
from typing import NamedTuple

from ccs.syntax.actions import Action

SIGNATURE = "Drawn by hoare-ccs"  # in a comment of each file, so that we know which are ours

INK, FAINT, PLAIN, STUCK = "#27303f", "#8790a0", "#eef3fb", "#ffffff"
# Pale enough to write on. After these, classes get colours from round the colour wheel.
PALETTE = ("#bfdcf7", "#ffd9a0", "#bfe8c5", "#f7c4d4", "#d9ccf5", "#fdf3a3", "#b5ebe8", "#e3cdb5")

_MOST_ACTIONS = 6  # on one arrow


class Shape(Enum):
    STATE = auto()
    CUT = auto()  # a state with moves that the picture leaves out
    COMPONENT = auto()
    PORT = auto()  # where the environment can join in


class Vertex(NamedTuple):
    label: str
    shape: Shape = Shape.STATE
    fill: str = PLAIN
    is_start: bool = False
    tooltip: str = ""


class Edge(NamedTuple):
    source: int
    target: int
    actions: tuple[Action, ...]
    is_internal: bool  # a silent move, or a private channel

    @property
    def names(self) -> list[str]:
        """The lines of its label."""
        names = [str(action) for action in self.actions[:_MOST_ACTIONS]]
        return names if len(self.actions) <= _MOST_ACTIONS else [*names[:-1], "..."]


class Diagram(NamedTuple):
    vertices: list[Vertex]
    edges: list[Edge]
    summary: str  # what it shows, as in "the LTS of `P` (3 states)"
    downwards: bool = False
    caption: str = ""  # what was cut
    groups: tuple[range, ...] = ()  # vertices that are drawn side by side, each in a frame
