"""Bisimilarity as a greatest fixed point, shown round by round."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ccs.equivalences.certificates import confirm, is_bisimulation
from ccs.equivalences.partitions.strong import Refinement
from ccs.proofs.claims import Notion
from ccs.semantics.lts import Lts
from ccs.semantics.moves import Graph, saturated
from ccs.wording import arrow, quoted
from prover.base.blocks import Block, Code, Table, Text
from prover.base.limits import Budget
from prover.base.results import Result, shown
from prover.base.words import counted

_MOST_STATES = 60  # that are listed; of a larger LTS the classes are only counted
_MOST_ROUNDS = 30
_LONGEST_NAME = 16

_Partition = list[list[int]]


def show_rounds(lts: Lts, notion: Notion, budget: Budget) -> Result:
    graph = saturated(lts.moves, budget) if notion.weak else lts.moves
    refinement = Refinement(graph, budget)
    confirm(is_bisimulation(graph, refinement.block), "a bisimulation")
    last = min(refinement.rounds, _MOST_ROUNDS)
    partitions = [_partition(refinement, lts.states, level) for level in range(last + 1)]
    if lts.states <= _MOST_STATES:
        details = [*_Story(lts, graph, notion).tell(partitions)]
    else:
        counts = [(str(level), f"{len(one):,}") for level, one in enumerate(partitions)]
        details = [Table(("round", "classes"), counts)]
    if last < refinement.rounds:
        details.append(Text(f"... and so on, up to round {refinement.rounds:,}."))
    details.append(
        Text(f"Round {refinement.rounds + 1:,} splits nothing: this is the fixed point.")
    )
    classes = len(set(refinement.block))
    message = f"stable after {counted(refinement.rounds, 'round')}"
    message += f", with {counted(classes, 'class', 'classes')}{_outcome(lts, refinement, notion)}"
    return shown(message, *details, rounds=refinement.rounds, classes=classes)


def _outcome(lts: Lts, refinement: Refinement, notion: Notion) -> str:
    if len(lts.roots) < 2:
        return ""
    left, right = (quoted(lts.terms[root]) for root in lts.roots)
    if level := refinement.level(lts.roots[0], lts.roots[1]):
        return f"; round {level:,} separates {left} from {right}"
    return f"; {left} is {notion.adjective} {right}"


def _partition(refinement: Refinement, states: int, level: int) -> _Partition:
    blocks = defaultdict(list)
    for state in range(states):
        blocks[refinement.block_at(state, level)].append(state)
    return [*blocks.values()]


class _Story:
    def __init__(self, lts: Lts, graph: Graph, notion: Notion) -> None:
        self._lts = lts
        self._graph = graph
        self._weak = notion.weak
        self._terms = [lts.name(state, 200) for state in range(lts.states)]
        long = [state for state, term in enumerate(self._terms) if len(term) > _LONGEST_NAME]
        self._short = {state: f"#{number}" for number, state in enumerate(long, 1)}

    def tell(self, partitions: Sequence[_Partition]) -> Iterator[Block]:
        if self._short:
            yield Table((), [(name, f"= {self._terms[s]}") for s, name in self._short.items()])
        for level, partition in enumerate(partitions):
            yield Text(f"Round {level}:  " + "  ".join(map(self._block, partition)))
            if level:
                yield Code("\n".join(self._reasons(partitions[level - 1], partition)))

    def _name(self, state: int) -> str:
        return self._short.get(state, self._terms[state])

    def _block(self, states: list[int]) -> str:
        return f"{{{', '.join(map(self._name, states))}}}"

    def _reasons(self, before: _Partition, after: _Partition) -> Iterator[str]:
        """For each new class, a move that sets it apart from the first of its old class."""
        old = {state: block for block in before for state in block}
        for state, *_ in after:
            if (first := old[state][0]) != state:
                yield next(self._differences(state, first, old))

    def _differences(self, one: int, other: int, old: dict[int, list[int]]) -> Iterator[str]:
        for mover, idle in ((one, other), (other, one)):
            matched = {(label, old[target][0]) for label, target in self._graph[idle]}
            for label, target in self._graph[mover]:
                if (label, old[target][0]) not in matched:
                    step = arrow(self._lts.actions[label], self._weak)
                    where = " into that class" * any(label == a for a, _ in matched)
                    move = f"{self._name(mover)} {step} {self._name(target)}"
                    yield f"{move}, but {self._name(idle)} has no {step} move{where}"
