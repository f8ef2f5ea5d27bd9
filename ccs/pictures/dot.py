"""Diagrams in Graphviz's DOT language."""

from collections.abc import Iterator

from ccs.pictures.diagram import FAINT, INK, SIGNATURE, Diagram, Edge, Shape, Vertex
from prover.render.characters import harmless

FONT = "Verdana"  # Graphviz knows its widths without having it, and other fonts are no wider

_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
_SHAPES = {
    Shape.STATE: 'style="rounded,filled"',
    Shape.CUT: 'style="rounded,filled,dashed"',
    Shape.COMPONENT: 'shape=ellipse style=filled height=0.7 width=0.9 margin="0.08,0.05"',
    Shape.PORT: f'shape=point width=0.08 style=filled fillcolor="{INK}"',
}


def dot_text(diagram: Diagram) -> str:
    return "".join(f"{line}\n" for line in _lines(diagram))


def _lines(diagram: Diagram) -> Iterator[str]:
    yield f"// {SIGNATURE}"
    yield "digraph process {"
    direction = "TB" if diagram.downwards else "LR"
    yield f"  graph [rankdir={direction} pad=0.15 nodesep=0.4 ranksep=0.4 nslimit=8 mclimit=2]"
    if diagram.caption:
        font = f'fontname={FONT} fontsize=10 fontcolor="{FAINT}"'
        yield f"  graph [label={_quoted(diagram.caption)} {font}]"
    style = f'fontname={FONT} fontsize=11 fontcolor="{INK}" color="{INK}"'
    yield f'  node [{style} shape=box height=0.36 width=0.42 margin="0.12,0.04"]'
    yield f"  edge [{style} arrowhead=vee arrowsize=0.65]"
    for index, group in enumerate(diagram.groups):
        yield f"  subgraph cluster_{index} {{"
        yield '    graph [label="" style="rounded,filled" color="#f5f6f9" margin=16]'
        yield from (f"  {_vertex(number, diagram.vertices[number])}" for number in group)
        yield "  }"
    if not diagram.groups:
        yield from (_vertex(number, vertex) for number, vertex in enumerate(diagram.vertices))
    yield from (_edge(number, edge) for number, edge in enumerate(diagram.edges))
    yield "}"


def _vertex(number: int, vertex: Vertex) -> str:
    text = f'label={_quoted(vertex.label)} fillcolor="{vertex.fill}" {_SHAPES[vertex.shape]}'
    if vertex.tooltip not in ("", vertex.label):
        text += f" tooltip={_quoted(vertex.tooltip)}"
    return f"  {number} [{text}{' penwidth=2.2' * vertex.is_start}]"


def _edge(number: int, edge: Edge) -> str:
    names = ["τ" if name == "tau" else name for name in edge.names]
    label = _quoted(*(f" {name} " for name in names))  # the blanks keep it clear of the arrow
    style = f' color="{FAINT}" style=dashed' * edge.is_internal
    return f"  {edge.source} -> {edge.target} [id=e{number} label={label}{style}]"


def _quoted(*lines: str) -> str:
    """Text in which no character means anything to Graphviz."""
    return '"' + r"\n".join(harmless(line).translate(_ESCAPES) for line in lines) + '"'
