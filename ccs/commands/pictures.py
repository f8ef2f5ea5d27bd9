"""Pictures, and files for other tools."""

from prover.base.commands import Call, command
from prover.base.results import Result

_BUFFER = "Cell = in.'out.Cell\nTwo = Cell >> Cell"


@command(
    "draw",
    "[tree | flow | strong | weak] P [Q] [N] [FILE]",
    example=f"{_BUFFER}\ndraw Two two.dot\ndraw tree Two 3 tree.dot\ndraw flow Two flow.dot",
    words=("tree", "flow", "strong", "weak", "branching"),
)
def draw(call: Call) -> Result:
    """Draw the LTS of P, its tree of runs, its flow graph, or P beside Q.

    `draw P 100` shows up to 100 states. `draw tree P 3` unfolds P to depth 3. `draw flow P` shows
    components, ports and channels. `draw strong P Q`, `draw weak P Q` and `draw branching P Q`
    give bisimilar states one colour. FILE ends in .svg, .dot, .tex (TikZ), .tikz (to `\\input`) or,
    if Graphviz is installed, .png or .pdf. With no FILE the picture goes to P.svg.
    """
    from ccs.pictures.drawing import draw

    return draw(call)


@command("export", "P FILE [with tau = NAME]", example=f"{_BUFFER}\nexport Two two.aut")
def export(call: Call) -> Result:
    """Write the whole LTS of P for another tool; `export FILE` writes the latest derivation.

    FILE ends in .aut (mCRL2 and CADP), .dot, or any ending that `draw` takes. CADP calls the silent
    action `i`: write `export P p.aut with tau = i`. A derivation goes to .tex, or to a script.
    """
    from ccs.pictures.export import export

    return export(call)
