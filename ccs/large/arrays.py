"""The few array idioms that everything else here is written in."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]

NARROW = 16  # below this many states a Python loop beats the fixed cost of numpy's calls
BATCH = 2**17  # arrays of this length stay in the processor's cache
ODD = 0x9E3779B97F4A7C15  # 2^64 over the golden ratio: multiplying by it scatters bits upwards


def offsets_of(rows: Ints, count: int) -> Ints:
    """Where each of `count` rows starts in a table that is sorted by row, and where all end."""
    offsets = np.zeros(count + 1, np.int64)
    np.cumsum(np.bincount(rows, minlength=count), out=offsets[1:])
    return offsets


def entries(offsets: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """All entries of some rows: for each, its row's place in `rows` and its own in the table.

    >>> entries(np.array([0, 2, 2, 5]), np.array([2, 1, 0]))
    (array([0, 0, 0, 2, 2]), array([2, 3, 4, 0, 1]))
    """
    ends = offsets[1:].take(rows)
    lengths = ends - offsets.take(rows)
    places = np.arange(len(rows)).repeat(lengths)
    ends -= lengths.cumsum()
    return places, ends.take(places) + np.arange(len(places))


def run_starts(ordered: Ints) -> Flags:
    """Whether each value differs from the one before."""
    starts = np.ones(len(ordered), bool)
    np.not_equal(ordered[1:], ordered[:-1], out=starts[1:])
    return starts


def distinct(values: Ints) -> Ints:
    """The values in order, once each. `np.unique` is many times slower."""
    ordered = np.sort(values)
    return ordered.compress(run_starts(ordered))


def distinct_rows(*columns: Ints) -> list[Ints]:
    return sorted_rows(*columns, once=True)


def sorted_rows(*columns: Ints, once: bool = False) -> list[Ints]:
    """The rows of a table in order, given and returned by column. Its numbers are below 2^31.

    Each row is packed into one number, which numpy sorts much faster.
    """
    widths = [int(column.max(initial=0)).bit_length() for column in columns]
    if sum(widths) > 63:
        table = np.stack(columns)
        return list(np.unique(table, axis=1) if once else table[:, np.lexsort(table[::-1])])
    packed: Ints = columns[0].astype(np.int64)
    for column, width in zip(columns[1:], widths[1:], strict=True):
        packed <<= width
        packed |= column
    packed.sort()
    if once:
        packed = packed.compress(run_starts(packed))
    unpacked: list[Ints] = []
    for width in reversed(widths):
        column = packed.astype(np.int32)
        column &= 2**width - 1
        unpacked.append(column)
        packed >>= width
    return unpacked[::-1]


def among(values: Ints, others: Ints) -> Flags:
    """Whether each value is one of the others."""
    found = np.zeros(len(values), bool)
    if len(others):
        order, known = values.argsort(), np.sort(others)
        ordered = values.take(order)  # searching in order keeps to the cache
        found[order] = known.take(known.searchsorted(ordered), mode="clip") == ordered
    return found


def hashed(*columns: Ints | int) -> Ints:
    """A well-scattered 64-bit hash of each row. The first column must be an array."""
    mixed = np.full(np.shape(columns[0]), ODD, np.uint64)
    for column in columns:
        mixed += np.asarray(column, np.int64).view(np.uint64)
        mixed *= ODD
        mixed ^= mixed >> 32
    mixed *= ODD
    mixed ^= mixed >> 29
    return mixed.view(np.int64)
