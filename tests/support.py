"""Running scripts in tests, as a user would."""

import json
import os
import subprocess
import sys
from pathlib import Path

from prover.base.limits import Limits
from prover.base.results import Audience
from prover.base.source import Source
from prover.interpreter.session import Session
from prover.render.text import plain_text
from prover.terminal.editing import prompt_text

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
SHARED = ROOT.parent / "shared"


def everything(script, name="test", **limits):
    """All results of a script, asides included. The name's suffix picks the language."""
    session = Session(Limits(**limits))
    return [*session.run_script(Source(script, name)), *session.close()]


def results(script, name="test", **limits):
    """The results that `--json` would print."""
    return [r for r in everything(script, name, **limits) if r.audience is Audience.EVERYONE]


def verdicts(script, name="test", **limits):
    return [str(result.verdict) for result in results(script, name, **limits)]


def output(script, name="test", **limits):
    """What a reader sees, without the lines that say where each result comes from."""
    seen = [r for r in everything(script, name, **limits) if r.audience is not Audience.PROMPT]
    return "\n".join(plain_text(result) for result in seen)


class Prompt:
    """A session as it is at the prompt, without a terminal."""

    def __init__(self):
        self.session = Session()
        self.session.at_prompt = True

    @property
    def text(self):
        return prompt_text(self.session)

    def type(self, text):
        return "\n".join(map(plain_text, self.session.run(Source(text, "<prompt>").whole)))


def prove(*arguments, stdin="", cwd=None, env=None):
    """Run the command line in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "prover", *map(str, arguments)],
        input=stdin,
        cwd=cwd,
        env={**os.environ, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8", **(env or {})},
        capture_output=True,
        encoding="utf-8",
        timeout=240,
    )


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]
