"""Guardedness: no process may reach itself with no action in between."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from ccs.syntax.nodes import descendants
from ccs.syntax.terms import (
    Constant,
    If,
    Indexed,
    Input,
    Prefix,
    ProcessVariable,
    Rec,
    Term,
    subterms,
)
from ccs.syntax.words import locate
from prover.base.errors import InputError, LimitReached
from prover.base.source import Span

Name = TypeVar("Name", bound=Hashable)


class Unguarded(InputError):
    """A process reaches itself with no action in between."""


def unguarded(term: Term, conditional: bool = False) -> list[Constant | ProcessVariable]:
    """The constants and free variables of a term that no prefix guards.

    Whether one under an `if`, `sum` or `par` counts depends on values, so it is left out unless
    `conditional` is set: `C(n) = if n > 0 then a.0 | C(n - 1)` is guarded at every n.
    """
    if isinstance(term, Prefix | Input) or (isinstance(term, If | Indexed) and not conditional):
        return []
    if isinstance(term, Constant | ProcessVariable):
        return [term]
    found = [name for part in subterms(term) for name in unguarded(part, conditional)]
    own = ProcessVariable(term.variable) if isinstance(term, Rec) else None
    return [name for name in found if name is not own]


def require_guarded_recs(term: Term, span: Span) -> None:
    for rec in descendants(term):
        if isinstance(rec, Rec) and ProcessVariable(rec.variable) in unguarded(rec.body, True):
            raise unguarded_error([rec.variable], locate(rec.variable, span))


def find_cycle(
    start: Name, following: Callable[[Name], Iterable[Name]], cleared: set[Name], longest: int
) -> list[Name] | None:
    """A cycle that can be reached from `start`. Names that reach none are added to `cleared`."""
    path: dict[Name, Iterator[Name]] = {start: iter(following(start))}
    while path:
        name = next(path[next(reversed(path))], None)
        if name is None:
            cleared.add(path.popitem()[0])
        elif name in path:
            return [*path][[*path].index(name) :]
        elif len(path) > longest:
            message = f"`{start}` unfolds more than {longest:,} times with no action in between"
            raise LimitReached(message, "It seems to be unguarded: put an action before the call.")
        elif name not in cleared:
            path[name] = iter(following(name))
    return None


def unguarded_error(cycle: Sequence[object], at: Span) -> Unguarded:
    names = [f"`{name}`" for name in cycle[:4]]
    if len(cycle) > len(names):
        names.append(f"{len(cycle) - len(names):,} more")
    who = f"{names[0]} reaches itself"
    if len(names) > 1:
        who = f"{', '.join(names[:-1])} and {names[-1]} reach each other"
    mend = f"Guard the recursion: put an action in front, as in `a.{cycle[1 % len(cycle)]}`."
    return Unguarded(f"unguarded recursion: {who} with no action in between", at, mend)
