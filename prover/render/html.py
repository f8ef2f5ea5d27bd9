"""Results as HTML. Text is escaped wherever it goes in; only `Html` passes as it is."""

import base64
from html import escape

from prover.base.blocks import Picture
from prover.base.results import Result
from prover.render.characters import harmless
from prover.render.text import Layout, Piece

_COLOURS = {
    **{"holds": "#2a7f62", "fails": "#c8553d", "error": "#c8553d"},
    **{"unproved": "#b07d12", "note": "#b07d12", "unknown": "#7b5ea7"},
}


class Html(str):
    """Markup that is ready to be written."""


def tag(name: str, /, *children: str, **attributes: str) -> Html:
    """An element.

    >>> tag("p", "<a>tt", tag("b", "!"), class_="formula")
    '<p class="formula">&lt;a&gt;tt<b>!</b></p>'
    """
    opening = "".join(f' {k.rstrip("_")}="{escape(v)}"' for k, v in attributes.items() if v)
    inside = "".join(c if isinstance(c, Html) else escape(harmless(c)) for c in children)
    return Html(f"<{name}{opening}>{inside}</{name}>")


def result_html(result: Result) -> Html:
    pieces = [piece for line in Layout().lines(result) for piece in [*line, Piece("\n")]]
    text = tag("pre", *map(_coloured, pieces), style="white-space: pre-wrap")
    pictures = [_image(block.svg()) for block in result.details if isinstance(block, Picture)]
    return tag("div", text, *pictures)


def _coloured(piece: Piece) -> str:
    colour = _COLOURS.get(piece.role)
    return tag("b", piece.text, style=f"color: {colour}") if colour else piece.text


def _image(svg: str) -> Html:
    data = base64.b64encode(svg.encode()).decode()
    return Html(f'<img alt="transition system" src="data:image/svg+xml;base64,{data}">')
