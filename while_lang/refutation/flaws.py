"""Annotations that are plain false: a real run breaks them, so no further fact can save them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from while_lang.logic.obligations import Kind, Obligation
from while_lang.refutation.sampling import Sampler, trials
from while_lang.semantics.arithmetic import NoValue
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.interpreter import Choose, Interpreter
from while_lang.semantics.values import State
from while_lang.solver.validity import Solver
from while_lang.syntax.programs import Claim, Loop, Program, Triple, loops
from while_lang.syntax.terms import Term, conj, conjuncts

_RUNS = 70


class Flaw(NamedTuple):
    at: Loop | Claim
    part: Term | None  # the conjunct that is false; None if it is the variant that is wrong
    start: State
    passes: int  # that the loop had made
    state: State
    after: State | None = None  # for a variant: the state one pass later

    def concerns(self, obligation: Obligation) -> bool:
        part = None if obligation.kind in (Kind.BOUNDED, Kind.FALLS) else obligation.claim
        return obligation.at == self.at and part == self.part


def assertions_at(command: Program) -> list[Term]:
    if isinstance(command, Claim):
        return conjuncts(command.assertion)
    return conjuncts(conj(*command.invariants)) if isinstance(command, Loop) else []


def flaws_of(
    triple: Triple, suspects: Sequence[State], passes: int, solver: Solver
) -> Iterator[Flaw]:
    """Each flaw once, from the first run that shows it. The suspects are tried as inputs too."""
    sampler, seen = Sampler(triple, solver), set()
    for start in chain(suspects, islice(trials(triple, sampler), _RUNS)):
        for flaw in _flaws_in_run(triple, start, sampler.chooser(), passes, solver.evaluator):
            if (key := (id(flaw.at), flaw.part)) not in seen:
                seen.add(key)
                yield flaw


def _flaws_in_run(
    triple: Triple, start: State, choose: Choose, passes: int, evaluator: Evaluator
) -> Iterator[Flaw]:
    visits: list[tuple[Program, State]] = []

    def watch(command: Program, state: State) -> None:
        visits.append((command, dict(state)))

    Interpreter(evaluator).run(triple.program, start, choose, passes, watch, False)
    earlier: dict[int, list[State]] = {}  # the states at each loop's head since it was reached
    for command, state in visits:
        if not isinstance(command, Loop | Claim):
            continue
        history = earlier.setdefault(id(command), [])
        for part in assertions_at(command):
            if evaluator.truth(part, state) is False:
                yield Flaw(command, part, start, len(history), state)
        if isinstance(command, Loop):
            variant = command.variant if triple.total else ()
            if history and _is_wrong(variant, history[-1], state, evaluator):
                yield Flaw(command, None, start, len(history) - 1, history[-1], state)
            history.append(state)
            earlier.update((id(inner), []) for inner in loops(command.body))


def _is_wrong(variant: Sequence[Term], before: State, after: State, evaluator: Evaluator) -> bool:
    with suppress(NoValue):
        early, late = (
            [evaluator.specified(e, state) for e in variant] for state in (before, after)
        )
        changed = [(old, new) for old, new in zip(early, late, strict=True) if old != new]
        return bool(variant) and (not changed or late > early or min(early[0], changed[0][0]) < 0)
    return False
