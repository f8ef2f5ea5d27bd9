"""The checkers accept no wrong quotient and no wrong strategy."""

import random

import numpy as np
import pytest

from ccs.equivalences.partitions.classes import classes
from ccs.large.graph import Graph
from ccs.large.logic.arena import Arena
from ccs.large.logic.certificate import confirm
from ccs.large.logic.solver import claim_of
from ccs.large.minimisation import certificates
from ccs.large.minimisation.quotient import Quotient
from ccs.logic.deciding.equations import REFUTER, VERIFIER, Equations
from ccs.syntax.formulas import ANY, Diamond, FixedPoint, Named
from prover.base.errors import BadEvidence
from prover.base.limits import Budget
from tests.ccs.generate import lts_of, random_formula, random_process
from tests.ccs.large.networks import random_moves

CHECKS = {
    "strong": certificates.strong_quotient,
    "branching": lambda graph, found: certificates.branching_quotient(graph, found, Budget()),
    "weak": lambda graph, found: certificates.weak_quotient(graph, found, Budget()),
}


@pytest.mark.parametrize("relation", CHECKS)
def test_merging_two_classes_is_refused(relation):
    rng = random.Random(0)
    for _ in range(100):
        moves = random_moves(rng)
        blocks = np.array(classes(relation, moves, Budget()))
        if blocks.max():
            kept, merged = rng.sample(range(blocks.max() + 1), 2)
            blocks[blocks == merged] = kept
            with pytest.raises(BadEvidence):
                Quotient.of(Graph.of_moves(moves), blocks, CHECKS[relation])


@pytest.mark.parametrize("moves", [[[(0, 1)], []], [[], [(0, 0)]], [[(0, 1)], [(1, 0)]]])
def test_only_a_silent_cycle_may_collapse(moves):
    with pytest.raises(BadEvidence):
        certificates.cycle_quotient(Graph.of_moves(moves), np.array([0, 0]), None, Budget())


@pytest.mark.parametrize("player", [VERIFIER, REFUTER])
def test_claiming_a_lost_position_is_refused(player):
    rng, refused = random.Random(player), 0
    for _ in range(100):
        lts, equations = lts_of(random_process(rng)), Equations(random_formula(rng, 4, True))
        arena = Arena(equations, Graph.of_moves(lts.moves), lts.actions, lts.states)
        claim = claim_of(player, arena, Budget())
        confirm(claim, arena, Budget())
        lost = np.argwhere(~claim.wins).tolist()
        for node, state in rng.sample(lost, min(3, len(lost))):
            claim.wins[node, state] = True
            with pytest.raises(BadEvidence):
                confirm(claim, arena, Budget())
            refused += 1
    assert refused > 100


def test_a_least_fixed_point_is_not_won_by_going_round():
    lts = lts_of("rec x. a.x")
    equations = Equations(FixedPoint("min", "X", Diamond(ANY, Named("X", ()), False)))
    arena = Arena(equations, Graph.of_moves(lts.moves), lts.actions, lts.states)
    claim = claim_of(VERIFIER, arena, Budget())
    claim.wins[:] = True
    claim.child[:, 0] = [node.children[0] for node in equations.nodes]
    with pytest.raises(BadEvidence, match="endless"):
        confirm(claim, arena, Budget())
