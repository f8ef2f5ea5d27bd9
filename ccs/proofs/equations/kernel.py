"""The equational laws, and where in a term each may be used: the kernel of proofs by laws.

A law is a function from a term to the terms that it equals, reading the law from left to right.
p, q and r are any processes, μ is any action, and sums are taken up to order and grouping.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from enum import IntEnum
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from ccs.proofs.claims import Notion
from ccs.proofs.side_conditions import (
    free_variables,
    known_sort,
    may_unfold,
    substitutes,
    unused_channel,
)
from ccs.semantics.linking import without_link
from ccs.semantics.names.guardedness import unguarded
from ccs.semantics.rules import Rules
from ccs.semantics.sorts import sort
from ccs.syntax.actions import TAU, Action, is_restricted, renamed
from ccs.syntax.terms import (
    NIL,
    STATIC,
    Constant,
    If,
    Input,
    Link,
    Par,
    Prefix,
    ProcessVariable,
    Rec,
    Relabel,
    Restrict,
    Substitute,
    Sum,
    Term,
    operands,
    subterms,
)

Terms = Iterator[Term]


class Strength(IntEnum):
    """Strong bisimilarity implies congruence, which implies weak bisimilarity."""

    WEAK = 0
    CONGRUENCE = 1
    STRONG = 2


class Law(NamedTuple):
    name: str
    equation: str
    rewrite: Callable[[Term, Rules], Terms]
    strength: Strength = Strength.STRONG
    ends: bool = True  # it cannot be used for ever
    any_values: bool = True  # it holds under an input too, where values are not known yet


class Place(NamedTuple):
    """What the context of a subterm asks of a law that is used there."""

    strength: Strength
    under_input: bool = False


def outermost(notion: Notion) -> Place:
    if notion.rooted:
        return Place(Strength.CONGRUENCE)
    return Place(Strength.WEAK if notion.weak else Strength.STRONG)


def rewrites(law: Law, term: Term, place: Place, rules: Rules) -> Terms:
    """Each term that comes of using the law once, at any depth. The outer places come first."""
    if _may_use(law, place):
        yield from law.rewrite(term, rules)
    if inner := _inside(term, place):
        parts = _parts(term)
        for index, part in enumerate(parts):
            for new in rewrites(law, part, inner, rules):
                yield _with_parts(term, [*parts[:index], new, *parts[index + 1 :]])


def everywhere(law: Law, term: Term, place: Place, rules: Rules) -> Term:
    """The term after one use of the law in each of the outermost places where it fits."""
    if _may_use(law, place) and (new := next(law.rewrite(term, rules), None)):
        return new
    if inner := _inside(term, place):
        parts = _parts(term)
        if (changed := [everywhere(law, part, inner, rules) for part in parts]) != parts:
            return _with_parts(term, changed)
    return term


def _may_use(law: Law, place: Place) -> bool:
    return law.strength >= place.strength and (law.any_values or not place.under_input)


def _parts(term: Term) -> list[Term]:
    return summands(term) if isinstance(term, Sum) else subterms(term)


def _inside(term: Term, place: Place) -> Place | None:
    """What the parts of a term must keep, for the whole to keep `place`."""
    match term:
        # p ≈ q  gives  μ.p = μ.q
        case Prefix() | Input():
            strength = Strength.STRONG if place.strength is Strength.STRONG else Strength.WEAK
            return Place(strength, place.under_input or isinstance(term, Input))
        case Par() | Restrict() | Relabel() | Link():
            return place
        # Substitution keeps none of the three: a | 'b ~ a.'b + 'b.a, but not with a for b.
        case Rec() if substitutes(term):
            return None
        # τ.a ≈ a,  but not  τ.a + b ≈ a + b
        case Sum() | Rec() | If():
            return place._replace(strength=max(place.strength, Strength.CONGRUENCE))
    return None


def _with_parts(term: Term, parts: list[Term]) -> Term:
    if isinstance(term, Sum):
        return Sum.of(summand for part in parts for summand in summands(part))
    new = iter(parts)
    return term.map(lambda child: next(new) if isinstance(child, Term) else child)


def summands(term: Term) -> list[Term]:
    return operands(term, Sum)


#   p + q = q + p      p + (q + r) = (p + q) + r
@lru_cache(maxsize=100_000)
def canonical(term: Term) -> Term:
    """One term for all that differ only in the order and grouping of sums and sets."""
    if isinstance(term, Sum):
        return Sum.of(sorted(map(canonical, summands(term)), key=id))
    if isinstance(term, Restrict):
        return Restrict(canonical(term.body), tuple(sorted(set(term.channels), key=str)))
    return _with_parts(term, [canonical(part) for part in subterms(term)])


def _dropping(term: Term, groups: Iterable[Iterable[Term]]) -> Terms:
    """For each group of summands that the sum has, the sum without them."""
    parts = summands(term) if isinstance(term, Sum) else []
    present = Counter(map(canonical, parts))
    for group in groups if parts else ():
        unwanted = Counter(map(canonical, group))
        if all(present[part] >= copies for part, copies in unwanted.items()):
            kept = []
            for part in reversed(parts):
                unwanted[canonical(part)] -= 1
                kept += [part] * (unwanted[canonical(part)] < 0)
            yield Sum.of(reversed(kept))


def _built_in(term: Term, rules: Rules) -> Terms:
    """The laws that `canonical` uses in every step leave nothing to do."""
    return iter(())


#   p + 0 = p
def _sum_nil(term: Term, rules: Rules) -> Terms:
    return _dropping(term, [[NIL]])


#   p + p = p
def _sum_idem(term: Term, rules: Rules) -> Terms:
    copies = Counter(map(canonical, summands(term)))
    return _dropping(term, ([p] for p in copies if copies[p] > 1))


#   p | 0 = p
def _par_nil(term: Term, rules: Rules) -> Terms:
    if isinstance(term, Par):
        parts = term.parts
        yield from (Par.of(parts[:i] + parts[i + 1 :]) for i, p in enumerate(parts) if p is NIL)


#   p | q = q | p,  and so the parts may be put in any one order
def _par_comm(term: Term, rules: Rules) -> Terms:
    if isinstance(term, Par):
        yield Par((term.right, term.left))
        yield Par.of(sorted(operands(term, Par), key=lambda part: id(canonical(part))))


#   p | (q | r) = (p | q) | r
def _par_assoc(term: Term, rules: Rules) -> Terms:
    if isinstance(term, Par) and (flat := Par.of(operands(term, Par))) is not term:
        yield flat


def _restriction(term: Term, rules: Rules) -> Terms:
    if not isinstance(term, Restrict):
        return
    body, hidden = term.body, term.channels
    names = {channel.name for channel in hidden}
    #   p \ L = p      if p never uses L
    used = known_sort(body, rules.definitions)
    if used is not None and not any(action.name in names for action in used):
        yield body
    match body:
        #   (μ.p) \ L = 0  if μ or 'μ is in L,  and  μ.(p \ L)  if not
        case Prefix(action, after):
            yield NIL if is_restricted(action, hidden) else Prefix(action, Restrict(after, hidden))
        #   (p + q) \ L = p \ L + q \ L
        case Sum():
            yield Sum.of(Restrict(part, hidden) for part in summands(body))
        #   p \ K \ L = p \ (K ∪ L)
        case Restrict(inner, channels):
            yield Restrict(inner, tuple(dict.fromkeys(channels + hidden)))
        #   (p | q) \ L = p \ L | q \ L      if p and q cannot meet on L
        case Par(parts) if used is not None:
            sorts = [sort(part, rules.definitions) for part in parts]
            shared = (
                a for one, two in combinations(sorts, 2) for a in one if a.complement() in two
            )
            if not any(action.name in names for action in shared):
                yield Par.of(Restrict(part, hidden) for part in parts)


def _relabelling(term: Term, rules: Rules) -> Terms:
    if not isinstance(term, Relabel):
        return
    body, f = term.body, term.renaming
    #   p[f] = p      if f changes nothing that p does
    used = known_sort(body, rules.definitions)
    changed = {old.name for new, old in f if new != old}
    if not changed or (used is not None and not any(action.name in changed for action in used)):
        yield body
    match body:
        #   (μ.p)[f] = f(μ).p[f]
        case Prefix(action, after):
            yield Prefix(renamed(action, f), Relabel(after, f))
        #   (p + q)[f] = p[f] + q[f]
        case Sum():
            yield Sum.of(Relabel(part, f) for part in summands(body))
        #   p[g][f] = p[f ∘ g]
        case Relabel(inner, g) if not any(old.index for _, old in g + f):
            olds = dict.fromkeys(Action(old.name) for _, old in g + f)
            yield Relabel(inner, tuple((renamed(renamed(old, g), f), old) for old in olds))
        #   (p | q)[f] = p[f] | q[f]      if f keeps apart the channels that p and q use
        case Par(parts) if used is not None and not any(old.index for _, old in f):
            images = [renamed(Action(name), f).name for name in {action.name for action in used}]
            if len({*images, TAU.name}) > len(images):
                yield Par.of(Relabel(part, f) for part in parts)


#   (p1 | ... | pn) \ L  =  the sum of μ.p' over its moves -μ-> p', handshakes included
def _expansion(term: Term, rules: Rules) -> Terms:
    if not isinstance(term, (*STATIC, Constant)) or not may_unfold(term):
        return
    if any(isinstance(first, ProcessVariable) for first in unguarded(term)):
        return
    core = rules.definitions.identity(term)
    while isinstance(core, Restrict | Relabel):
        core = core.body
    if isinstance(core, Par | Link):
        yield Sum.of(Prefix(action, after) for action, after in rules.moves(term))


#   A = p  if A is defined as p      rec x. p = p{rec x. p / x}
#   p ⌢ q = (p[c/out] | q[c/in]) \ c
def _unfolding(term: Term, rules: Rules) -> Terms:
    if isinstance(term, Constant | Rec | Substitute | Input) and may_unfold(term):
        yield rules.definitions.unfold(term)
    elif isinstance(term, Link) and not free_variables(term):
        yield without_link(term, unused_channel(rules.definitions, term.left, term.right))


def _after_tau(terms: Iterable[Term]) -> Terms:
    """The p of each term that is τ.p."""
    return (term.body for term in terms if isinstance(term, Prefix) and term.action.silent)


#   μ.τ.p = μ.p
def _tau1(term: Term, rules: Rules) -> Terms:
    if isinstance(term, Prefix | Input):
        yield from (type(term)(term.action, p) for p in _after_tau([term.body]))


#   p + τ.p = τ.p
def _tau2(term: Term, rules: Rules) -> Terms:
    return _dropping(term, map(summands, _after_tau(summands(term))))


#   μ.(p + τ.q) + μ.q = μ.(p + τ.q)
def _tau3(term: Term, rules: Rules) -> Terms:
    prefixes = (part for part in summands(term) if isinstance(part, Prefix | Input))
    shortcuts = ([type(p)(p.action, q)] for p in prefixes for q in _after_tau(summands(p.body)))
    return _dropping(term, shortcuts)


#   τ.p ≈ p
def _tau(term: Term, rules: Rules) -> Terms:
    return _after_tau([term])


LAWS = {
    law.name: law
    for law in [
        Law("sum-comm", "p + q = q + p", _built_in),
        Law("sum-assoc", "p + (q + r) = (p + q) + r", _built_in),
        Law("sum-nil", "p + 0 = p", _sum_nil),
        Law("sum-idem", "p + p = p", _sum_idem),
        Law("par-nil", "p | 0 = p", _par_nil),
        Law("par-assoc", "p | (q | r) = (p | q) | r", _par_assoc),
        Law("par-comm", "p | q = q | p", _par_comm, ends=False),
        Law("tau1", "a.tau.p = a.p", _tau1, Strength.CONGRUENCE),
        Law("tau2", "p + tau.p = tau.p", _tau2, Strength.CONGRUENCE),
        Law("tau3", "a.(p + tau.q) + a.q = a.(p + tau.q)", _tau3, Strength.CONGRUENCE),
        Law("tau", "tau.p ~~ p, but not as a summand", _tau, Strength.WEAK),
        Law(
            "res",
            "`\\ L` moves into a prefix, a sum or a `|`, or goes",
            _restriction,
            any_values=False,
        ),
        Law(
            "rel",
            "`[f]` moves into a prefix, a sum or a `|`, or goes",
            _relabelling,
            any_values=False,
        ),
        Law("expand", "p | q = the sum of its moves", _expansion, ends=False, any_values=False),
        Law("unfold", "a name or `rec` = its body", _unfolding, ends=False, any_values=False),
    ]
}
