"""Whether two transition systems are the same but for the names of their states."""

from collections import Counter
from collections.abc import Iterator

from ccs.equivalences.comparison import Comparison
from ccs.semantics.exploration import explore
from ccs.semantics.lts import Lts
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action
from ccs.syntax.printer import show
from ccs.syntax.terms import Term
from prover.base.blocks import Table
from prover.base.errors import BadEvidence
from prover.base.limits import Budget
from prover.base.results import Result, Verdict

Edge = tuple[int, Action, int]

_MOST_PAIRS_SHOWN = 20
_TERM_CHARACTERS = 50


def isomorphic(rules: Rules, budget: Budget, p: Term, q: Term) -> Result:
    bisimilar = Comparison(rules, budget, p, q).equivalent("strong")
    if bisimilar.verdict is not Verdict.HOLDS:
        return bisimilar
    first, second = explore(rules, budget, p), explore(rules, budget, q)
    names = show(p, _TERM_CHARACTERS), show(q, _TERM_CHARACTERS)
    sizes = [f"{one.states} states and {one.transitions} transitions" for one in (first, second)]
    if sizes[0] != sizes[1]:
        message = f"{names[0]} has {sizes[0]}, but {names[1]} has {sizes[1]}"
        return Result(Verdict.FAILS, message)
    image = _matching(first, second, budget)
    if image is None:
        message = f"{names[0]} and {names[1]} are bisimilar, but their graphs have different shapes"
        return Result(Verdict.FAILS, message)
    if {(image[s], action, image[t]) for s, action, t in _edges(first)} != _edges(second):
        raise BadEvidence("the matching of states does not keep the transitions")
    pairs = [
        (first.name(state, _TERM_CHARACTERS), second.name(other, _TERM_CHARACTERS))
        for state, other in enumerate(image[:_MOST_PAIRS_SHOWN])
    ]
    details = [Table(names, pairs)] if len(image) <= _MOST_PAIRS_SHOWN else []
    return Result(Verdict.HOLDS, f"{names[0]} and {names[1]} have the same LTS", {}, details)


def _edges(lts: Lts) -> set[Edge]:
    return {
        (source, lts.actions[label], target)
        for source, moves in enumerate(lts.moves)
        for label, target in moves
    }


def _matching(first: Lts, second: Lts, budget: Budget) -> list[int] | None:
    """The second's state for each of the first's, by backtracking in breadth-first order."""
    theirs = _edges(second)
    looks = [_looks(first), _looks(second)]
    back_edges: list[list[Edge]] = [[] for _ in first.moves]  # to and from earlier states
    for edge in sorted(_edges(first), key=lambda edge: (edge[0], str(edge[1]), edge[2])):
        back_edges[max(edge[0], edge[2])].append(edge)
    image: list[int] = []
    taken: set[int] = set()

    def candidates(state: int) -> Iterator[int]:
        parent = next((source for source, _, _ in back_edges[state] if source < state), None)
        nearby = [0] if parent is None else [target for _, target in second.moves[image[parent]]]
        for other in dict.fromkeys(nearby):
            ends = {state: other}
            if other not in taken and looks[0][state] == looks[1][other]:
                mapped = (
                    (ends[s] if s in ends else image[s], a, ends[t] if t in ends else image[t])
                    for s, a, t in back_edges[state]
                )
                if all(edge in theirs for edge in mapped):
                    yield other

    choices = [candidates(0)]
    while choices:
        budget.tick()
        if (chosen := next(choices[-1], None)) is None:
            choices.pop()
            if image:
                taken.remove(image.pop())
            continue
        image.append(chosen)
        taken.add(chosen)
        if len(image) == first.states:
            return image
        choices.append(candidates(len(image)))
    return None


def _looks(lts: Lts) -> list[Counter[tuple[str, Action]]]:
    """The actions that leave and enter each state: a match has to keep them."""
    looks: list[Counter[tuple[str, Action]]] = [Counter() for _ in lts.moves]
    for source, action, target in _edges(lts):
        looks[source]["out", action] += 1
        looks[target]["in", action] += 1
    return looks
