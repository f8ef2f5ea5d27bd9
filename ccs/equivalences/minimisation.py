"""The smallest LTS that is equivalent to a process, written as CCS definitions."""

from collections.abc import Collection, Iterator
from itertools import count, islice

from ccs.equivalences.deciding.arena import GLANCE
from ccs.equivalences.explaining.divergence import diverging_state
from ccs.equivalences.partitions.classes import QUOTIENTS
from ccs.equivalences.relations import RELATIONS
from ccs.large import shortcuts
from ccs.semantics.exploration import Exploration, small_size
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Constant, Term
from ccs.wording import quoted
from prover.base.blocks import Block, Code, Note, Text
from prover.base.limits import Budget
from prover.base.results import Result, shown

_NAME_WIDTH, _COMMENT_COLUMN = 60, 40
_MOST_DEFINITIONS, _GLIMPSE = 1_000, 10


class Minimal:
    def __init__(self, rules: Rules, budget: Budget, name: str, process: Term) -> None:
        self._budget = budget
        self._process = process
        self._relation = RELATIONS[name]
        exploration = Exploration(rules, budget, process)
        is_weak = self._relation.weak
        reduced = None
        if not (exploration.is_within(small_size(rules, process)) or exploration.watch.is_infinite):
            reduced = shortcuts.reduced(rules, budget, process, weak=is_weak)
        if reduced or exploration.lts.complete or shortcuts.has_met_network(exploration):
            self._source = reduced or exploration.finish()
        else:  # a network may still turn up
            self._source = shortcuts.whole_lts(rules, budget, process)
        self.lts = reduced if reduced and not is_weak else _quotient(self._source, name, budget)
        stem = process.name if isinstance(process, Constant) else "Min"
        self._stem = _unused(stem[0].upper() + stem[1:], rules.definitions.processes)

    def definitions(self) -> Iterator[str]:
        """One for each class, with a member of the class in a comment."""
        lts, stem = self.lts, self._stem
        for state, moves in enumerate(lts.moves):
            self._budget.tick()
            body = " + ".join(f"{lts.actions[label]}.{stem}{target}" for label, target in moves)
            definition = f"{stem}{state} = {body or 0};"
            yield f"{definition:{_COMMENT_COLUMN}} // {lts.name(state, _NAME_WIDTH)}"

    def listing(self) -> list[Block]:
        if self.lts.states <= _MOST_DEFINITIONS:
            return [Code("\n".join(self.definitions()))]
        return [
            Code("\n".join([*islice(self.definitions(), _GLIMPSE), "..."])),
            Text("To get them all, put the name of a .ccs file after the process."),
        ]

    def result(self, *details: Block) -> Result:
        name, lts = f"`{self._stem}{self.lts.roots[0]}`", self.lts
        message = (
            f"{quoted(self._process)} is {self._relation.adjective} to {name}, with {lts.size}"
        )
        return shown(message, *details, *self._notes(), **lts.counts)

    def _notes(self) -> Iterator[Note]:
        source = self._source
        is_worth_a_look = self._relation.weak and source.transitions <= GLANCE
        if is_worth_a_look and (state := diverging_state(source.moves)) is not None:
            name = quoted(source.terms[state])
            yield Note(f"{name} can diverge (do τ for ever). The quotient hides that.")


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
