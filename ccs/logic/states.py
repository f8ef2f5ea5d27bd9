"""All the states that satisfy a formula, and the iteration that finds them."""

from collections.abc import Collection, Iterator, Sequence

from ccs.large import shortcuts
from ccs.logic.certificate import confirm
from ccs.logic.deciding.equations import REFUTER, VERIFIER, Equations
from ccs.logic.deciding.game import Game
from ccs.logic.deciding.parity import Board, Regions
from ccs.logic.denotation import Denotation, Iteration
from ccs.logic.formulas.fixed_points import variable
from ccs.logic.formulas.names import Expansion
from ccs.semantics.exploration import Exploration
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.formulas import Formula
from ccs.syntax.terms import Term
from prover.base.blocks import Block, Code, Table, Text
from prover.base.limits import Budget
from prover.base.results import Result, shown
from prover.base.words import counted

_MOST_LISTED = 40
_MOST_ROUNDS = 24
_SHORT_NAME, _NAME_WIDTH = 12, 160
_MOST_ITERATED = 1_000  # states
_MOST_IN_EVIDENCE = 10_000


def satisfying(lts: Lts, formula: Formula, budget: Budget) -> list[int]:
    """The states of a complete LTS that satisfy the formula, with both strategies confirmed."""
    game = Game(Equations(formula), lts.actions, lts.moves.__getitem__)
    starts = [(game.equations.root, state) for state in range(lts.states)]
    board = Board(game, starts, budget)
    board.grow()
    regions = Regions(board)
    for player in (VERIFIER, REFUTER):
        won = [start for start in starts if regions.winner(start) == player]
        confirm(game, regions.strategy(player), won, budget)
    return [start[1] for start in starts if regions.winner(start) == VERIFIER]


def list_states(rules: Rules, process: Term, expansion: Expansion, budget: Budget) -> Result:
    lts = shortcuts.whole_lts(rules, budget, process)
    found = satisfying(lts, expansion.formula, budget)
    names = [lts.name(state, _NAME_WIDTH) for state in found[:_MOST_LISTED]]
    if len(found) > _MOST_LISTED:
        names.append(f"... and {len(found) - _MOST_LISTED:,} more")
    return _answer(lts, found, expansion, [Code("\n".join(names))] if names else [])


def show_iteration(rules: Rules, process: Term, expansion: Expansion, budget: Budget) -> Result:
    exploration = Exploration(rules, budget, process)
    if not exploration.grow(_MOST_ITERATED):
        message = f"the rounds are shown for at most {_MOST_ITERATED:,} states, and there are more"
        raise exploration.watch.stopped(message, "`check` and `states` work on larger systems.")
    lts = exploration.lts
    denotation = Denotation(lts, budget)
    found = sorted(denotation.of(expansion.formula))
    names = [lts.name(state, _NAME_WIDTH) for state in range(lts.states)]
    details: list[Block] = []
    if max(map(len, names)) > _SHORT_NAME:
        details.append(Table((), [(f"s{n}", name) for n, name in enumerate(names[:_MOST_LISTED])]))
        names = [f"s{state}" for state in range(lts.states)]
    for formula, iteration in denotation.iterations.items():
        details += _iteration(formula, iteration, names, expansion)
    if not denotation.iterations:
        details.append(Text("The formula has no fixed point, so there is nothing to iterate."))
    details.append(Text(f"So the formula is true in {_set(found, names)}."))
    return _answer(lts, found, expansion, details)


def _answer(lts: Lts, found: list[int], expansion: Expansion, details: list[Block]) -> Result:
    verb = "satisfies" if len(found) == 1 else "satisfy"
    total = counted(lts.states, "state")
    message = f"{len(found):,} of {total} {verb} `{expansion.show(expansion.formula, 100)}`"
    names = [lts.name(state) for state in found[:_MOST_IN_EVIDENCE]]
    return shown(message, *details, count=len(found), satisfying=names)


def _iteration(
    formula: Formula, iteration: Iteration, names: Sequence[str], expansion: Expansion
) -> Iterator[Block]:
    system, rounds = iteration
    header = [expansion.show(variable(name)) for name in system.variables]
    solution = (
        "least solution, from no state,"
        if system.kind == "min"
        else "greatest solution, from all states,"
    )
    subject = "The" if formula is system else f"`{expansion.show(formula)}` is the"
    yield Text(f"{subject} {solution} of")
    sides = zip(header, map(expansion.show, system.bodies), strict=True)
    yield Code("\n".join(f"{left} = {right}" for left, right in sides))
    numbers = range(len(rounds))
    kept = numbers if len(rounds) <= _MOST_ROUNDS else [*numbers[: _MOST_ROUNDS - 2], *numbers[-2:]]
    rows = [[str(n), *(_set(states, names) for states in rounds[n].values())] for n in kept]
    rows[-1].append("no change")
    yield Table(["round", *header], rows)


def _set(states: Collection[int], names: Sequence[str]) -> str:
    listed = [names[state] for state in sorted(states)[:_MOST_LISTED]]
    return f"{{{', '.join(listed + ['...'] * (len(states) > _MOST_LISTED))}}}"
