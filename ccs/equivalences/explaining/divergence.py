"""Divergence, an endless run of τ, which the weak relations do not see."""

from collections.abc import Sequence
from contextlib import suppress

from ccs.equivalences.deciding.arena import Arena
from ccs.equivalences.deciding.findings import Difference, Sides
from ccs.equivalences.deciding.observers import SeesDivergence
from ccs.equivalences.deciding.traces import same_traces
from ccs.semantics.moves import Graph, is_silent_cycle, silent_components
from ccs.syntax.actions import Action
from prover.base.errors import LimitReached


def diverging_state(graph: Graph) -> int | None:
    """A state on a cycle of τ steps, if there is one."""
    cycles = (states for states in silent_components(graph) if is_silent_cycle(graph, states))
    return next(map(min, cycles), None)


def hidden_divergence(arena: Arena, sides: Sides) -> tuple[int, Sequence[Action]] | None:
    """A process, and a shortest weak trace after which it can diverge and the other cannot."""
    if arena.complete and not arena.is_reduced and diverging_state(arena.lts.moves) is None:
        return None
    with suppress(LimitReached):  # it is only a remark
        found = same_traces(arena, sides, weak=True, observer=SeesDivergence, glance=True)
        if isinstance(found, Difference) and found.observation:
            return found.side, found.observation.trace
    return None
