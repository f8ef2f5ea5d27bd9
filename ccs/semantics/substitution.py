"""Substitution: of channels in `P{new/old}`, and of a process for the variable of a `rec`.

`P{new/old}` rewrites the text of P, so it can create handshakes. The names that a restriction
hides, that a relabelling replaces, or that `⌢` joins are bound: they are left alone, and get a
new name where they would capture one. At a constant or a `rec` the substitution waits until that
is unfolded.
"""

from collections.abc import Callable, Iterable, Mapping
from itertools import count

from ccs.semantics.linking import without_link
from ccs.syntax.actions import IN, OUT, Action, Renaming, composed, renamed
from ccs.syntax.nodes import Node, descendants
from ccs.syntax.terms import (
    Constant,
    Input,
    Link,
    Prefix,
    ProcessVariable,
    Rec,
    Relabel,
    Restrict,
    Substitute,
    Term,
)
from prover.base.errors import InputError

Mentioned = Callable[[Term], frozenset[str]]  # every channel name in a term or its constants


def unrolled(rec: Rec) -> Term:
    """`rec x. P`  is  `P{rec x. P / x}`"""
    return filled(rec.body, {rec.variable: rec})


def filled(term: Term, processes: Mapping[str, Term]) -> Term:
    """The term with processes in place of its free variables."""
    if isinstance(term, ProcessVariable):
        return processes.get(term.name, term)
    if isinstance(term, Rec):
        processes = {name: one for name, one in processes.items() if name != term.variable}
    return term.map(lambda child: filled(child, processes) if isinstance(child, Term) else child)


def substituted(term: Term, renaming: Renaming, mentioned: Mentioned) -> Term:
    """The term with each old channel replaced by its new one. Old channels have no index."""

    def inside(node: Node) -> Node:
        return substituted(node, renaming, mentioned) if isinstance(node, Term) else node

    if not renaming:
        return term
    match term:
        case Prefix(action, body) | Input(action, body):
            return type(term)(renamed(action, renaming), substituted(body, renaming, mentioned))
        case Constant() | Rec():
            used = tuple(pair for pair in renaming if pair[1].name in mentioned(term))
            return Substitute(term, used) if used else term
        case ProcessVariable():
            return Substitute(term, renaming)
        case Substitute(Constant() | Rec() | Substitute() as body, first):
            return substituted(body, composed(first, renaming), mentioned)
        case Substitute(body, first):  # it waits, since an input below could capture its indices
            both = composed(first, renaming)
            return Substitute(body, both) if both else body
        case Restrict(body, channels):
            inner = _under_binder(renaming, channels, term, mentioned)
            hidden = tuple(renamed(channel, inner) for channel in channels)
            return Restrict(substituted(body, inner, mentioned), hidden)
        case Relabel(body, pairs):
            inner = _under_binder(renaming, [old for _, old in pairs], term, mentioned)
            pairs = tuple((renamed(new, renaming), renamed(old, inner)) for new, old in pairs)
            return Relabel(substituted(body, inner, mentioned), pairs)
        case Link() if _names(renaming) & {IN.name, OUT.name}:
            private = Action(_fresh("link", mentioned(term) | _names(renaming)))
            return substituted(without_link(term, private), renaming, mentioned)
    return term.map(inside)


def _under_binder(
    renaming: Renaming, bound: Iterable[Action], term: Term, mentioned: Mentioned
) -> Renaming:
    """The renaming to apply where the `bound` channels are private."""
    names = {channel.name for channel in bound}
    used = [pair for pair in renaming if pair[1].name in mentioned(term)]
    for channel in bound:
        if channel.index and channel.name in _names(used):
            message = f"a substitution cannot rename `{channel.name}` while `{channel}` is private"
            raise InputError(message, mend="Use a relabelling, `P[new/old]`.")
    inner = [(new, old) for new, old in used if old.name not in names]
    for name in sorted(names & {new.name for new, _ in inner}):
        inner.append((Action(_fresh(name, mentioned(term) | _names(inner))), Action(name)))
    return tuple(inner)


def _fresh(name: str, taken: frozenset[str]) -> str:
    return next(name + "'" * primes for primes in count() if name + "'" * primes not in taken)


def _names(renaming: Iterable[tuple[Action, Action]]) -> set[str]:
    return {channel.name for pair in renaming for channel in pair}


def channels_in(term: Term) -> frozenset[str]:
    """The channel names that the text of a term mentions, bound or free."""
    names: set[str] = set()
    for node in descendants(term):
        match node:
            case Prefix(action) | Input(action):
                names.add(action.name)
            case Restrict(_, channels):
                names.update(channel.name for channel in channels)
            case Relabel(_, renaming) | Substitute(_, renaming):
                names |= _names(renaming)
            case Link():
                names |= {IN.name, OUT.name}
    return frozenset(names)
