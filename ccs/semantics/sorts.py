"""The sort of a term: the ports through which it may ever communicate."""

from collections.abc import Iterator, Mapping

from ccs.graphs import reachable
from ccs.semantics.linking import without_link
from ccs.semantics.names.definitions import Definitions
from ccs.semantics.substitution import unrolled
from ccs.syntax.actions import Action, Renaming
from ccs.syntax.terms import (
    Constant,
    Input,
    Link,
    Prefix,
    Rec,
    Relabel,
    Restrict,
    Substitute,
    Term,
    subterms,
)

# What the outside sees of the channels that are hidden or renamed around a place in a term.
_View = frozenset[tuple[str, frozenset[Action]]]


def sort(term: Term, definitions: Definitions) -> frozenset[Action]:
    """The visible actions that the text of a term allows, without their indices and values."""

    def inside(place: tuple[Term, _View]) -> Iterator[tuple[Term, _View]]:
        term, view = place
        match term:
            case Constant(name):
                yield definitions.body(name), view
            case Rec():
                yield unrolled(term), view
            case Link():
                yield without_link(term), view
            case Restrict(body, channels):
                hidden = {c.name: frozenset[Action]() for c in channels if not c.index}
                yield body, frozenset((dict(view) | hidden).items())
            case Relabel(body, renaming) | Substitute(body, renaming):
                yield body, _through(renaming, dict(view))
            case _:
                yield from ((part, view) for part in subterms(term))

    start: tuple[Term, _View] = term, frozenset()
    return frozenset(
        port
        for part, view in reachable([start], inside)
        if isinstance(part, Prefix | Input)
        for port in _seen(part.action.name, part.action.output, dict(view))
    )


def _seen(name: str, output: bool, view: Mapping[str, frozenset[Action]]) -> set[Action]:
    ports = view.get(name, [Action(name)])
    return {port.complement() if output else port for port in ports if not port.silent}


def _through(renaming: Renaming, view: Mapping[str, frozenset[Action]]) -> _View:
    inner: dict[str, frozenset[Action]] = {}
    for new, old in reversed(renaming):
        ports = _seen(new.name, new.output ^ old.output, view)
        if old.index:  # the other indices go on as before
            ports |= inner.get(old.name, _seen(old.name, False, view))
        inner[old.name] = frozenset(ports)
    return frozenset({**view, **inner}.items())
