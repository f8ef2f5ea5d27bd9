"""Whatever we show to users runs: the manual, the help, the examples and the transcripts."""

import doctest
import io
import re
import runpy
import sys

import pytest

from prover.interpreter.languages import HALVES, new_language
from prover.interpreter.table import shared_commands
from prover.terminal.cli import main
from tests.support import ROOT, Prompt, results

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"(?ms)^```(\w+)\n(.*?)^```\n(?:\s*^```output\n(.*?)^```$)?")


def blocks(*tags):
    return [
        pytest.param(*found.groups(), id=f"{page.name}:{text.count(chr(10), 0, found.start()) + 1}")
        for page in PAGES
        for text in [page.read_text(encoding="utf-8")]
        for found in FENCE.finditer(text)
        if found[1] in tags
    ]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def trimmed(text):
    return [line.rstrip() for line in text.strip().splitlines()]


@pytest.mark.parametrize(("language", "script", "expected"), blocks(*HALVES))
def test_a_script_in_the_manual(language, script, expected, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(script.encode())))
    status = main(["-e", language, "-i"]) if expected is None else main([])
    printed = capsys.readouterr().out
    if expected is None:
        assert status in (0, 1), printed
        assert not re.search("(?m)^unknown", printed)
    else:
        assert trimmed(printed) == trimmed(expected)


@pytest.mark.parametrize(("tag", "transcript", "_"), blocks("console"))
def test_a_session_in_the_manual(tag, transcript, _):
    prompt = Prompt()
    turns = re.findall(r"(?m)^((?:hoare|ccs)(?: \[.*\])?> )(.*(?:\n *\.\.\. .*)*)\n", transcript)
    replayed = ""
    for _, typed in turns:
        replayed += f"{prompt.text}{typed}\n"
        answer = prompt.type(re.sub(r"\n *\.\.\. ", "\n", typed))
        replayed += f"{answer}\n" if answer else ""
    assert trimmed(replayed) == trimmed(transcript)


@pytest.mark.parametrize(("tag", "session", "_"), blocks("pycon"))
def test_python_in_the_manual(tag, session, _):
    test = doctest.DocTestParser().get_doctest(session, {}, "manual", None, 0)
    outcome = doctest.DocTestRunner().run(test)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_command_reference_is_that_of_the_table():
    script = runpy.run_path(str(ROOT / "docs" / "reference.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["reference"]()


def declared():
    own = [
        (n, c)
        for n in HALVES
        for half in [new_language(n)]
        for c in [half.phrase(), *half.commands()]
    ]
    everything = own + [("hoare", command) for command in shared_commands()]
    return [
        pytest.param(name, command, id=f"{name}-{command.name}") for name, command in everything
    ]


@pytest.mark.parametrize(("language", "command"), declared())
def test_the_example_in_the_help_runs(language, command):
    found = results(f"{language}\n{command.example}\nhelp {command.name}")
    assert [r.message for r in found if r.verdict in ("error", "unknown")] == []
    assert command.summary


@pytest.mark.parametrize("path", sorted(ROOT.glob("exercises/examples/*")), ids=lambda p: p.name)
def test_a_shipped_example_runs(path):
    found = results(path.read_text(encoding="utf-8"), path.name)
    assert found
    assert [r.message for r in found if r.verdict in ("error", "unknown")] == []


@pytest.mark.parametrize(
    "golden", sorted(ROOT.glob("tests/transcripts/*.out")), ids=lambda p: p.stem
)
def test_a_golden_transcript(golden, monkeypatch, capsys):
    monkeypatch.chdir(golden.parent)
    main([golden.stem])
    assert capsys.readouterr().out == golden.read_text(encoding="utf-8")
