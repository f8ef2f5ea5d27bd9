"""The refinement algorithms against the definitions, and on shapes that could be quadratic."""

import random

import pytest

from ccs.equivalences.partitions.classes import QUOTIENTS, classes, keeping_divergence
from ccs.equivalences.partitions.strong import Refinement
from prover.base.limits import Budget
from tests.ccs.equivalences import naive
from tests.ccs.equivalences.samples import random_graph


def pairs_of(block):
    return {(p, q) for p, one in enumerate(block) for q, other in enumerate(block) if one == other}


@pytest.mark.parametrize("name", QUOTIENTS)
def test_classes_are_those_of_the_definition(name):
    rng = random.Random(1)
    for _ in range(250):
        graph = random_graph(rng, rng.randint(1, 14))
        assert pairs_of(classes(name, graph, Budget())) == naive.RELATIONS[name](graph), graph


def test_each_round_is_that_of_the_naive_iteration():
    rng = random.Random(2)
    for _ in range(150):
        graph = random_graph(rng, rng.randint(1, 12), labels=(1, 1, 1, 2))
        states = range(len(graph))
        refinement = Refinement(graph, Budget())
        rounds = list(naive.rounds(graph, naive.strong_transfer, True))
        assert refinement.rounds == len(rounds) - 1
        for level, related in enumerate(rounds):
            assert pairs_of([refinement.block_at(s, level) for s in states]) == related
        for pair in rounds[0]:
            first = next((k for k, related in enumerate(rounds) if pair not in related), None)
            assert refinement.level(*pair) == first


def test_a_reduction_can_keep_divergence():
    rng = random.Random(3)
    for _ in range(150):
        graph = random_graph(rng, rng.randint(1, 12))
        block, reduced = keeping_divergence(graph, Budget())
        for state, number in enumerate(block):
            assert naive.diverges(graph, state) == naive.diverges(reduced, number)


N = 5_000
DEEP = {
    "ring": ([[(1 if i else 2, (i + 1) % N)] for i in range(N)], N, N),
    "silent ring": ([[(0 if i else 2, (i + 1) % N)] for i in range(N)], N, 1),
    "lossy chain": ([[(0, i + 1), (1, i + 1)] for i in range(N - 1)] + [[]], N, N),
    "ring with a hub": (
        [[(1 if i else 2, (i + 1) % N)] for i in range(N)] + 2 * [[(0, i) for i in range(N)]],
        N + 1,
        N + 1,
    ),
}


@pytest.mark.parametrize("shape", DEEP)
def test_deep_narrow_graphs(shape):
    graph, strong, branching = DEEP[shape]
    assert max(classes("strong", graph, Budget())) + 1 == strong
    assert max(classes("branching", graph, Budget())) + 1 == branching
