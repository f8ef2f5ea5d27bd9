import subprocess
import sys

import pytest

from tests.support import ROOT, json_lines, prove

HOLDS, FAILS = "{ true } x := 1 { x = 1 }", "{ true } x := 1 { x = 2 }"
UNKNOWN = "size (rec x. a.(x | b.0))"


def verdicts(*arguments, **options):
    run = prove("--json", *arguments, **options)
    assert "Traceback" not in run.stderr
    return [line["verdict"] for line in json_lines(run.stdout)], run.returncode


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        (["bisim a a", "size a"], (["holds", "done"], 0)),
        (["not bisim a b", "not not bisim a a"], (["holds", "holds"], 0)),
        (["bisim a a", UNKNOWN], (["holds", "unknown"], 3)),
        ([UNKNOWN, "bisim a b"], (["unknown", "fails"], 1)),
        (["bisim a", "bisim a b", UNKNOWN], (["error", "fails", "unknown"], 2)),
        ([HOLDS, f"not {FAILS}", "ccs", "P = a.P", "bisim P a.P"], (["holds"] * 3, 0)),
    ],
)
def test_exit_statuses(commands, expected):
    arguments = [part for command in commands for part in ("-e", command)]
    assert verdicts("--max-states", 50, *arguments) == expected


def test_json_has_the_keys_of_the_interface(tmp_path):
    (tmp_path / "t.hl").write_text(f"// comment\nfunction f(n) = n\n\n{FAILS}\n")
    (line,) = json_lines(prove("t.hl", "--json", cwd=tmp_path).stdout)
    assert list(line) == ["file", "line", "command", "verdict", "message", "evidence"]
    assert (line["file"], line["line"], line["command"]) == ("t.hl", 4, "triple")
    assert line["evidence"]["input"] == {"x": 0}


def test_each_file_runs_on_its_own_and_a_missing_one_stops_nothing(tmp_path):
    (tmp_path / "one.ccs").write_text("P = a.0")
    (tmp_path / "two").write_text("Q = a.0\nsize P")
    files = ["one.ccs", "won.ccs", "two"]
    assert verdicts(*files, cwd=tmp_path) == (["error", "error"], 2)
    assert verdicts("one.ccs", "-e", "size P", cwd=tmp_path) == (["done"], 0)
    assert verdicts("-i", "one.ccs", stdin="size P", cwd=tmp_path) == (["done"], 0)
    text = prove(*files, cwd=tmp_path).stdout
    assert "P = a.0" in text
    assert "Did you mean `one.ccs`?" in text


def test_piped_output_has_no_colour_and_no_control_characters():
    run = prove(stdin="bisim a b\nsize \x1b[2J")
    assert "\x1b" not in run.stdout
    assert "\\x1b" in run.stdout


@pytest.mark.parametrize(("options", "encoding"), [(["--ascii"], "utf-8"), ([], "ascii")])
def test_output_for_a_console_without_unicode(options, encoding):
    script = "bisim (α.ᾱ) (α.τ)\nderive a.0 + b.0 -a-> 0"
    run = prove(*options, "-e", script, env={"PYTHONIOENCODING": encoding})
    assert run.stdout.isascii()
    assert "alpha" in run.stdout


def test_a_closed_pipe_is_no_error():
    command = [sys.executable, "-m", "prover", "-e", "ccs\n" + "help\n" * 200]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.close()
        assert run.stderr.read() == b""


def test_a_home_that_cannot_be_written_is_no_error():
    nowhere = {"XDG_CACHE_HOME": "/dev/null/cache"}
    assert verdicts("-e", HOLDS, "-e", "ccs", "-e", "size a", env=nowhere) == (["holds", "done"], 0)


@pytest.mark.parametrize("option", ["--timeout=0", "--timeout=nan", "--max-states=-1", "--what"])
def test_a_bad_option_is_an_error(option):
    run = prove(option, "-e", "size a")
    assert (run.returncode, run.stdout) == (2, "")


@pytest.mark.parametrize(
    ("script", "unwanted"),
    [
        ("{ x > 0 } x := x + 1 { x > 1 }", {"numpy", "sympy", "ccs"}),
        ("P = a.tau.P\nwbisim P (rec x. a.x)", {"numpy", "sympy", "z3", "while_lang"}),
    ],
)
def test_a_small_check_imports_nothing_heavy(script, unwanted):
    run = prove(stdin=script, env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {
        line.rpartition("|")[2].strip().partition(".")[0] for line in run.stderr.splitlines()
    }
    assert run.returncode == 0
    assert "prover" in imported
    assert imported & {*unwanted, "prompt_toolkit", "rich"} == set()
