import pytest

from tests.fuzzing import mutant, survives


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_mutated_examples_never_crash(first):
    for seed in range(first, first + 50):
        assert survives(seed), mutant(seed)
