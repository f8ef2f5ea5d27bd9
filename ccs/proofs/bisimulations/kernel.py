"""The kernel of proofs by a relation: each move of each pair has an answer that stays inside it.

    P R Q and P -a-> P'   imply   Q -a-> Q' and P' R Q', for some Q'      (and the other way round)

A weak answer is Q =a=> Q'. Up to ~, it is enough that P' ~ R ~ Q'. That is sound for the weak
notions too, as long as it is strong bisimilarity that is allowed; up to ≈ it would not be.
"""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import NamedTuple

from ccs.equivalences.certificates import first_unanswered
from ccs.equivalences.partitions.classes import classes
from ccs.proofs.bisimulations.duel import Attack, Duel, Position
from ccs.proofs.claims import Related, brief
from ccs.proofs.equations.kernel import canonical
from ccs.proofs.side_conditions import free_variables, may_unfold
from ccs.syntax.nodes import descendants
from ccs.syntax.terms import NIL, STATIC, Par, Term, operands

_MOST_PAIRS_SHOWN = 12


class Relation(NamedTuple):
    pairs: tuple[tuple[Term, Term], ...]
    identity: bool = False  # it holds every pair (P, P) as well
    up_to: bool = False

    def text(self, show: Callable[[Term], str] = str, most: int | None = None) -> str:
        listed = [f"({show(left)}, {show(right)})" for left, right in self.pairs[:most]]
        listed += ["..."] * (len(listed) < len(self.pairs))
        return f"{{{', '.join(listed)}}}{' + Id' * self.identity}{' up to ~' * self.up_to}"

    def __str__(self) -> str:
        return self.text(brief, _MOST_PAIRS_SHOWN)

    def terms(self) -> list[Term]:
        return [term for pair in self.pairs for term in pair]


def has_known_moves(claim: Related, *others: Term) -> bool:
    """Whether variables stand only under sums and prefixes, where nothing interacts with them."""
    terms = (claim.left, claim.right, *others) if claim.variables else ()
    static = [node for term in terms for node in descendants(term) if isinstance(node, STATIC)]
    has_variable = any(free_variables(node) & set(claim.variables) for node in static)
    return not has_variable and all(map(may_unfold, terms))


class Transfer:
    def __init__(self, duel: Duel, relation: Relation) -> None:
        self._duel = duel
        self._relation = relation
        self._pairs = dict.fromkeys(duel.position(*pair)[:2] for pair in relation.pairs)
        self._images: dict[Callable[[int], Hashable], set[tuple[Hashable, Hashable]]] = {}

    def covers_claim(self) -> bool:
        """For congruence the pair itself is not needed: its first moves are checked apart."""
        left, right, rooted = self._duel.start
        return rooted or self.has(left, right)

    def first_gap(self) -> Attack | None:
        """The first move that has no answer inside the relation."""
        gap = self._first_gap(self.has)
        return self._first_gap(self._has_bisimilar) if gap and self._relation.up_to else gap

    def _first_gap(self, related: Callable[[int, int], bool]) -> Attack | None:
        duel, both_ways = self._duel, self._duel.claim.notion.both_ways
        rounds = [([duel.start[:2]], duel.first_replies, True)] if duel.start.rooted else []
        for pairs, replies, rooted in [*rounds, ([*self._pairs], duel.replies, False)]:
            if gap := first_unanswered(pairs, duel.moves, replies, both_ways, duel.budget, related):
                return Attack(Position(*gap.pair, rooted), gap.side, gap.label, gap.target)
        return None

    def has(self, left: int, right: int) -> bool:
        if (left, right) in self._pairs or (self._relation.identity and left == right):
            return True
        return self._relation.up_to and self.resembles(left, right)

    def _has_bisimilar(self, left: int, right: int) -> bool:
        """Id does not count here, or `Id up to ~` would have the checker do the whole proof."""
        return self.has(left, right) or self._lists_like(left, right, self._strong_class)

    def resembles(self, left: int, right: int) -> bool:
        """Whether a listed pair has the same shape. That needs no LTS, which may be infinite."""
        is_same = self._relation.identity and self._shape(left) is self._shape(right)
        return is_same or self._lists_like(left, right, self._shape)

    def _lists_like(self, left: int, right: int, key: Callable[[int], Hashable]) -> bool:
        if key not in self._images:
            self._images[key] = {(key(one), key(other)) for one, other in self._pairs}
        return (key(left), key(right)) in self._images[key]

    def _shape(self, state: int) -> Term:
        return _shape(self._duel.definitions.identity(self._duel.lts.terms[state]))

    def _strong_class(self, state: int) -> int:
        return self._classes[state]

    @cached_property
    def _classes(self) -> list[int]:
        return classes("strong", self._duel.exploration.finish().moves, self._duel.budget)


#   p | 0 ~ p      p | q ~ q | p      p | (q | r) ~ (p | q) | r
def _shape(term: Term) -> Term:
    if isinstance(term, Par):
        parts = [leaf for part in term.parts for leaf in operands(_shape(part), Par)]
        return Par.of(sorted((part for part in parts if part is not NIL), key=id))
    return term.map(_shape) if isinstance(term, STATIC) else canonical(term)
