"""Carrying values backwards along silent moves, once their cycles are gone."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ccs.large.arrays import Ints, run_starts


class Descent:
    """Transitions without a cycle, in layers: each comes after all those of its target."""

    def __init__(self, source: Ints, target: Ints, height_of_source: Ints) -> None:
        order = height_of_source.argsort()
        source, target = source.take(order).astype(np.intp), target.take(order).astype(np.intp)
        cuts = [*np.flatnonzero(run_starts(height_of_source.take(order))).tolist(), len(order)]
        self.layers = [(source[start:end], target[start:end]) for start, end in pairwise(cuts)]

    def gather(self, combine: np.ufunc, values: NDArray[Any]) -> None:
        """Combine each state's value with those of the states that it reaches, path by path."""
        for source, target in self.layers:
            combine.at(values, source, values.take(target))
