"""The REPL on a real pseudo-terminal."""

import os
import re
import sys

import pytest

from tests.support import ROOT

pexpect = pytest.importorskip("pexpect")
COLOUR = re.compile(r"\x1b\[(?:\d+;)*(?:3[0-8]|9[0-7])(?:;\d+)*m")


def start(tmp_path, *arguments, **environment):
    variables = {
        **os.environ,
        "TERM": "xterm",
        "PYTHONPATH": str(ROOT),
        "PROMPT_TOOLKIT_NO_CPR": "1",
    }
    variables.pop("NO_COLOR", None)
    return pexpect.spawn(
        sys.executable,
        ["-m", "prover", *arguments],
        cwd=tmp_path,
        env={**variables, "XDG_STATE_HOME": str(tmp_path), **environment},
        encoding="utf-8",
        dimensions=(40, 160),
        timeout=60,
    )


def ask(terminal, keys, answer):
    terminal.expect_exact("\x1b[?2004h")  # the editor is ready: it has turned on bracketed paste
    terminal.send(keys)
    terminal.expect_exact(answer)


def leave(terminal):
    ask(terminal, "\x04", pexpect.EOF)
    terminal.close()
    assert terminal.exitstatus == 0


def test_typing_pasting_completing_and_history(tmp_path):
    terminal = start(tmp_path)
    ask(terminal, "{ x > 0 }\rx := x + 1\r{ x > 1 }\r", "holds")
    ask(terminal, "\x1b[200~ccs\nBuffer = in.'out.Buffer\nsize Buffer\x1b[201~\r", "2 states")
    ask(terminal, "bisim 0 Buf\t", "fer")
    terminal.send("\r")
    terminal.expect_exact("not strongly bisimilar")
    assert COLOUR.search(terminal.before)
    leave(terminal)
    assert "bisim 0 Buffer" in (tmp_path / "hoare-ccs" / "history").read_text()


HARD = {
    "ccs": (
        "C(n) = if n < 999999999 then up.C(n + 1)\r",
        "size C(0)\r",
        "check C(0) |= <up>tt\r",
        "holds",
    ),
    "hoare": (
        "function cube(n) = n * n * n\r",
        "valid cube(x) + cube(y) + cube(z) != 33 or cube(x) + cube(y) = cube(w) + 114\r",
        "valid cube(2) = 8\r",
        "holds",
    ),
}


@pytest.mark.parametrize("language", HARD)
def test_ctrl_c_stops_the_check_and_keeps_the_definitions(tmp_path, language):
    definition, endless, afterwards, answer = HARD[language]
    terminal = start(tmp_path, "--timeout", "600")
    ask(terminal, definition, "defined")
    ask(terminal, endless, "Ctrl-C stops")
    terminal.sendintr()
    terminal.expect_exact("stopped by Ctrl-C")
    ask(terminal, afterwards, answer)
    leave(terminal)


def test_no_color_is_honoured(tmp_path):
    (tmp_path / "p.ccs").write_text("P = a.P")
    terminal = start(tmp_path, "-i", "p.ccs", NO_COLOR="1")
    ask(terminal, "bisim P 0\r", "not strongly bisimilar")
    assert not COLOUR.search(terminal.before)
    leave(terminal)
