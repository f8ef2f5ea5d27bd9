"""The relations. The commands, their help and `compare` all read this one table."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ccs.equivalences.deciding import bisimilarity
from ccs.equivalences.deciding.arena import Arena
from ccs.equivalences.deciding.findings import Finding, Sides
from ccs.equivalences.deciding.observers import SeesRefusals, SeesSilence, SeesStuck
from ccs.equivalences.deciding.simulation import similar
from ccs.equivalences.deciding.traces import same_traces

Decide = Callable[[Arena, Sides], Finding]


class Relation(NamedTuple):
    name: str
    adjective: str  # "P and Q are ..."
    decide: Decide
    weak: bool = False  # whether it looks through τ
    rooted: bool = False  # whether a first τ counts all the same
    preorder: str | None = None  # how to say `leq`, with a place for "not "
    witness: str = ""  # what the pairs behind a yes are called, if there are any

    def statement(self, p: str, q: str, holds: bool, as_preorder: bool) -> str:
        wording = (as_preorder and self.preorder) or "{p} and {q} are {no}" + self.adjective
        return wording.format(p=p, q=q, no="" if holds else "not ")


def _symmetric(decide: Callable[[Arena], Finding]) -> Decide:
    return lambda arena, _: decide(arena)


def _among(things: str) -> str:
    return f"{{no}}every {things} of {{p}} is one of {{q}}"


_TABLE = [
    Relation(
        "strong",
        "strongly bisimilar",
        _symmetric(bisimilarity.strongly_bisimilar),
        witness="bisimulation",
    ),
    Relation(
        "weak",
        "weakly bisimilar",
        _symmetric(bisimilarity.weakly_bisimilar),
        weak=True,
        witness="weak bisimulation",
    ),
    Relation(
        "congruence",
        "observationally congruent",
        _symmetric(bisimilarity.congruent),
        weak=True,
        rooted=True,
        witness="weak bisimulation",
    ),
    Relation(
        "branching",
        "branching bisimilar",
        _symmetric(bisimilarity.branching_bisimilar),
        weak=True,
        witness="branching bisimulation",
    ),
    Relation(
        "simulation",
        "simulation equivalent",
        similar,
        preorder="{p} is {no}simulated by {q}",
        witness="simulation",
    ),
    Relation(
        "weak-simulation",
        "weak-simulation equivalent",
        partial(similar, weak=True),
        weak=True,
        preorder="{p} is {no}weakly simulated by {q}",
        witness="weak simulation",
    ),
    Relation(
        "ready-simulation",
        "ready-simulation equivalent",
        partial(similar, ready=True),
        preorder="{p} is {no}ready-simulated by {q}",
        witness="ready simulation",
    ),
    Relation("trace", "trace equivalent", same_traces, preorder=_among("trace")),
    Relation(
        "weak-trace",
        "weak-trace equivalent",
        partial(same_traces, weak=True),
        weak=True,
        preorder=_among("weak trace"),
    ),
    Relation(
        "maximal-trace",
        "maximal-trace equivalent",
        partial(same_traces, observer=SeesStuck),
        preorder=_among("maximal trace"),
    ),
    Relation(
        "weak-maximal-trace",
        "weak-maximal-trace equivalent",
        partial(same_traces, weak=True, observer=SeesSilence),
        weak=True,
        preorder=_among("weak maximal trace"),
    ),
    Relation(
        "failures",
        "failures equivalent",
        partial(same_traces, weak=True, observer=SeesRefusals),
        weak=True,
        preorder=_among("weak trace and stable failure"),
    ),
]

RELATIONS = {relation.name: relation for relation in _TABLE}
PREORDERS = [relation.name for relation in _TABLE if relation.preorder]
