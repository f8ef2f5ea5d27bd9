"""A Gradescope autograder: the zip that a teacher uploads, and the program that it runs."""

import base64
import hashlib
import io
import json
import sys
import zipfile
from collections.abc import Mapping
from importlib import metadata, resources
from pathlib import Path

from prover import __version__
from prover.base.files import read_source, write_file
from prover.base.limits import Limits
from prover.grading.submissions import one_submission
from prover.grading.uploads import uploads_in
from prover.grading.workers import Resources, grade_class
from prover.interpreter.languages import HALVES
from prover.sheets.marking import as_number
from prover.sheets.sheet import Sheet, read_sheet

_WHEEL = f"hoare_ccs-{__version__}-py3-none-any.whl"
# AUTOGRADER lets a teacher try the scripts in a scratch folder.
_SETUP = f"""#!/usr/bin/env bash
set -euo pipefail
root="${{AUTOGRADER:-/autograder}}"

# Gradescope's own harness runs on the system's python3, so a newer one goes beside it.
new_enough() {{
    "$1" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
}}
python=python3
if ! new_enough python3; then
    apt-get update
    apt-get install -y python3-venv
    new_enough python3 || {{ apt-get install -y python3.11 python3.11-venv; python=python3.11; }}
fi
"$python" -m venv "$root/venv"
"$root/venv/bin/pip" install --quiet "$root/source/{_WHEEL}"
"""
_RUN = """#!/usr/bin/env bash
root="${{AUTOGRADER:-/autograder}}"
exec "$root/venv/bin/python" -I -m prover.grading.gradescope "$root" {timeout} {max_states}
"""


def autograder_zip(sheet: Sheet, limits: Limits) -> bytes:
    run = _RUN.format(timeout=limits.timeout or 0, max_states=limits.max_states)
    return _zipped(
        {
            "setup.sh": _SETUP.encode(),
            "run_autograder": run.encode(),
            "sheet.ex": sheet.source.original.encode(),
            _WHEEL: _own_wheel(),
        }
    )


def _own_wheel() -> bytes:
    """This very installation packed again, so that the autograder judges as the teacher's does."""
    files: dict[str, bytes] = {}
    for package in ("prover", *(half.package for half in HALVES.values())):
        root = Path(str(resources.files(package)))
        for path in sorted(root.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                files[path.relative_to(root.parent).as_posix()] = path.read_bytes()
    info, installed = f"hoare_ccs-{__version__}.dist-info", metadata.distribution("hoare-ccs")
    for name in ("METADATA", "entry_points.txt", "licenses/LICENSE"):
        files[f"{info}/{name}"] = (installed.read_text(name) or "").encode()
    files[f"{info}/WHEEL"] = (
        b"Wheel-Version: 1.0\nGenerator: hoare-ccs\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    )
    record = [f"{name},sha256={_digest(data)},{len(data)}" for name, data in files.items()]
    files[f"{info}/RECORD"] = "\n".join([*record, f"{info}/RECORD,,\n"]).encode()
    return _zipped(files)


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")


def _zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 3  # Unix, so that the mode counts
            member.external_attr = (0o100755 if data.startswith(b"#!") else 0o100644) << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def run_autograder(root: Path, timeout: float, max_states: int) -> None:
    limits = Limits(timeout or None, max_states)
    sheet = read_sheet(read_source(root / "source" / "sheet.ex"), limits)
    exercises = [attempt.exercise for attempt in sheet.attempts]
    submission = one_submission(uploads_in(root / "submission", ()), exercises)
    (grade,) = grade_class(sheet, [submission], Resources(limits, jobs=1))
    tests = [
        {
            "name": one.name,
            "number": str(number),
            "score": as_number(one.score),
            "max_score": as_number(one.max_score),
            "status": "passed" if one.status == "correct" else "failed",
            "output": one.feedback + "\nAsk your teacher to look." * (one.status == "unknown"),
            "tags": [one.status],
        }
        for number, one in enumerate(grade.exercises, 1)
    ]
    results = {
        "score": as_number(grade.score),
        "output": "\n".join(grade.problems),
        # Formulas such as <a>tt would be read as HTML.
        **dict.fromkeys(("output_format", "test_output_format", "test_name_format"), "text"),
        "tests": tests,
    }
    (root / "results").mkdir(exist_ok=True)
    write_file(root / "results" / "results.json", json.dumps(results, indent=1))


if __name__ == "__main__":
    run_autograder(Path(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]))
