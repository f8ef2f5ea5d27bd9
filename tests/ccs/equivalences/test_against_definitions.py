"""Every relation on random processes: the verdict, and all the evidence that comes with it."""

import random
from functools import cache

import pytest

from ccs.equivalences.comparison import Comparison
from ccs.equivalences.deciding import arena, decision
from ccs.equivalences.relations import RELATIONS
from ccs.large import shortcuts
from ccs.logic.denotation import Denotation
from ccs.syntax.formulas import Box, Diamond, Formula
from prover.base.limits import Budget
from prover.base.results import Verdict
from tests.ccs.equivalences import naive
from tests.ccs.equivalences.samples import two_graphs, two_terms
from tests.ccs.generate import formula_of, lts_of, term_of


@cache
def sample(seed):
    rules, p, q = (two_graphs if seed % 2 else two_terms)(random.Random(seed))
    return rules, p, q, lts_of(p, q, rules=rules)


def check_seeds(name, seeds):
    """Returns the verdicts that were met."""
    verdicts = set()
    for seed in seeds:
        rules, p, q, lts = sample(seed)
        below = naive.is_below(name, lts.moves, *lts.roots)
        above = naive.is_below(name, lts.moves, *lts.roots[::-1])
        comparison = Comparison(rules, Budget(), p, q)
        results = [(comparison.equivalent(name), below and above, (0, 1))]
        if RELATIONS[name].preorder:
            results.append((comparison.included(name), below, (0,)))
        for result, expected, sides in results:
            assert result.verdict is (Verdict.HOLDS if expected else Verdict.FAILS), seed
            verdicts.add(result.verdict)
            if expected:
                check_relation(name, result.evidence, rules, lts)
            else:
                check_difference(name, result.evidence, lts, sides)
    return verdicts


def check_relation(name, evidence, rules, lts):
    """The pairs that are shown parse back, start with the two processes, and are related."""
    for pair in evidence.get("relation", [])[:2]:
        if "..." not in "".join(pair):
            its = lts_of(*(term_of(text, rules) for text in pair), rules=rules)
            assert naive.is_below(name.replace("congruence", "weak"), its.moves, *its.roots)


def check_difference(name, evidence, lts, sides):
    graph, (p, q) = lts.moves, lts.roots
    formula = formula_of(evidence["formula"])
    satisfying = Denotation(lts, Budget()).of(formula)
    assert p in satisfying and q not in satisfying
    if name == "strong":
        rounds = naive.rounds(graph, naive.strong_transfer, True)
        assert depth(formula) == sum((p, q) in related for related in rounds)
    if name in ("weak", "weak-simulation", "weak-trace"):
        assert "<" not in evidence["formula"].replace("<<", "")
        assert "[" not in evidence["formula"].replace("[[", "")
    if name in naive.TRACES:
        check_trace(name, evidence, lts, sides)


def check_trace(name, evidence, lts, sides):
    graph, label = lts.moves, {str(action): n for n, action in enumerate(lts.actions)}
    ends = [lts.roots, lts.roots[::-1]]
    lengths = [naive.shortest_unmatched(name, graph, *ends[side]) for side in sides]
    assert len(evidence["trace"]) == min(n for n in lengths if n is not None)
    trace = [label[action] for action in evidence["trace"]]
    own, other = (naive.seen_after(name, graph, s, trace) for s in ends[evidence["process"] - 1])
    assert own - other
    if "refusal" in evidence:
        assert frozenset(label[action] for action in evidence["refusal"]) in own - other


def depth(formula):
    inner = max((depth(f) for f in formula.children() if isinstance(f, Formula)), default=0)
    return inner + isinstance(formula, Diamond | Box)


@pytest.mark.parametrize("name", RELATIONS)
def test_on_the_whole_lts(name):
    assert check_seeds(name, range(120)) == {Verdict.HOLDS, Verdict.FAILS}


@pytest.mark.parametrize("name", RELATIONS)
def test_from_ever_larger_parts(name, monkeypatch):
    monkeypatch.setattr("ccs.semantics.exploration.SMALL", 4)
    monkeypatch.setattr(shortcuts, "reduced", lambda *_, **__: None)
    monkeypatch.setattr(decision, "_READS_PER_STATE", 100)
    assert check_seeds(name, range(60)) == {Verdict.HOLDS, Verdict.FAILS}


@pytest.mark.parametrize("name", RELATIONS)
def test_on_reduced_networks(name, monkeypatch):
    monkeypatch.setattr("ccs.semantics.exploration.SMALL", 4)
    monkeypatch.setattr(shortcuts, "_WORTH_ARRAYS", 0)
    monkeypatch.setattr(decision, "_READS_PER_STATE", 0)
    assert check_seeds(name, range(0, 60, 2)) == {Verdict.HOLDS, Verdict.FAILS}


@pytest.mark.parametrize("name", ["weak", "branching", "congruence"])
def test_when_a_glance_shows_nothing(name, monkeypatch):
    monkeypatch.setattr(arena, "GLANCE", 0)
    assert check_seeds(name, range(60)) == {Verdict.HOLDS, Verdict.FAILS}
