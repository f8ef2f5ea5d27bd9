"""Searching for uses of the laws. Every term that it finds was made by the kernel."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, zip_longest

from ccs.graphs import reachable
from ccs.proofs.equations.kernel import LAWS, Law, Place, canonical, everywhere, rewrites
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Term
from prover.base.limits import Budget

_MOST_TERMS = 300  # that one step may try on each side
_MOST_USES = 2_000  # of laws that end, in a row
_LONGEST_PLAN = 12  # steps of `auto`, on each side
_SIMPLIFYING = [law for law in LAWS.values() if law.name != "par-comm"]


class Rewriter:
    def __init__(self, place: Place, rules: Rules, budget: Budget) -> None:
        self._place = place
        self._rules = rules
        self._budget = budget

    def joins(self, laws: Sequence[Law], one: Term, other: Term, most: int = _MOST_TERMS) -> bool:
        """Whether the laws bring two terms to the same one. Thus each is used either way round."""
        seen: tuple[set[Term], set[Term]] = set(), set()
        for found in zip_longest(self._search(laws, one, most), self._search(laws, other, most)):
            for side, term in enumerate(found):
                if term is not None:
                    if canonical(term) in seen[1 - side]:
                        return True
                    seen[side].add(canonical(term))
        return False

    def _search(self, laws: Sequence[Law], term: Term, most: int) -> Iterator[Term]:
        """First the straight way down, which a long step needs; then all ways, nearest first."""
        nearest = reachable([term], lambda found: islice(self._uses(laws, found), most))
        straight = self._path([law for law in laws if law.ends], term)
        return chain([term], straight, islice(nearest, most))

    def _uses(self, laws: Sequence[Law], term: Term) -> Iterator[Term]:
        for law in laws:
            for new in rewrites(law, term, self._place, self._rules):
                self._budget.tick()
                yield new

    def _path(self, laws: Sequence[Law], term: Term) -> Iterator[Term]:
        for _ in range(_MOST_USES):
            self._budget.tick()
            results = (everywhere(law, term, self._place, self._rules) for law in laws)
            if (new := next((one for one in results if one is not term), None)) is None:
                return
            yield (term := new)

    def applied(self, laws: Sequence[Law], term: Term) -> Term:
        """Each law in turn: wherever it fits or, if that might never end, in the first place."""
        for law in laws:
            for new in self._path([law], term) if law.ends else islice(self._uses([law], term), 1):
                term = new
        return term

    def plan(self, left: Term, right: Term) -> list[tuple[Law, Term]] | None:
        """A chain from left to right, found by simplifying both until they meet."""
        for law in LAWS.values():
            if self.joins([law], left, right, most=20):
                return [(law, right)]
        (down, laws_down), (up, laws_up) = self._simplified(left), self._simplified(right)
        meetings = [
            (i, j)
            for i, one in enumerate(down)
            for j, other in enumerate(up)
            if canonical(one) is canonical(other)
        ]
        if not meetings:
            return None
        i, j = min(meetings, key=sum)
        forwards = zip(laws_down[:i], down[1 : i + 1], strict=True)
        return [*forwards, *zip(laws_up[:j][::-1], up[:j][::-1], strict=True)]

    def _simplified(self, term: Term) -> tuple[list[Term], list[Law]]:
        """The terms on the way, and the laws between them."""
        terms, used = [term], []
        for _ in range(_LONGEST_PLAN):
            for law in _SIMPLIFYING:
                if (new := self.applied([law], terms[-1])) is not terms[-1]:
                    terms.append(new)
                    used.append(law)
                    break
        return terms, used
