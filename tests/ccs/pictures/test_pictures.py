"""`draw` and `export`: what is in the files, and which files they touch."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from ccs.pictures import graphviz
from ccs.pictures.diagram import Diagram, Shape, Vertex
from ccs.pictures.svg import svg_text
from prover.base.blocks import Picture
from prover.base.limits import Budget
from tests.support import results

MODELS = """
Cell = in.'out.Cell
Two = Cell >> Cell
Empty = in.Half
Half = in.Full + 'out.Empty
Full = 'out.Half
Bag = inc.(Bag | dec.0)
"""
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(script):
    return results(MODELS + script, "t.ccs")[-1]


def written(script):
    result = run(script)
    assert result.verdict == "done", result.message
    return Path(result.evidence["file"]).read_text(encoding="utf-8")


def fills(dot):
    return dict(re.findall(r'\d+ \[label="(.*?)" fillcolor="(.*?)"', dot))


def arrows(dot):
    found = re.findall(r'(\d+) -> (\d+) \[id=\w+ label=" (.*?) "', dot)
    return {(int(source), label, int(target)) for source, target, label in found}


def texts(svg):
    return ["".join(t.itertext()).strip() for t in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def test_svg_has_greek_and_bars_and_keeps_a_prime():
    svg = written("G = α.'β.G + tau.(a'.0 | 0) \\ {c}\ndraw G g.svg")
    assert {"α", "β", "τ", "a'", "(a'.0 | 0) \\ {c}"} <= set(texts(svg))
    assert {span.text for span in ElementTree.fromstring(svg).iter(f"{SVG}tspan")} == {"β"}


def test_text_stays_text():
    label = '<b>&lt; "q" \\N'
    assert texts(svg_text(Diagram([Vertex(label, Shape.STATE)], [], ""), Budget())) == [label]


def test_a_large_layout_runs_where_it_can_be_stopped(monkeypatch):
    monkeypatch.setattr(graphviz, "_QUICK", 0)
    monkeypatch.setattr(graphviz.shutil, "which", lambda _: None)
    assert "Half" in texts(written("draw Empty e.svg"))
    assert "needs Graphviz" in run("draw Empty e.png").message


def test_equivalent_states_share_a_colour():
    weak = fills(written("draw weak Two Empty p.dot"))
    assert weak["Two"] == weak["Empty"] != weak["Half"]
    assert weak["Half"] == weak["'out.Cell >> Cell"] == weak["Cell >> 'out.Cell"] != weak["Full"]
    assert set(fills(written("draw Two Empty p.dot")).values()) == {"#ffffff"}


def test_a_tree_unfolds_cycles():
    dot = written("draw tree Cell 3 t.dot")
    assert arrows(dot) == {(0, "in", 1), (1, "'out", 2), (2, "in", 3)}
    assert not run("draw tree (Cell | Cell | Cell) 50 t.dot").evidence["complete"]


def test_a_flow_graph_joins_ports_through_relabelling():
    dot = written("draw flow (Cell[c/out] | Cell[c/in]) \\ {c} f.dot")
    assert arrows(dot) == {(2, "in", 0), (0, "c", 1), (1, "'out", 3)}
    assert (0, "out >> in", 1) in arrows(written("draw flow Two f.dot"))


def test_an_infinite_system_is_cut_and_says_so():
    assert not run("draw Bag b.dot").evidence["complete"]
    dot = written("draw Bag 7 b.dot")
    assert len(fills(dot)) == 7
    assert "Cut at 7 states" in dot


def test_tikz_has_every_state_and_arrow():
    tex = written("draw Empty e.tex")
    assert tex.startswith(r"\documentclass")
    assert (tex.count(r"\node[state"), tex.count(r"\draw"), tex.count(r"\overline{")) == (3, 4, 2)
    assert r"\documentclass" not in written("draw 0 e.tikz")


def test_aut_with_either_silent_name():
    assert written("export (a.tau.'b.0) p.aut") == (
        'des (0,3,4)\n(0,"a",1)\n(1,"tau",2)\n(2,"\'b",3)\n'
    )
    assert r'"\u03b1"' in written("export α.0 p.aut")
    assert '(0,"i",1)' in written("export tau.0 p.aut with tau = i")
    assert run("export (i.tau.0) p.aut with tau = i").verdict == "error"


def test_export_never_cuts():
    assert len(arrows(written("export (par i in 1..6: Cell) p.dot"))) == 6 * 2**6
    assert results(MODELS + "export Bag b.aut", "t.ccs", max_states=99)[0].verdict == "unknown"
    assert not Path("b.aut").exists()


def test_drawing_loses_nobodys_file():
    Path("Cell.svg").write_text("mine")
    Path("notes.tex").write_text("my notes")
    first, second = run("draw Cell"), run("draw Cell")
    assert first.evidence["file"] == second.evidence["file"] == "Cell-2.svg"
    assert next(b for b in first.details if isinstance(b, Picture)).svg().startswith("<svg")
    run("draw Cell notes.tex")
    assert Path("Cell.svg").read_text() == "mine"
    assert Path("notes.tex.bak").read_text() == "my notes"


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("draw Cell model.ccs", "which format"),
        ("draw Cell 0", "from 1 to"),
        ("draw Cell nowhere/c.dot", "cannot write"),
        ("draw weak Cell", "another process"),
        ("export Cell", "file name is missing"),
        ("export proof.tex", "no derivation"),
    ],
)
def test_mistakes(script, words):
    assert words in run(script).message
