"""Diagrams as SVG, for files and for notebooks."""

from ccs.pictures.diagram import SIGNATURE, Diagram
from ccs.pictures.dot import FONT
from ccs.pictures.graphviz import laid_out
from ccs.pictures.systems import lts_diagram
from ccs.semantics.lts import Lts
from prover.base.limits import Budget


def svg_text(diagram: Diagram, budget: Budget) -> str:
    """One `svg` element, so that it can stand in a page as well as in a file."""
    text = laid_out(diagram, "svg", budget).decode()
    text = text[text.index("<svg") :].replace(">", f">\n<!-- {SIGNATURE} -->", 1)
    return text.replace(f'font-family="{FONT}"', f'font-family="{FONT}, DejaVu Sans, sans-serif"')


def lts_svg(lts: Lts) -> str:
    return svg_text(lts_diagram(lts), Budget())
