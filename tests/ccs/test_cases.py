"""The course's own scripts, right and wrong."""

import pytest

from prover.base.results import Verdict
from tests.support import CASES, results

SCRIPTS = sorted(CASES.glob("ccs/*.ccs"))
BAD = {
    "defined_twice": "on line 2 and on line 3",
    "not_monotone": "odd number of negations",
    "process_as_prefix": "only an action can stand before a dot",
    "restrict_tau": "tau cannot be restricted",
    "undefined": "`Bufer` is not defined",
    "unguarded": "`C` reaches itself with no action in between",
    "unguarded_pair": "`D` and `F` reach each other with no action in between",
}


@pytest.mark.parametrize("path", SCRIPTS, ids=lambda path: path.name)
def test_every_command_holds(path):
    found = results(path.read_text("utf-8"), path.name)
    assert found
    assert [(r.line, r.message) for r in found if r.verdict != Verdict.HOLDS] == []


@pytest.mark.parametrize("path", sorted(CASES.glob("bad/*.ccs")), ids=lambda path: path.name)
def test_a_bad_file_gets_its_error(path):
    (error,) = results(path.read_text("utf-8"), path.name)
    assert error.verdict == Verdict.ERROR
    assert BAD[path.stem] in error.message
