"""Diagrams as TikZ: Graphviz finds the layout, and LaTeX sets the text."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from ccs.pictures.diagram import FAINT, INK, SIGNATURE, Diagram, Edge, Shape, Vertex
from ccs.pictures.graphviz import laid_out
from prover.base.limits import Budget
from prover.render.latex import typeset

_DOCUMENT = r"""\documentclass[border=8pt]{standalone}
\usepackage{amsmath,amssymb,tikz}
\begin{document}
%s\end{document}
"""
_BEGIN = r"""\begin{tikzpicture}[x=%.3fpt, y=%.3fpt, >=stealth, font=\small, draw=ink, text=ink,
  state/.style={draw, rounded corners=6pt, inner sep=1pt}, cut/.style={state, dashed},
  component/.style={state, rounded corners=14pt}, port/.style={circle, fill=ink, inner sep=0pt},
  start/.style={very thick}, internal/.style={draw=faint, dashed}]"""
_LARGEST = 15_000  # points: TeX cannot measure much more


def tikz_document(diagram: Diagram, budget: Budget) -> str:
    return _DOCUMENT % tikz_picture(diagram, budget)


def tikz_picture(diagram: Diagram, budget: Budget) -> str:
    layout = json.loads(laid_out(diagram, "json0", budget))
    return "".join(f"{line}\n" for line in _lines(diagram, layout))


def _lines(diagram: Diagram, layout: Mapping[str, Any]) -> Iterator[str]:
    fills = {fill: f"fill{n}" for n, fill in enumerate({v.fill: 0 for v in diagram.vertices})}
    yield f"% {SIGNATURE}"
    for colour, name in {INK: "ink", FAINT: "faint", **fills}.items():
        yield rf"\definecolor{{{name}}}{{HTML}}{{{colour[1:].upper()}}}"
    scale = min(1, _LARGEST / max(map(float, layout["bb"].split(","))))
    yield _BEGIN % (scale, scale)
    placed = {item["name"]: item for item in layout["objects"]}
    for number, vertex in enumerate(diagram.vertices):
        yield _vertex(vertex, placed[str(number)], fills[vertex.fill])
    routes = {route["id"]: route for route in layout.get("edges", ())}
    for number, edge in enumerate(diagram.edges):
        yield _edge(edge, routes[f"e{number}"])
    if diagram.caption:
        yield rf"  \node[text=faint] at ({layout['lp']}) {{{diagram.caption}}};"
    yield r"\end{tikzpicture}"


def _vertex(vertex: Vertex, place: Mapping[str, str], fill: str) -> str:
    style = vertex.shape.name.lower() + ", start" * vertex.is_start
    if vertex.shape is not Shape.PORT:
        style += f", fill={fill}"
    width, height = (float(place[side]) * 72 for side in ("width", "height"))
    size = f"minimum width={width:.0f}pt, minimum height={height:.0f}pt"
    text = f"${typeset(vertex.label)}$" if vertex.label else ""
    return rf"  \node[{style}, {size}] at ({place['pos']}) {{{text}}};"


def _edge(edge: Edge, route: Mapping[str, str]) -> str:
    """Graphviz gives the arrow's tip, then the start, then three points for each Bézier curve."""
    tip, start, *rest = route["pos"].removeprefix("e,").split()
    curves = zip(rest[0::3], rest[1::3], rest[2::3], strict=True)
    path = "".join(f" .. controls ({a}) and ({b}) .. ({end})" for a, b, end in curves)
    label = r" \\ ".join(f"${typeset(name)}$" for name in edge.names)
    return (
        rf"  \draw[->{', internal' * edge.is_internal}] ({start}){path} -- ({tip});"
        rf" \node[align=center] at ({route['lp']}) {{{label}}};"
    )
