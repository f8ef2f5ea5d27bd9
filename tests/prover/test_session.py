import pytest

import prover
from prover.base.blocks import Table, Tree
from prover.base.commands import Command, Statement
from prover.base.errors import BadEvidence
from prover.base.limits import Limits
from prover.base.results import shown
from prover.base.source import Source
from prover.interpreter.session import Session
from prover.render.latex import latex_document, typeset
from prover.render.text import Layout, joined
from prover.render.trees import tree_lines
from prover.terminal import editing
from tests.support import Prompt, output, results, verdicts

CLAIM = "proof { x >= 0 } x := x + 1 { x > 0 }"


def executed(run, **limits):
    span = Source("anything").whole
    statement = Statement(Command("test", "", "", "", "", run), span, span)
    (result,) = Session(Limits(**limits)).execute(statement)
    return result


def test_code_that_never_ticks_is_still_stopped():
    def spin(call):
        while True:
            pass

    assert executed(spin, timeout=0.01).message == "no answer within 0.01 s"


def test_evidence_that_does_not_check_is_our_bug_and_no_verdict(monkeypatch):
    def lie(call):
        raise BadEvidence("the formula does not distinguish")

    monkeypatch.delenv("PROVER_DEBUG")
    result = executed(lie)
    assert result.verdict == "unknown"
    assert "not in your input" in result.message


@pytest.mark.parametrize(
    ("script", "name", "message"),
    [
        ("bisim a a", "t.hl", "Put the line `ccs` before it."),
        ("P = a.0", "t.hl", "Put the line `ccs` before it."),
        ("{ true } skip { true }", "t.ccs", "Put the line `hoare` before it."),
        ("bisin a a", "t.ccs", "Did you mean `bisim`?"),
        ("qed", "t.hl", "Start one with `proof`."),
        ("not size a", "t.ccs", "`not` needs a yes-or-no question"),
        ("// nothing\n", "t.hl", "there is nothing to check in this file"),
        ("proof { x > } skip { true }\nrule skip\nqed", "t.hl", "error"),
        ('"Sheet 1"', "t.hl", "make it a comment with `//`"),
        ("end", "t.ccs", "closes nothing"),
        ("prove triple.hl", "t.hl", "`load FILE` runs a file"),
        ("load", "t.hl", "a file name is missing"),
    ],
)
def test_a_misplaced_statement_says_what_to_do(script, name, message):
    assert verdicts(script, name) == ["error"]
    assert message in output(script, name)


def test_a_pasted_transcript_runs_without_its_prompts():
    assert verdicts("ccs> P = a.P\nccs> bisim P a.P") == ["holds"]


def test_load_is_relative_to_its_script_and_gives_the_language_back(tmp_path):
    (tmp_path / "defs.ccs").write_text("P = a.P")
    (tmp_path / "main.hl").write_text("load defs.ccs\nvalid true\nccs\nsize P\nload main.hl")
    found = prover.Session().load(tmp_path / "main.hl")
    assert [result.verdict for result in found] == ["holds", "done", "error"]
    assert "loads itself" in found[2].message


def test_a_saved_session_replays_without_its_mistakes(tmp_path):
    prompt, file = Prompt(), tmp_path / "saved"
    typed = [
        "P = a.0",
        "bisim P a",
        "P = b.",
        "P = b.0",
        "bisim P a",
        "hoare",
        CLAIM,
        "rule skip",
        "qed",
    ]
    for line in [*typed, "auto", "qed", "{ true } skip { true }", "{ true } skip { false }"]:
        prompt.type(line)
    prompt.type(f"save {file}")
    assert verdicts(file.read_text()) == ["holds", "fails", "holds", "holds", "fails"]


def test_a_check_that_fails_on_an_earlier_line_is_not_saved():
    prompt = Prompt()
    prompt.type("P = a.Missing")
    assert prompt.type("size P").startswith("error")
    assert prompt.session.transcript.script() == "ccs\nP = a.Missing\n"


def test_a_table_too_wide_for_the_terminal_folds_its_last_column():
    result = shown("", Table((), [("1", "a" * 20, "b" * 20), ("2", "c", "d")]))
    lines = joined(Layout(columns=40, wrap=True).lines(result)).splitlines()
    assert [line.split() for line in lines] == [["1", "a" * 20], ["b" * 20], ["2", "c", "d"]]


def test_save_keeps_what_it_would_replace(tmp_path):
    prompt, file = Prompt(), tmp_path / "work.ccs"
    file.write_text("Precious = a.0\n")
    prompt.type(f"P = a.0\nsave {file}\nQ = b.0\nsave {file}")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["work.ccs", "work.ccs.bak"]
    assert (tmp_path / "work.ccs.bak").read_text() == "Precious = a.0\n"


@pytest.mark.parametrize(
    ("steps", "verdict", "line"),
    [
        ("rule pre { x + 1 > 0 }\ngoals\nhint\ntree\nrule assign\nqed", "holds", 1),
        ("rule pre { x + 1 > 0 }\nundo\nauto\nqed", "holds", 1),
        ("rule skip\nrule skip\nauto\nqed", "unproved", 2),
        ("rule pre { x + 1 > 0 }\nqed", "unproved", 3),
        ("auto", "unproved", 1),
        ("auto\nabort", "unproved", 1),
        ("rule pre { x + }\nauto\nqed", "error", 2),
    ],
)
def test_a_proof_in_a_file_gives_one_result(steps, verdict, line):
    assert [(r.verdict, r.line) for r in results(f"{CLAIM}\n{steps}")] == [(verdict, line)]


def test_an_exported_proof_brings_its_definitions(tmp_path):
    prompt = Prompt()
    prompt.type(f"P = a.P\nsize P\nproof P -a-> P\nauto\nqed\nexport {tmp_path}/proof.ccs")
    assert verdicts((tmp_path / "proof.ccs").read_text()) == ["holds"]


def test_a_tree_is_stacked_where_it_fits_and_indented_where_not():
    tree = Tree("goal", "seq", [Tree("left", "ax"), Tree("right", is_open=True)])
    assert tree_lines(tree, 40) == [
        "──── ax     ?",
        "left      right",
        "─────────────── seq",
        "     goal",
    ]
    assert tree_lines(tree, 10) == ["goal   [seq]", "├─ left   [ax]", "└─ right   [open]"]


def test_text_cannot_act_as_latex():
    assert typeset("\\input{x}%$&#") == r"\setminus \mathit{input} \,\{ x \}\, \bmod \$ \& \#"
    lines = latex_document(Tree("c", "r", [Tree("a"), Tree("b")])).splitlines()
    assert lines[4:7] == [r"\hypo{a}", r"\hypo{b}", r"\infer{2}[{$\scriptstyle r$}]{c}"]


@pytest.mark.parametrize(
    ("text", "finished"),
    [
        ("{ true } skip { true }", True),
        ("{ true } while x > 0 do", False),
        ("{ true } while x > 0 do\n\n", True),
        ("ccs\nP = a.(b.0 +", False),
        ("ccs\nP = a.(b.0 +\nc.0)", True),
        ("exercise e\nvalid true", False),
        ("", True),
    ],
)
def test_enter_submits_only_finished_input(text, finished):
    session = Prompt().session
    assert editing.is_finished(session, text) == finished
    assert session.language_name == "hoare"


def test_completion_of_commands_names_and_files(tmp_path):
    prompt = Prompt()
    prompt.type("Buffer = in.Buffer")
    (tmp_path / "model.ccs").touch()
    assert editing.completions(prompt.session, "not wbi") == ("wbi", ["wbisim"])
    assert editing.completions(prompt.session, "size (Bu") == ("Bu", ["Buffer"])
    assert editing.completions(prompt.session, "equiv bra") == ("bra", ["branching"])
    assert editing.completions(prompt.session, f"load {tmp_path}/m")[1] == [f"{tmp_path}/model.ccs"]


def test_the_api_keeps_definitions_and_shows_itself_in_a_notebook():
    session = prover.Session("ccs")
    assert len(session.check("P = a.b.P")) == 0
    found = session.check("bisim P (a.P)\nlts P")
    assert (found[0].verdict, found.exit_status) == (prover.Verdict.FAILS, 1)
    assert found[0].to_dict()["evidence"]["formula"] == found[0].evidence["formula"]
    assert "&lt;a&gt;" in found[0]._repr_html_()
    assert "data:image/svg+xml" in found[1]._repr_html_()
