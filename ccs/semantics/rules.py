"""The transition rules of CCS. They are the definition: all else is checked against them.

Below, μ is any action, λ a visible one, and 'λ its complement.
"""

from collections.abc import Iterable, Iterator

from ccs.semantics.names.definitions import Definitions
from ccs.syntax.actions import IN, OUT, TAU, Action, is_restricted, renamed
from ccs.syntax.terms import Link, Nil, Par, Prefix, Relabel, Restrict, Sum, Term

Move = tuple[Action, Term]

_MOST_REMEMBERED = 20_000


class Rules:
    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self._remembered: dict[Term, tuple[Move, ...]] = {}

    def moves(self, term: Term) -> tuple[Move, ...]:
        """Every (μ, P') with  term -μ-> P',  once each."""
        # Act   μ.P -μ-> P
        if type(term) is Prefix:
            return ((term.action, term.body),)
        if (moves := self._remembered.get(term)) is None:
            moves = tuple(dict.fromkeys(self._derive(term)))
            if len(self._remembered) > _MOST_REMEMBERED:
                self._remembered.clear()
            self._remembered[term] = moves
        return moves

    def _derive(self, term: Term) -> Iterable[Move]:
        """The moves by the other rules, which are worth remembering."""
        match term:
            # No rule: 0 does nothing.
            case Nil():
                return []

            #          P -μ-> P'                 Q -μ-> Q'
            # SumL  ---------------     SumR  ---------------
            #        P + Q -μ-> P'             P + Q -μ-> Q'
            case Sum(parts):
                return [move for part in parts for move in self.moves(part)]

            case Par(parts):
                return _together(parts, [self.moves(part) for part in parts])

            #        P -μ-> P'    μ, 'μ ∉ L
            # Res   ------------------------
            #          P \ L -μ-> P' \ L
            case Restrict(body, channels):
                return [
                    (action, Restrict(after, channels))
                    for action, after in self.moves(body)
                    if not is_restricted(action, channels)
                ]

            #             P -μ-> P'
            # Rel   ---------------------
            #        P[f] -f(μ)-> P'[f]
            case Relabel(body, renaming):
                return [
                    (renamed(action, renaming), Relabel(after, renaming))
                    for action, after in self.moves(body)
                ]

            case Link(left, right):
                return _linked(term, self.moves(left), self.moves(right))

        #         P -μ-> P'    A = P            P{rec x. P / x} -μ-> P'
        # Const  --------------------     Rec  -------------------------
        #             A -μ-> P'                    rec x. P -μ-> P'
        #
        # A substitution and an input unfold too: see substitution.py and values/instantiation.py.
        return self.moves(self.definitions.unfold(term))


#            P -μ-> P'                    Q -μ-> Q'                P -λ-> P'    Q -'λ-> Q'
# ParL  -------------------   ParR  -------------------    Com   --------------------------
#        P | Q -μ-> P' | Q           P | Q -μ-> P | Q'               P | Q -τ-> P' | Q'
def _together(parts: tuple[Term, ...], moves: list[tuple[Move, ...]]) -> Iterator[Move]:
    offered: dict[Action, list[tuple[int, Term]]] = {}  # by the parts further left
    for i, own in enumerate(moves):
        for action, after in own:
            moved = (*parts[:i], after, *parts[i + 1 :])
            yield action, Par(moved)
            for j, partner in offered.get(action.complement(), ()):
                yield TAU, Par((*moved[:j], partner, *moved[j + 1 :]))
        for action, after in own:
            offered.setdefault(action, []).append((i, after))


# P ⌢ Q moves as (P[d/out] | Q[d/in]) \ {d} does, for a new channel d.
def _linked(link: Link, left: Iterable[Move], right: Iterable[Move]) -> Iterator[Move]:
    offered: dict[tuple[bool, Action], list[Term]] = {}  # by the left, on d or in the open
    for action, after in left:
        private = action.is_on(OUT)
        offered.setdefault((private, renamed(action, ((IN, OUT),))), []).append(after)
        if not private:
            yield action, Link(after, link.right)
    for action, after in right:
        private = action.is_on(IN)
        if not private:
            yield action, Link(link.left, after)
        for partner in offered.get((private, action.complement()), ()):
            yield TAU, Link(partner, after)
