"""The example files get the verdict or the error that their first line gives."""

import pytest

from tests.support import CASES, results

TRIPLES = sorted([*CASES.glob("hoare/*.hl"), *CASES.glob("hoare-classics/*.hl")])
ERRORS = {
    "array_and_number": "`a` is used as an array and as a number",
    "climbing": "the recursion of `g` does not end",
    "empty": "there is nothing to check in this file",
    "equals_for_assign": "Write `:=`",
    "ill_founded": "the recursion of `f` does not end",
    "missing_od": "the `while` on line 2 lacks its `od`",
    "same_target": "`x` is assigned twice",
}


@pytest.mark.parametrize("file", TRIPLES, ids=lambda file: file.stem)
def test_a_triple_gets_its_verdict(file):
    text = file.read_text(encoding="utf-8")
    *lemmas, triple = results(text, file.name, timeout=60)
    assert triple.verdict == text.split()[2]
    assert all(lemma.verdict == "holds" for lemma in lemmas)


@pytest.mark.parametrize("file", sorted(CASES.glob("bad/*.hl")), ids=lambda file: file.stem)
def test_a_bad_file_gets_its_error(file):
    first = results(file.read_text(encoding="utf-8"), file.name)[0]
    assert first.verdict == "error"
    assert ERRORS[file.stem] in f"{first.message} {first.evidence.get('mend')}"
