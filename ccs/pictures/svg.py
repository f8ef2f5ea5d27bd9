"""Diagrams as SVG, for files and for notebooks."""

import re
from html import escape, unescape

from ccs.pictures.diagram import SIGNATURE, Diagram
from ccs.pictures.dot import FONT
from ccs.pictures.graphviz import laid_out
from ccs.pictures.systems import lts_diagram
from ccs.semantics.lts import Lts
from prover.base.limits import Budget

_TEXT = re.compile(r"(<text [^>]*>)([^<]*)")
_OUTPUT = re.compile(r"(?<![\w'^-])'(\w[\w'^\u0300-\u036f-]*)")


def svg_text(diagram: Diagram, budget: Budget) -> str:
    """One `svg` element, so that it can stand in a page as well as in a file."""
    text = laid_out(diagram, "svg", budget).decode()
    text = text[text.index("<svg") :].replace(">", f">\n<!-- {SIGNATURE} -->", 1)
    text = text.replace(f'font-family="{FONT}"', f'font-family="{FONT}, DejaVu Sans, sans-serif"')
    return _TEXT.sub(lambda found: found[1] + _with_bars(unescape(found[2])), text)


def _with_bars(label: str) -> str:
    """Outputs as they are printed, with a bar. Our Graphviz cannot draw one itself."""
    pieces = [escape(piece, quote=False) for piece in _OUTPUT.split(label)]
    pieces[1::2] = [f'<tspan text-decoration="overline">{name}</tspan>' for name in pieces[1::2]]
    return "".join(pieces)


def lts_svg(lts: Lts) -> str:
    return svg_text(lts_diagram(lts), Budget())
