"""Some processes are infinite only in how their states are written, as is `P = (a.P) \\ {b}`.

A check may tidy such states, by laws that keep strong bisimilarity. What is shown as the LTS of a
process is never tidied.
"""

from contextlib import suppress
from functools import lru_cache

from ccs.semantics.exploration import Exploration, small_size
from ccs.semantics.infinite.growth import recursion_through_static, width
from ccs.semantics.rules import Move, Rules
from ccs.syntax.actions import composed
from ccs.syntax.terms import NIL, STATIC, Par, Relabel, Restrict, Sum, Term
from prover.base.errors import InputError, LimitReached
from prover.base.limits import Budget

_MUCH_LARGER = 30


@lru_cache(maxsize=20_000)
def tidied(term: Term) -> Term:
    if not isinstance(term, STATIC):
        return term
    match term := term.map(tidied):
        #   p | 0 ~ p
        case Par(parts):
            return Par.of(part for part in parts if part is not NIL)
        #   0 \ L ~ 0      0[f] ~ 0
        case Restrict(body) | Relabel(body) if body is NIL:
            return NIL
        #   p \ K \ L ~ p \ (K ∪ L)
        case Restrict(Restrict(body, inner), outer):
            return Restrict(body, tuple(dict.fromkeys(inner + outer)))
        #   p[g][f] ~ p[f ∘ g]
        case Relabel(Relabel(body, g), f) if not any(old.index for _, old in g + f):
            return Relabel(body, both) if (both := composed(g, f)) else body
    return term


class TidyRules(Rules):
    def moves(self, term: Term) -> tuple[Move, ...]:
        return tuple((action, tidied(after)) for action, after in super().moves(term))


def rules_for_checking(rules: Rules, budget: Budget, *terms: Term) -> Rules:
    """The tidy rules, if the LTS is small with them and much larger without."""
    if not recursion_through_static(rules.definitions, Sum.of(terms)):
        return rules
    tidy, plain = (Exploration(r, budget, *terms) for r in (TidyRules(rules.definitions), rules))
    with suppress(InputError):  # the check itself may not need the part that is at fault
        is_small = _is_within(tidy, small_size(rules, *terms))
        if is_small and not _is_within(plain, _MUCH_LARGER * tidy.lts.states):
            rules.definitions.note(
                "The states were tidied to keep them few: `P | 0` counts as `P`, and nested "
                "restrictions or relabellings as one.",
                topic=f"tidied {Sum.of(terms)}",
            )
            return tidy.rules
    return rules


def _is_within(exploration: Exploration, states: int) -> bool:
    """It gives up when states get much wider than the first, since they are then slow to find."""
    lts, same = exploration.lts, exploration.rules.definitions.identity
    with suppress(LimitReached):
        widest = _MUCH_LARGER + 2 * max(width(same(lts.terms[root])) for root in lts.roots)
        while not (lts.complete or exploration.watch.is_infinite) and lts.states <= states:
            if width(same(lts.terms[-1])) > widest:
                break
            exploration.is_within(lts.states)
    return lts.complete
