"""Deadlock, a state with no move, and livelock, a cycle of silent moves."""

from contextlib import suppress

from ccs.large import shortcuts
from ccs.logic.check import run_of
from ccs.logic.deciding.decision import decide
from ccs.logic.explaining.play import Plays
from ccs.logic.explaining.runs import Run, components_of
from ccs.logic.formulas.fixed_points import variable
from ccs.semantics.exploration import Exploration, small_size
from ccs.semantics.infinite.tidying import rules_for_checking
from ccs.semantics.moves import derivatives
from ccs.semantics.rules import Rules
from ccs.syntax.actions import TAU
from ccs.syntax.formulas import Box, FixedPoint, Temporal, only
from ccs.syntax.printer import show
from ccs.syntax.terms import Term
from ccs.wording import at_most, quoted
from prover.base.blocks import Block, Code, Text
from prover.base.errors import BadEvidence, LimitReached
from prover.base.limits import Budget
from prover.base.results import Result, Verdict
from prover.base.words import counted

# AG min X. [tau]X: wherever the process gets to, it can only do finitely many τ in a row.
_NO_LIVELOCK = Temporal("AG", FixedPoint("min", "X", Box(only(TAU), variable("X"), False)))
_MOST_PARTS = 12


def deadlock_free(rules: Rules, process: Term, budget: Budget) -> Result:
    name, rules = quoted(process), rules_for_checking(rules, budget, process)
    run, states = _shortest_run_to_deadlock(rules, process, budget)
    if run is None:
        checked = f" ({counted(states, 'state')} checked)" if states else ""
        return Result(Verdict.HOLDS, f"{name} is deadlock-free: it always has a move{checked}")
    run.replay(rules, budget)
    if rules.moves(run.last):
        raise BadEvidence("a deadlocked state has a move")
    when = f"can be stuck after {run.in_words()}" if run.steps else "is stuck from the start"
    table = [run.table(rules, lambda step: "stuck" * (step == len(run.steps)))] if run.steps else []
    details = [*table, *_who_waits(rules, run.last)]
    return Result(Verdict.FAILS, f"{name} {when}", run.evidence(), details)


def _shortest_run_to_deadlock(
    rules: Rules, process: Term, budget: Budget
) -> tuple[Run | None, int | None]:
    """Search breadth first. Without a deadlock, the number of states, if they were counted."""
    exploration = Exploration(rules, budget, process)
    small = small_size(rules, process)
    lts, is_small = exploration.lts, True
    for state in derivatives(lts.moves, 0):
        if not exploration.successors(state):
            return Run(process, exploration.path_to(state)), None
        if is_small and lts.states > small and shortcuts.has_met_network(exploration):
            is_small = False
            if network := shortcuts.network_of(rules, budget, process):
                found, states = shortcuts.deadlock(network, budget)
                return Run(process, found.steps) if found else None, states
    return None, lts.states


def _who_waits(rules: Rules, stuck: Term) -> list[Block]:
    """What each component of a stuck state is ready for, in vain."""
    lines = []
    for part in dict.fromkeys(components_of(stuck, rules)):
        if offers := dict.fromkeys(str(action) for action, _ in rules.moves(part)):
            lines.append(f"{show(part, 48)}  waits to do  {' or '.join(offers)}")
    if not lines:
        return []
    shown = at_most(_MOST_PARTS, lines)
    return [Text("No partner is ready for what its parts offer:"), Code("\n".join(shown))]


def livelock_free(rules: Rules, process: Term, budget: Budget) -> Result:
    name, rules = quoted(process), rules_for_checking(rules, budget, process)
    if (run := _run_into_livelock(rules, process, budget)) is None:
        return Result(Verdict.HOLDS, f"{name} is livelock-free: it reaches no cycle of `tau`")
    run.replay(rules, budget)
    message = f"{name} has a livelock: it can do {run.in_words()}"
    return Result(Verdict.FAILS, message, run.evidence(), [run.table(rules)])


def _run_into_livelock(rules: Rules, process: Term, budget: Budget) -> Run | None:
    with suppress(LimitReached):  # a livelock near the start may still be found below
        exploration = Exploration(rules, budget, process)
        is_small = exploration.grow(small_size(rules, process))
        may_compile = not is_small and shortcuts.has_met_network(exploration)
        network = shortcuts.network_of(rules, budget, process) if may_compile else None
        if network and shortcuts.livelock_free_when_reduced(network, budget):
            return None
    decision = decide(rules, process, _NO_LIVELOCK, budget)
    if decision.strategy.verifies:
        return None
    return run_of(Plays(decision.game, decision.strategy).starting_at(decision.start), decision)
