"""The array tools, against the same thing done with lists."""

import random

import numpy as np
import pytest

from ccs.equivalences.partitions.strong import Refinement
from ccs.large import shortcuts
from ccs.large.arrays import sorted_rows
from ccs.large.compiled.state_table import StateTable
from prover.base.limits import Budget
from tests.ccs.large.networks import random_moves


@pytest.mark.parametrize("largest", [3, 2**31 - 1])
@pytest.mark.parametrize("once", [False, True])
def test_rows_are_sorted_however_wide(largest, once):
    rng = random.Random(0)
    rows = [tuple(rng.choice([0, 1, largest]) for _ in range(3)) for _ in range(60)]
    columns = sorted_rows(*np.array(rows).T, once=once)
    assert list(zip(*columns, strict=True)) == sorted(set(rows) if once else rows)


@pytest.mark.parametrize("words", [1, 3])
def test_a_key_keeps_its_number_in_batches_and_alone(words):
    rng, table, known = np.random.default_rng(0), StateTable(words), {}
    for _ in range(12):
        keys = rng.integers(0, 5000 if words == 1 else 17, (500, words)) << 49
        numbers = table.numbers(keys[:400]).tolist()
        numbers += [table.number(tuple(key)) for key in keys[400:].tolist()]
        for key, number in zip(map(tuple, keys.tolist()), numbers, strict=True):
            assert known.setdefault(key, number) == number
    assert sorted(known.values()) == list(range(table.count))


def test_rounds_are_those_of_the_plain_refinement(monkeypatch):
    monkeypatch.setattr(shortcuts, "_WORTH_ARRAYS", 0)
    rng = random.Random(0)
    for _ in range(100):
        moves = [[(label - 1, target) for label, target in row] for row in random_moves(rng)]
        pair = 0, len(moves) - 1
        found = shortcuts.rounds(moves, pair, Budget())
        plain = Refinement(moves, Budget(), until=pair)
        assert found.level(*pair) == plain.level(*pair)
        for level in range(plain.rounds + 1):
            ours, theirs = (
                [r.block_at(s, level) for s in range(len(moves))] for r in (found, plain)
            )
            assert [*map(ours.index, ours)] == [*map(theirs.index, theirs)]
