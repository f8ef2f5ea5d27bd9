"""The commands as a user meets them."""

import pytest

from ccs.equivalences.explaining import evidence
from ccs.equivalences.relations import PREORDERS, RELATIONS
from tests.support import CASES, output, results, verdicts

INFINITE = """
Count(n) = inc.Count(n+1) + if n > 0 then dec.Count(n-1)
Slow(n) = inc.tau.Slow(n+1) + if n > 0 then dec.Slow(n-1)
Bag = inc.(Bag | dec.0)
Leaky = inc.(Leaky | dec.dec.0)
Grow = tau.(Grow | a.0)
"""
# X(n) and Y(n) differ at depth n + 1, and only by formulas of exponential size.
INTRICATE = """
X(n) = if n > 0 then (a.X(n-1) + a.Y(n-1)) else b.0
Y(n) = if n > 0 then (a.Y(n-1) + a.Z(n-1)) else c.0
Z(n) = if n > 0 then (a.Z(n-1) + a.X(n-1)) else d.0
"""
BUFFERS = """
Cell = in.'out.Cell
B(n, k) = if k < n then in.B(n, k+1) + if k > 0 then 'out.B(n, k-1)
Chain = Cell >> Cell >> Cell >> Cell >> Cell >> Cell >> Cell >> Cell >> Cell >> Cell >> Cell >> Cell
"""


def last(script, **limits):
    return results(script, "t.ccs", **limits)[-1]


def assert_distinguishes(definitions, p, q, result):
    formula = result.evidence["formula"]
    script = f"{definitions}\ncheck {p} |= {formula}\ncheck {q} |= {formula}"
    assert verdicts(script, "t.ccs") == ["holds", "fails"]


def test_the_shared_cases_hold():
    assert set(verdicts((CASES / "ccs" / "equivalences.ccs").read_text(), "t.ccs")) == {"holds"}


@pytest.mark.parametrize("name", RELATIONS)
def test_a_difference_near_the_start_of_infinite_processes(name):
    result = last(f"{INFINITE}equiv {name} Bag Leaky")
    assert result.verdict == "fails"
    assert_distinguishes(INFINITE, "Bag", "Leaky", result)


@pytest.mark.parametrize("name", RELATIONS)
def test_never_equivalent_from_a_part(name):
    result = last(f"{INFINITE}equiv {name} Count(0) Count(0)[x/y]", max_states=200)
    assert result.verdict == "unknown"
    assert "`Count` keep growing" in result.message


@pytest.mark.parametrize(
    ("command", "verdict"),
    [
        ("bisim Bag Bag", "holds"),
        ("wbisim Bag tau.Bag", "holds"),
        ("equiv congruence Bag tau.Bag", "fails"),
        ("bisim (a.Bag + a.Bag) a.Bag", "holds"),
        ("leq simulation (inc.inc.dec.0) Bag", "holds"),
        ("leq weak-trace (inc.inc.dec.0) Slow(0)", "holds"),
        ("wbisim Slow(0) Leaky", "fails"),
        ("wbisim (Grow + b.0) a.0", "fails"),
        ("equiv branching (a.(b.Bag + tau.c.0) + a.c.0) a.(b.Bag + tau.c.0)", "fails"),
    ],
)
def test_what_a_finite_part_settles(command, verdict):
    assert last(INFINITE + command).verdict == verdict


def test_a_difference_is_found_under_a_low_limit_of_states():
    assert last(f"{INFINITE}bisim Count(0) Leaky", max_states=30).verdict == "fails"


def test_divergence_as_a_difference_in_an_infinite_process():
    definitions = f"{INFINITE}P = a.(Bag + rec x. tau.x)\nQ = a.Bag\n"
    result = last(f"{definitions}leq weak-maximal-trace P Q")
    assert result.evidence["trace"] == ["a"]
    assert_distinguishes(definitions, "P", "Q", result)


def test_a_deep_difference_has_a_formula_that_check_reads():
    definitions = f"P = {'a.' * 1500}b.0\nQ = {'a.' * 1500}c.0\n"
    assert_distinguishes(definitions, "P", "Q", last(f"{definitions}bisim P Q"))


def test_a_formula_that_is_too_large_does_not_change_the_verdict():
    result = last(f"{INTRICATE}bisim X(60) Y(60)")
    assert result.verdict == "fails" and "formula" not in result.evidence
    assert_distinguishes(INTRICATE, "X(6)", "Y(6)", last(f"{INTRICATE}bisim X(6) Y(6)"))


def test_no_time_for_a_formula_does_not_change_the_verdict(monkeypatch):
    monkeypatch.setattr(evidence, "_SHARE_OF_TIME", -1)
    result = last("bisim a.b.0 a.c.0")
    assert result.verdict == "fails" and "formula" not in result.evidence


def test_large_networks():
    assert last(f"{BUFFERS}equiv congruence Chain B(12, 0)").verdict == "holds"
    result = last(f"{BUFFERS}wbisim Chain B(13, 0)")
    assert result.evidence["formula"] == "<<in>>" * 12 + "[[in]]ff"
    assert last(f"{BUFFERS}minimize weak Chain").evidence == {"states": 13, "transitions": 24}


@pytest.mark.parametrize(
    ("name", "diverging", "other", "verdict"),
    [
        ("weak-maximal-trace", "a.Spin", "a.0", "holds"),
        ("weak-maximal-trace", "rec x. (tau.x + a.0)", "a.0", "fails"),
        ("maximal-trace", "a.Spin", "a.0", "fails"),
        ("failures", "a.Spin", "a.0", "fails"),
        ("failures", "a.Spin + a.0", "a.0", "holds"),
        ("weak", "a.Spin", "a.0", "holds"),
        ("branching", "a.Spin", "a.0", "holds"),
    ],
)
def test_divergence_is_seen_or_pointed_out(name, diverging, other, verdict):
    result = last(f"Spin = tau.Spin\nequiv {name} ({other}) ({diverging})")
    assert result.verdict == verdict
    hidden = {"process": 2, "trace": ["a"]} if verdict == "holds" else None
    assert result.evidence.get("divergence") == hidden


@pytest.mark.parametrize("name", [name for name in RELATIONS if name not in PREORDERS])
def test_leq_of_a_bisimilarity_says_what_to_use(name):
    result = last(f"leq {name} a.0 b.0")
    assert result.verdict == "error" and f"equiv {name}" in result.evidence["mend"]


def test_compare_agrees_with_the_single_commands():
    pair = "(a.b.0 + a.0 + tau.c.0) (a.b.0 + tau.c.0 + c.0)"
    table = last(f"compare {pair}").evidence["relations"]
    assert list(table) == list(RELATIONS)
    for name, entry in table.items():
        assert entry["verdict"] == last(f"equiv {name} {pair}").verdict
        if name in PREORDERS:
            assert entry["leq"] == last(f"leq {name} {pair}").verdict


def test_compare_keeps_what_it_could_decide():
    result = last(f"{INFINITE}compare Count(0) Slow(0)", max_states=200)
    table = result.evidence["relations"]
    assert result.verdict == "unknown"
    assert (table["trace"]["verdict"], table["weak"]["verdict"]) == ("fails", "unknown")


@pytest.mark.parametrize("name", ["strong", "branching", "weak"])
def test_a_quotient_loads_back(name):
    definitions = (
        "C = in(x: 0..1).'out(x - 1).C\nP = C >> (rec y. (in(-1).'out.y + in(0).'out.y))\n"
    )
    definitions += "P_0 = 0\n"
    text = output(f"{definitions}minimize {name} P", "t.ccs").split("\n", 1)[1]
    assert verdicts(f"{definitions}{text}\nequiv {name} P P__0", "t.ccs") == ["holds"]
    assert (
        last(f"{definitions}{text}\nsize P__0").evidence
        == last(f"{definitions}minimize {name} P").evidence
    )


def test_minimize_into_a_file_keeps_what_was_there(tmp_path):
    file = tmp_path / "small.ccs"
    file.write_text("Mine = a.0\n")
    script = f'minimize weak (tau.a.0 | 0) "{file}"\nload "{file}"\nbisim Min_0 a.0'
    assert last(script).verdict == "holds"
    assert (tmp_path / "small.ccs.bak").read_text() == "Mine = a.0\n"
