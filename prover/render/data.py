"""Results as the objects that `--json` prints."""

import textwrap
from dataclasses import replace
from typing import Any

from prover.base.blocks import Note
from prover.base.results import Result, Verdict
from prover.render.text import plain_text


def as_data(result: Result) -> dict[str, Any]:
    evidence = dict(result.evidence)
    if notes := [block.text for block in result.details if isinstance(block, Note)]:
        evidence["notes"] = notes
    if details := plain_text(replace(result, verdict=Verdict.DONE, message="", evidence={})):
        evidence.setdefault("details", textwrap.dedent(details))
    # A program that shows only the message should still pass on what to do.
    advice = evidence.get("mend") or evidence.get("advice")
    return {
        "file": result.file,
        "line": result.line,
        "command": result.command,
        "verdict": str(result.verdict),
        "message": f"{result.message.rstrip('.')}. {advice}" if advice else result.message,
        "evidence": evidence,
    }
