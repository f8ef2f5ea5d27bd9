"""The traces of a process, shortest first."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ccs.semantics.exploration import Exploration
from ccs.semantics.lts import SILENT
from ccs.semantics.moves import Lazy, silent_closure
from prover.base.blocks import Block, Table, Text
from prover.base.results import Result, shown
from prover.base.words import counted

_SHOWN_UNASKED = 40
_LONGEST_UNASKED = 10
_MOST_SHOWN = 2_000


class Trace(NamedTuple):
    actions: tuple[str, ...]
    may_stop: bool  # some run with this trace ends in a state with no moves


def traces(exploration: Exploration, weak: bool) -> Iterator[Trace]:
    """Every trace once, by length and then alphabetically. There may be no last one."""
    moves, budget = Lazy(exploration.successors), exploration.budget
    actions = exploration.lts.actions
    waiting: deque[tuple[tuple[str, ...], Iterable[int]]] = deque([((), exploration.lts.roots)])
    while waiting:
        budget.tick()
        trace, reached = waiting.popleft()
        states = silent_closure(moves, reached, budget) if weak else [*dict.fromkeys(reached)]
        yield Trace(trace, not all(moves[state] for state in states))
        after: dict[str, list[int]] = {}
        for label, target in (move for state in states for move in moves[state]):
            if not (weak and label == SILENT):
                after.setdefault(str(actions[label]), []).append(target)
        waiting += [((*trace, action), after[action]) for action in sorted(after)]


def list_traces(exploration: Exploration, weak: bool, longest: int | None) -> Result:
    """The traces up to a length. With none given: all if they are few, else a few whole lengths."""
    most = _SHOWN_UNASKED if longest is None else _MOST_SHOWN
    found: list[Trace] = []
    for trace in islice(traces(exploration, weak), most + 1):
        found.append(trace)
        if longest is not None and len(trace.actions) > longest:
            break
    else:
        if len(found) <= most:
            return _listed(found, weak, "", "")
    cut = len(found[-1].actions) - 1  # the longest length of which all were found
    if longest is None:
        cut = min(cut, _LONGEST_UNASKED)
    if cut == 0 != longest:
        return _listed(found[:most], weak, ", the first of many", "There are too many to show.")
    more = "There are longer ones. `traces P N` shows those up to length N."
    if longest is not None and cut < longest:
        more = "The longer ones are too many to show."
    kept = [trace for trace in found if len(trace.actions) <= cut]
    return _listed(kept, weak, f" of length at most {cut}", more)


def _listed(found: list[Trace], weak: bool, which: str, more: str) -> Result:
    rows = [(" ".join(one.actions) or "ε", "(may stop here)" * one.may_stop) for one in found]
    details: list[Block] = [Table((), rows), *([Text(more)] if more else [])]
    message = counted(len(found), "weak trace" if weak else "trace") + which
    return shown(message, *details, traces=[[*one.actions] for one in found], complete=not more)
