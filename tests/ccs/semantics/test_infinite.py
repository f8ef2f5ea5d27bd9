"""Infinite systems: growth that can be shown, and answers that are found all the same."""

import random

import pytest

from ccs.equivalences.partitions.classes import classes
from ccs.semantics.exploration import Exploration, explore
from ccs.semantics.infinite.tidying import TidyRules, tidied
from prover.base.limits import Budget
from tests.ccs.generate import random_process, rules_of, term_of
from tests.support import output, results, verdicts

MODELS = """
Bag = inc.(Bag | dec.0)
Count(n) = inc.Count(n + 1) + if n > 0 then dec.Count(n - 1)
Stack(n) = push(x: 0..1).Stack(2 * n + x + 1)
Down(n) = go.Pause(n, 3)
Pause(n, k) = wait.Down(n - k)
Spawner = rec x. tau.x | b
Capped(n) = if n < 200 then inc.Capped(n + 1)
Until(n) = if n != 200 then inc.Until(n + 1)
Race(n, k) = if n < k then inc.Race(n + 2, k + 1)
Wheel(n) = inc.Wheel((n + 1) % 200)
Fork(n) = if n > 0 then a.(Fork(n - 1) | 0)
Forever(n) = inc.Forever(n + 1)
Timer(n) = if n > 0 then 'inc.Timer(n - 1)
Nested = (a.Nested) \\ {b}
Handing = a.(b.0 | 'b.Handing) \\ {b}
Renamed = a.Renamed[b/a, a/b]
"""


@pytest.mark.parametrize("command", ["size", "minimize weak", "lts", "refine"])
@pytest.mark.parametrize(
    "process", ["Bag", "(Bag | 'inc) \\ {dec}", "Spawner", "Count(0) | a", "Stack(0)", "Down(0)"]
)
def test_growth_is_shown_from_a_few_states(command, process):
    [result] = results(f"{MODELS}{command} {process}", "t.ccs", max_states=1_500)
    assert result.verdict == "unknown"
    assert "infinitely many states" in result.message


@pytest.mark.parametrize(
    "process",
    [
        "Capped(0)",
        "Until(0)",
        "Race(0, 200)",
        "Wheel(0)",
        "Fork(200)",
        "(Forever(0) | Timer(200)) \\ {inc}",
        "(Bag | Timer(200)) \\ {inc, dec}",
    ],
)
def test_what_grows_only_for_a_while_is_finite(process):
    rules = rules_of(MODELS)
    assert explore(rules, Budget(), term_of(process, rules)).states in (200, 201)


def test_a_search_gives_up_early_on_what_is_known_to_be_infinite(monkeypatch):
    monkeypatch.setattr("ccs.semantics.infinite.watch.MAX_COUNTING_STATES", 300)
    [result] = results(f"{MODELS}deadlock-free Count(0)", "t.ccs")
    assert "the first 300 of infinitely many states" in result.message


def test_a_long_finite_listing_is_no_unknown(monkeypatch):
    monkeypatch.setattr("ccs.inspection.listing._STATES_COUNTED", 100)
    assert verdicts(f"{MODELS}lts Capped(0)", "t.ccs") == ["done"]


@pytest.mark.parametrize("process", ["Spawner", "rec x. (a.x | 'a | b) \\ a"])
@pytest.mark.parametrize("relation", ["weak", "congruence", "weak-trace", "failures"])
def test_a_difference_is_found_beside_an_endless_run_of_tau(relation, process):
    assert verdicts(f"{MODELS}equiv {relation} b {process}", "t.ccs") == ["fails"]


@pytest.mark.parametrize(
    "question",
    [
        "bisim Nested (rec x. a.x)",
        "wbisim Handing (rec x. a.x)",
        "bisim Renamed (rec x. a.b.x)",
        "deadlock-free Handing",
        "livelock-free Handing",
        "not check Handing |= AF <c>tt",
    ],
)
def test_states_that_differ_only_in_writing_are_tidied(question):
    said = output(MODELS + question, "t.ccs")
    assert said.startswith("holds")
    assert "tidied" in said


def test_tidying_keeps_strong_bisimilarity():
    rng, rules = random.Random(7), rules_of()
    for _ in range(150):
        walk = Exploration(rules, Budget(), random_process(rng))
        walk.grow(6)
        term = walk.lts.terms[-1]
        lts = explore(rules, Budget(), term, tidied(term))
        block = classes("strong", lts.moves, Budget())
        assert block[lts.roots[0]] == block[lts.roots[1]], term


def test_growth_is_shown_when_two_processes_take_turns():
    rules = rules_of(MODELS)
    terms = [term_of(text, rules) for text in ("Wheel(0)", "Bag")]
    exploration = Exploration(TidyRules(rules.definitions), Budget(), *terms)
    exploration.grow(100)
    assert exploration.watch.is_infinite
