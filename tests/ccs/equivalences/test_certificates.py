"""Each checker accepts right evidence and rejects wrong evidence, and is really consulted."""

import random
from itertools import product

import pytest

from ccs.equivalences.certificates import (
    Unanswered,
    after_trace,
    are_equally_ready,
    first_taus_match,
    first_unanswered,
    is_bisimulation,
    is_branching_bisimulation,
    is_trace_invariant,
)
from ccs.equivalences.comparison import Comparison
from ccs.equivalences.deciding import simulation, traces
from ccs.equivalences.explaining import distinguishing
from ccs.equivalences.partitions import classes
from ccs.semantics.moves import WeakMoves, numbered
from ccs.syntax.formulas import TT
from prover.base.errors import BadEvidence
from prover.base.limits import Budget
from tests.ccs.equivalences import naive
from tests.ccs.equivalences.samples import random_graph
from tests.ccs.generate import rules_of, term_of

# 0 = a.0,  1 = tau.a.0,  2 = 0,  3 = a.0 + b.0
GRAPH = [[(1, 2)], [(0, 0)], [], [(1, 2), (2, 2)]]


@pytest.mark.parametrize(
    ("checker", "transfer"),
    [
        (is_bisimulation, naive.strong_transfer),
        (is_branching_bisimulation, naive.branching_transfer),
    ],
)
def test_a_random_partition_passes_only_if_it_is_a_bisimulation(checker, transfer):
    rng, answers = random.Random(4), set()
    for _ in range(1500):
        graph = random_graph(rng, rng.randint(2, 5), labels=(0, 0, 1))
        block = numbered(rng.randrange(3) for _ in graph)
        pairs = {(p, q) for p, q in product(range(len(graph)), repeat=2) if block[p] == block[q]}
        answers.add(answer := checker(graph, block))
        assert not answer or all(transfer(graph, pairs, *pair) for pair in pairs), (graph, block)
    assert answers == {True, False}


def test_the_transfer_condition_names_the_first_move_with_no_answer():
    budget = Budget()
    assert first_unanswered([(0, 3), (2, 2)], GRAPH, GRAPH, False, budget) is None
    assert first_unanswered([(0, 3)], GRAPH, GRAPH, False, budget) == Unanswered((0, 3), 0, 1, 2)
    assert first_unanswered([(0, 3), (2, 2)], GRAPH, GRAPH, True, budget) == ((0, 3), 1, 2, 2)
    pairs = [(0, 1), (0, 0), (2, 2)]
    assert first_unanswered(pairs, GRAPH, GRAPH, True, budget) == ((0, 1), 0, 1, 2)
    assert first_unanswered(pairs, GRAPH, WeakMoves(GRAPH, budget), True, budget) is None


def test_readiness_and_first_taus():
    assert are_equally_ready([(0, 0)], GRAPH) and not are_equally_ready([(0, 3)], GRAPH)
    block = [0, 0, 1, 2].__getitem__
    assert first_taus_match(GRAPH, (1, 1), block, Budget())
    assert not first_taus_match(GRAPH, (0, 1), block, Budget())
    assert not first_taus_match(GRAPH, (1, 0), block, Budget())


def test_replaying_a_trace():
    assert list(after_trace(GRAPH, 1, [1], True, Budget())) == [2]
    assert list(after_trace(GRAPH, 1, [1], False, Budget())) == []
    assert list(after_trace(GRAPH, 1, [0, 1], False, Budget())) == [2]


def test_a_trace_invariant_must_be_closed_whatever_the_hints_say():
    def passes(*positions, hint=None):
        positions = [(state, frozenset(others)) for state, others in positions]
        return is_trace_invariant(
            positions[:1],
            positions,
            GRAPH,
            lambda states, label: naive.steps(GRAPH, states, label),
            lambda _, others: bool(others),
            lambda state, others: hint if state == 2 else others,
        )

    assert passes((0, {3}))
    assert not passes((3, {0}))
    assert not passes((3, {0}), (2, ()))
    assert not passes((3, {0}), (2, {0}), hint=frozenset({0}))


def all_in_one(graph, budget):
    return [0] * len(graph)


def no_search(*_):
    return None


def only_the_starts(game, starts):
    game._seen.update(starts)


def wrong_trace(search):
    return traces._Visit(0, *search._starts[0])


def only_the_first_positions(search):
    for start in search._starts.values():
        search._add(*start)


@pytest.mark.parametrize(
    ("relation", "owner", "name", "fault"),
    [
        ("branching", classes, "branching_blocks", all_in_one),
        ("strong", classes, "numbered", lambda block: [0] * len(block)),
        ("strong", distinguishing.Strategy, "formula", lambda *_: TT),
        ("simulation", simulation.Game, "first_lost", only_the_starts),
        ("simulation", simulation.Game, "first_lost", no_search),
        ("trace", traces._Search, "first_unmatched", wrong_trace),
        ("trace", traces._Search, "first_unmatched", only_the_first_positions),
        ("trace", traces._Search, "first_unmatched", no_search),
    ],
)
def test_a_faulty_search_never_gives_an_answer(relation, owner, name, fault, monkeypatch):
    monkeypatch.setattr(owner, name, fault)
    comparison = Comparison(rules_of(), Budget(), term_of("a.b.0"), term_of("a.c.0"))
    with pytest.raises(BadEvidence):
        comparison.equivalent(relation)
