"""An LTS as a table."""

from dataclasses import replace

from ccs.semantics.exploration import Exploration
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Term
from prover.base.blocks import Block, Code, Picture, Text
from prover.base.errors import LimitReached
from prover.base.limits import Budget
from prover.base.results import Result, Verdict, shown

STATES_SHOWN = 100
_STATES_COUNTED = 12_000  # beyond these, counting is a job for `size`
_MOVES_SHOWN = 200  # of one state
_NAME_LENGTH = 200
_GLIMPSE = 10  # states shown of an LTS that seems to have no end


def list_lts(rules: Rules, budget: Budget, process: Term, wanted: int) -> Result:
    """The first `wanted` states, each with its moves."""
    exploration = Exploration(rules, budget, process)
    lts, most = exploration.lts, max(wanted, _STATES_COUNTED)
    try:
        if not exploration.is_within(most) and not exploration.watch.is_infinite:
            return _listed(f"more than {most:,} states; `size` counts them", lts, wanted)
        while exploration.watch.is_infinite and min(lts.frontier) < wanted:
            exploration.grow(lts.states)
        exploration.finish()
    except LimitReached as limit:
        return _endless(limit.message, limit.advice, lts, wanted)
    result = _listed(lts.size, lts, wanted)
    return replace(result, evidence={**lts.counts, **result.evidence})


def _endless(message: str, advice: str, lts: Lts, wanted: int) -> Result:
    result = _listed(message, lts, _GLIMPSE if wanted == STATES_SHOWN else wanted)
    return replace(result, verdict=Verdict.UNKNOWN, evidence={**result.evidence, "advice": advice})


def _listed(message: str, lts: Lts, wanted: int) -> Result:
    states = [state for state in range(min(wanted, lts.states)) if state not in lts.frontier]
    lines, moves = [], []
    for state in states:
        own = [(str(lts.actions[label]), target) for label, target in lts.moves[state]]
        moves += [[state, action, target] for action, target in own]
        lines.append(f"{state}: {lts.name(state, _NAME_LENGTH)}")
        for action, target in own[:_MOVES_SHOWN]:
            lines.append(f"    -{action}-> {target}: {lts.name(target, _NAME_LENGTH)}")
        if len(own) > _MOVES_SHOWN:
            lines.append(f"    ... and {len(own) - _MOVES_SHOWN:,} more")
    details: list[Block] = [Code("\n".join(lines))] if lines else []
    if len(states) < lts.states:
        details.append(Text(f"These are the first {len(states):,}. `lts P N` shows the first N."))
    details.append(Picture(lambda: _drawing(lts)))
    return shown(message, *details, terms=[lts.name(s, _NAME_LENGTH) for s in states], moves=moves)


def _drawing(lts: Lts) -> str:
    from ccs.pictures.svg import lts_svg

    return lts_svg(lts)
