"""The smallest LTS that is equivalent to a process, written as CCS definitions."""

from collections.abc import Collection, Iterator
from itertools import count

from ccs.equivalences.arena import GLANCE
from ccs.equivalences.classes import QUOTIENTS
from ccs.equivalences.divergence import diverging_state
from ccs.large import shortcuts
from ccs.semantics.exploration import Exploration
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Constant, Term
from prover.base.limits import Budget

_COMMENT_WIDTH = 48
_COMMENT_COLUMN = 44


class Minimal:
    def __init__(self, rules: Rules, budget: Budget, name: str, process: Term) -> None:
        self._budget = budget
        exploration = Exploration(rules, budget, process)
        is_weak = name != "strong"
        reduced = None
        if not exploration.grow(shortcuts.SMALL):
            reduced = shortcuts.reduced(rules, budget, process, weak=is_weak)
        if reduced is None:
            exploration.grow(budget.max_states + 1)
        self._source = reduced or exploration.lts
        self.lts = reduced if reduced and not is_weak else _quotient(self._source, name, budget)
        stem = process.name if isinstance(process, Constant) else "Min"
        self._stem = _unused(stem[0].upper() + stem[1:], rules.definitions.processes)

    def name(self, state: int) -> str:
        return f"{self._stem}{state}"

    def definitions(self) -> Iterator[str]:
        """One for each class, with a member of the class in a comment."""
        lts = self.lts
        for state, moves in enumerate(lts.moves):
            self._budget.tick()
            body = " + ".join(f"{lts.actions[label]}.{self.name(to)}" for label, to in moves)
            definition = f"{self.name(state)} = {body or 0};"
            yield f"{definition:{_COMMENT_COLUMN}} // {lts.name(state, _COMMENT_WIDTH)}"

    def diverging(self) -> Term | None:
        """A state that can do τ for ever, unless the system is too large to look for one."""
        source = self._source
        state = diverging_state(source.moves) if source.transitions <= GLANCE else None
        return None if state is None else source.terms[state]


def _quotient(lts: Lts, name: str, budget: Budget) -> Lts:
    if on_arrays := shortcuts.minimal(lts, name, budget):
        return on_arrays
    block, graph = QUOTIENTS[name](lts.moves, budget)
    members = {number: state for state, number in reversed(list(enumerate(block)))}
    terms = [lts.terms[members[number]] for number in range(len(graph))]
    return Lts(lts.actions, [list(moves) for moves in graph], terms, [block[lts.roots[0]]])


def _unused(stem: str, defined: Collection[str]) -> str:
    """A start of names that no defined name has, so that the output can be pasted back."""
    starts = (stem + "_" * length for length in count(1))
    return next(start for start in starts if not any(name.startswith(start) for name in defined))
