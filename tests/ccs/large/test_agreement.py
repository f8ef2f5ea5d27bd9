"""The compiled, the compositional and the plain path give the same counts and verdicts."""

import random

import pytest

from ccs.equivalences.comparison import Comparison
from ccs.equivalences.deciding.decision import Decider
from ccs.equivalences.partitions.classes import (
    QUOTIENTS,
    classes,
    keeping_divergence,
    modulo_strong,
)
from ccs.large import composition, shortcuts
from ccs.large.compiled import explorer
from ccs.large.graph import Graph
from ccs.large.minimisation import partition, quotient
from ccs.large.network import as_network
from ccs.large.view import ArrayLts
from ccs.logic.certificate import confirm
from ccs.logic.deadlock import deadlock_free, livelock_free
from ccs.logic.deciding.equations import Equations
from ccs.logic.deciding.game import Game
from ccs.logic.denotation import Denotation
from ccs.syntax.actions import TAU
from ccs.syntax.terms import Prefix
from prover.base.limits import Budget
from tests.ccs.generate import random_formula
from tests.ccs.large.networks import networks, random_moves

SEEDS = range(20)


@pytest.fixture(autouse=True)
def small_thresholds(monkeypatch):
    """Make small networks take every turn that large ones do."""
    monkeypatch.setattr(explorer, "NARROW", 3)
    monkeypatch.setattr(explorer, "BATCH", 64)
    monkeypatch.setattr(explorer, "_FIRST_STAGE", 4)
    monkeypatch.setattr(composition, "_FIRST_ALLOWANCE", 4)
    monkeypatch.setattr(composition, "_ALLOWANCE_FACTOR", 3)
    monkeypatch.setattr("ccs.large.components._FEW", 4)
    monkeypatch.setattr("ccs.large.prelude._MOST_NETWORKS", 3)
    monkeypatch.setattr("ccs.large.attractor.NARROW", 3)
    monkeypatch.setattr("ccs.large.deadlock._BEFORE_COMPOSING", 4)


def transitions_of(lts, rules):
    states = [rules.definitions.identity(term) for term in lts.terms]
    return {
        (states[s], lts.actions[a], states[t]) for s in range(lts.states) for a, t in lts.moves[s]
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_the_compiled_lts_is_that_of_the_rules(seed):
    for rules, term, plain in networks(seed):
        compiled = shortcuts.state_space(as_network(rules, Budget(), term), Budget())
        assert (compiled.states, compiled.transitions) == (plain.states, plain.transitions)
        assert transitions_of(compiled, rules) == transitions_of(plain, rules)


def are_alike(reduce, one, other):
    both = ArrayLts.joined([ArrayLts.of(one), ArrayLts.of(other)])
    block = reduce(both.graph.all_moves(), Budget()).block
    return block[both.roots[0] + one.roots[0]] == block[both.roots[1] + other.roots[0]]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("weak", [False, True])
def test_composition_gives_the_minimal_lts(seed, weak):
    reduce = keeping_divergence if weak else modulo_strong
    for rules, term, plain in networks(seed, count=4):
        reduced = shortcuts.reduced(rules, Budget(), term, weak=weak)
        expected = reduce(plain.moves, Budget()).graph
        assert reduced.states == len(expected)
        assert reduced.transitions == sum(map(len, expected))
        assert are_alike(reduce, reduced, plain)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_rooted_reduction_keeps_the_first_moves(seed):
    for rules, term, plain in networks(seed, count=3):
        reduced = shortcuts.reduced(rules, Budget(), term, weak=True, rooted=True)
        both = ArrayLts.joined([reduced, ArrayLts.of(plain)])
        block = keeping_divergence(both.graph.all_moves(), Budget()).block
        roots = reduced.roots[0], both.roots[1]
        ours, theirs = ({(a, block[t]) for a, t in both.moves[root]} for root in roots)
        assert ours == theirs


@pytest.mark.parametrize("seed", range(4))
def test_comparisons_give_the_same_verdicts_on_either_path(seed, monkeypatch):
    for rules, term, plain in networks(seed, count=3, most_states=40):
        other = random.Random(seed).choice([*plain.terms[:3], Prefix(TAU, term)])
        by_rules = verdicts_of(rules, term, other)
        with monkeypatch.context() as patch:
            patch.setattr(shortcuts, "_WORTH_ARRAYS", 0)
            patch.setattr(Decider, "_stages", lambda decider: [decider._network])
            assert verdicts_of(rules, term, other) == by_rules


def verdicts_of(rules, one, other):
    relations = Comparison(rules, Budget(), one, other).table().evidence["relations"]
    return {name: entry["verdict"] for name, entry in relations.items()}


@pytest.mark.parametrize("relation", QUOTIENTS)
@pytest.mark.parametrize("seed", range(4))
def test_the_classes_are_those_of_the_plain_algorithms(relation, seed):
    rng = random.Random(seed)
    for _ in range(30):
        moves = random_moves(rng)
        found = quotient.MODULO[relation](Graph.of_moves(moves), Budget())
        expected = QUOTIENTS[relation](moves, Budget())
        assert found.classes.tolist() == list(expected.block)
        assert found.graph.all_moves() == [sorted(row) for row in expected.graph]


@pytest.mark.parametrize("relation", QUOTIENTS)
def test_the_plain_algorithms_take_over_deep_graphs(relation, monkeypatch):
    monkeypatch.setattr(partition, "_FREE_CALLS", 0)
    ring = [[(state % 2 * (1 + (state == 1)), (state + 1) % 400), (3, 0)] for state in range(400)]
    found = quotient.MODULO[relation](Graph.of_moves(ring), Budget())
    assert found.classes.tolist() == classes(relation, ring, Budget())


@pytest.mark.parametrize("seed", SEEDS)
def test_deadlocks_are_found_by_equally_short_runs(seed):
    for rules, term, _ in networks(seed):
        run = shortcuts.deadlock(as_network(rules, Budget(), term), Budget()).run
        trace = deadlock_free(rules, term, Budget()).evidence.get("trace")
        assert (run is None) == (trace is None)
        if run:
            run.replay(rules, Budget())
            assert not rules.moves(run.last)
            assert len(run.steps) == len(trace)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_reduction_has_a_livelock_if_the_rules_have(seed):
    for rules, term, _ in networks(seed, count=3, most_states=100):
        is_free = shortcuts.livelock_free_when_reduced(as_network(rules, Budget(), term), Budget())
        assert is_free == (livelock_free(rules, term, Budget()).verdict == "holds")


@pytest.mark.parametrize("seed", SEEDS)
def test_formulas_mean_the_same_on_arrays(seed):
    rng = random.Random(seed)
    for rules, term, plain in networks(seed, count=3, most_states=100):
        network = as_network(rules, Budget(), term)
        for _ in range(6):
            formula = random_formula(rng, 5, fixed_points=True)
            equations = Equations(formula)
            lts, strategy = shortcuts.solve(network, equations, Budget())
            assert strategy.verifies == (0 in Denotation(plain, Budget()).of(formula))
            game = Game(equations, lts.actions, lts.moves.__getitem__)
            confirm(game, strategy, [(equations.root, 0)], Budget())
