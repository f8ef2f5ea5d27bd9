"""An LTS as a table."""

from dataclasses import replace

from ccs.semantics.exploration import Exploration
from ccs.semantics.growth import growing_part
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


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def list_lts(rules: Rules, budget: Budget, process: Term, wanted: int) -> Result:
    """The first `wanted` states, each with its moves."""
    exploration = Exploration(rules, budget, process)
    lts = exploration.lts
    try:
        if exploration.grow(max(wanted, _STATES_COUNTED)):
            size = f"{counted(lts.states, 'state')}, {counted(lts.transitions, 'transition')}"
            result = _listed(size, lts, wanted)
            counts = {"states": lts.states, "transitions": lts.transitions}
            return replace(result, evidence={**counts, **result.evidence})
    except LimitReached as limit:
        return _endless(limit.message, limit.advice, lts, wanted)
    message = f"more than {max(wanted, _STATES_COUNTED):,} states"
    if growth := growing_part(rules.definitions, lts):
        return _endless(f"{message}: {growth.part}", growth.advice, lts, wanted)
    return _listed(f"{message}; `size` counts them", lts, wanted)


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
