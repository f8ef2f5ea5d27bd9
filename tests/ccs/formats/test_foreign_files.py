"""CAAL projects, Workbench scripts and Aldebaran graphs."""

import json

import pytest

from ccs.formats.aldebaran import action_for
from prover.base.results import Audience
from prover.interpreter.session import Session
from tests.support import SHARED, output, results, verdicts

CAAL = SHARED / "cases" / "caal"


def run(path):
    return [r for r in Session().run_file(path) if r.audience is Audience.EVERYONE]


def project(ccs, *properties, mode="CCS"):
    stored = [{"className": kind, "status": 0, "options": options} for kind, options in properties]
    return json.dumps({"ccs": ccs, "properties": stored, "inputMode": mode}, indent=1)


@pytest.mark.skipif(not CAAL.exists(), reason="CAAL's examples are not ours to copy")
def test_the_examples_of_caal():
    for row in (CAAL / "expected.tsv").read_text().splitlines():
        name, *expected = row.split()
        assert [str(result.verdict) for result in run(CAAL / name)] == expected, name
    (refusal,) = run(CAAL / "Fischers_Mutual_Exclusion.caal")
    assert "timed CCS" in refusal.message


@pytest.mark.parametrize(
    ("kind", "strength", "verdict"),
    [
        ("Bisimulation", "strong", "fails"),
        ("Simulation", "strong", "fails"),
        ("Simulation", "weak", "holds"),
        ("SimulationEquivalence", "weak", "fails"),
        ("TraceInclusion", "weak", "holds"),
        ("TraceEquivalence", "weak", "fails"),
    ],
)
def test_each_class_of_property(kind, strength, verdict):
    options = {"type": strength, "firstProcess": "P", "secondProcess": "Q"}
    text = project("P = tau.a.0;\r\nQ = a.0\r\n * or; else\r\n + b.0;", (kind, options))
    assert verdicts(text, "project.txt") == [verdict]


def test_each_property_has_its_own_formulas_and_its_own_result():
    def hml(formula, definitions=""):
        return "HML", {"process": "P", "topFormula": formula, "definitions": definitions}

    text = project(
        "P = a.P;",
        hml("AG;", "AG MAX= <a>AG and T; AG min= F"),
        hml("AG;", "AG min= <a>AG;"),
        hml("AG;"),
        hml("X;", "X min= <a>Y; Y max= <a>X;"),
        ("Unheard", {}),
        hml("[a]F;"),
    )
    found = results(text, "p.caal")
    assert [str(r.verdict) for r in found] == ["holds", "fails", *["error"] * 3, "fails"]
    assert '"className"' in text.splitlines()[found[1].line - 1]


@pytest.mark.parametrize("text", ['{"ccs": ', '{"title": 1}', project("P = 0;", mode="TCCS")])
def test_a_project_that_cannot_be_read(text):
    assert verdicts(text, "p.caal") == ["error"]


@pytest.mark.parametrize("damage", ["", "\u200b"])
def test_a_pasted_project(damage):
    options = {"type": "weak", "firstProcess": "P", "secondProcess": "P"}
    text = project("P = a.0; * QUOTE", ("Bisimulation", options))
    text = text.replace('",', f'",{damage}') if damage else text.replace("QUOTE", "“a”")
    assert verdicts(text, "p.caal") == ["holds"]


WORKBENCH = """* A buffer; twice.
agent Cell = a.'b.Cell;
relabel Left = [c/b];
set Inner = {c};
agent Two = (Cell[Left]
             | Cell[c/a])\\Inner;
agent Spec = a.Spec';  agent Spec' = 'b.Spec + a.'b.Spec';
prop Inv(P) = max(X. P & [-]X);
prop Can(a) = min(X. <a>T | <->X);
prop Twice(F) = F & <<eps>>F;
"""


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("eq(Two, Spec);", ["holds"]),
        ("strongeq(Two,\n Spec);", ["fails"]),
        ("cong(tau.a.0, a.0); mayeq(tau.a.0, a.0);", ["fails", "holds"]),
        ("maypre((a.0 + b.0)\\{b, c}, a.b.0); dfweak(Two, Cell);", ["holds", "fails"]),
        ("checkprop(Two, Inv(Can('b)));", ["holds"]),
        ("cp(Two, ~Twice(<a>T) | [-a]F => F);", ["fails"]),
        ("deadlocks(Two); deadlocks a.0; size Two;", ["holds", "fails", "done"]),
        ("agent Spin = tau.Spin; deadlocks(a.Spin);", ["fails"]),
        ("agent Cell = 0; eq(Two, 0);", ["holds"]),
        ("quit; eq(Two, 0);", []),
    ],
)
@pytest.mark.parametrize("name", ["w.cwb", "w.ccs"])
def test_workbench_commands(command, expected, name):
    assert verdicts(WORKBENCH + command, name) == expected


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ("musteq(Two, Spec);", "`musteq`"),
        ("pre(Two, Spec);", "`pre`"),
        ("sim Two;", "`sim`"),
        ("agent B(x) = x.B(x);", "parameters"),
        ("agent D = a.@;", "divergent"),
        ("agent T = $a.0 ++ b.0;", "timed"),
        ("eq(Two);", "two arguments"),
    ],
)
def test_what_the_workbench_has_and_we_do_not_is_named(command, named):
    (refusal,) = results(WORKBENCH + command, "w.cwb")
    assert refusal.verdict == "error"
    assert named in refusal.message


def test_input_reads_another_script_in_milners_notation(tmp_path):
    (tmp_path / "parts").write_text("agent P = a.0 + b.0 | c.0; prop Stuck = [-]F;")
    (tmp_path / "main.cwb").write_text('input "parts"; cp(P, [a]Stuck); input "main.cwb";')
    (tmp_path / "top.ccs").write_text("notation pisa\nload main.cwb\ncheck a + b | c |= <a><c>tt")
    assert [str(r.verdict) for r in run(tmp_path / "top.ccs")] == ["holds", "error", "holds"]


def test_our_own_scripts_are_not_taken_for_the_workbenchs():
    script = "prop Always(F) = [a]F;\nP = a.\n req(1);\nQ = P\nsize(Q);"
    assert verdicts(script, "own.ccs") == ["done"]


GRAPH = 'des (1, 4, 4)\r\n(1,"in(easy, 2)",0)\r\n\r\n(0, i, 2)\r\n(0,"tau",3)\r\n(0,"\'b",1)'


def test_a_graph_keeps_its_states_and_never_guesses_the_silent_label(tmp_path):
    (tmp_path / "my-lts.aut").write_text(GRAPH)
    script = tmp_path / "use.ccs"
    script.write_text(
        "load my-lts.aut\nlts My_lts\nimport my-lts.aut as G hiding i\n"
        "bisim My_lts (rec x. in(easy, 2).(i + tau + 'b.x))\ncheck G#0 |= [i]ff"
    )
    listed, *checks = run(script)
    assert (listed.evidence["states"], listed.evidence["transitions"]) == (4, 4)
    assert [str(result.verdict) for result in checks] == ["holds", "holds"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(0, a, 1)", "`des` line"),
        ("des (0, 0, 0)", "no state 0"),
        ("des (0, 1, 2)\n(0, a, 2)", "no state 2"),
        ("des (0, 2, 2)\n(0, a, 1)", "promises 2"),
        ("des (0, 1, 2)\n0 a 1", "not a transition"),
    ],
)
def test_a_damaged_graph(text, message):
    assert message in results(text, "g.aut")[0].message


def test_labels_that_are_no_actions_stay_apart_and_can_be_typed():
    labels = ["SEND !1", "SEND-!1", "send !1", "Get", "get", "a|b", "a ", "", "l^Get", "f(1+1)"]
    actions = [action_for(label) for label in labels]
    assert len(set(actions)) == len(labels)
    for action in actions:
        assert f"-{action}->" in output(f"lts {action}.0", "a.ccs")


def test_an_exported_graph_comes_back(tmp_path):
    script = tmp_path / "round.ccs"
    script.write_text(
        "range J = {easy, é}\nP = (α.'c[1](-2).0 | 'α.i(y: J).0)\nexport P p.aut\n"
        "import p.aut as Q\nbisim P Q",
        "utf-8",
    )
    assert [str(result.verdict) for result in run(script)] == ["done", "holds"]
