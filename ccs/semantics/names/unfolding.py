"""Unfolding names into their bodies, and so telling which terms are the same state."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING, Any

from ccs.graphs import components
from ccs.semantics.names.guardedness import find_cycle, unguarded, unguarded_error
from ccs.semantics.substitution import channels_in, substituted, unrolled
from ccs.semantics.values.instantiation import choice_of_values, instantiate
from ccs.syntax.terms import (
    STATIC,
    Constant,
    Fault,
    Input,
    Link,
    Par,
    ProcessVariable,
    Rec,
    Relabel,
    Restrict,
    Substitute,
    Term,
    constants_in,
)
from prover.base.errors import InputError

if TYPE_CHECKING:
    from ccs.semantics.names.definitions import Definitions

MAX_UNFOLDINGS = 12_000  # calls with arguments in a row, with no action in between
_MOST_REMEMBERED = 200_000
_MOST_INSTANCES = 20_000
_NAMED_OR_STATIC = {Constant, Substitute, *STATIC}


class Unfolding:
    """It remembers its answers, so it lasts only while the definitions stay as they are."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._guarded_calls: set[Constant] = set()
        self._starts_with_calls = cache(lambda name: bool(unguarded(definitions.body(name), True)))
        self._instances: dict[Constant, Term] = {}
        self._identities: dict[Term, Term] = {}
        self._mentioned: dict[str, frozenset[str]] = {}

    def unfold(self, term: Term) -> Term:
        if type(term) is Constant:
            if term.arguments and self._starts_with_calls(term.name):
                self._require_guarded(term)
            return self._instance(term)
        match term:
            case Rec():
                return unrolled(term)
            case Input():
                return choice_of_values(term)
            case Substitute(Constant() | Rec() as body, renaming):
                return substituted(self.unfold(body), renaming, self._channels)
            case Substitute(body, renaming) if not isinstance(body, ProcessVariable):
                return substituted(body, renaming, self._channels)
            case Fault(message, mend):
                raise InputError(message, mend=mend)
        mend = "Only a proof by laws can have process variables."
        raise InputError(f"`{term}` stands for any process, so its moves are not known", mend=mend)

    def _instance(self, call: Constant) -> Term:
        if not call.arguments:
            return self._definitions.body(call.name)
        instances = self._instances
        if (instance := instances.get(call)) is None:
            if len(instances) > _MOST_INSTANCES:
                instances.clear()
            instance = instances[call] = self._with_arguments(call)
        return instance

    def _with_arguments(self, call: Constant) -> Term:
        definition = self._definitions.processes[call.name]
        known: dict[str, Any] = dict(zip(definition.parameters, call.arguments, strict=True))
        try:
            return instantiate(self._definitions.body(call.name), known)
        except InputError as error:
            raise InputError(f"in `{call}`, {error.message}", definition.span, error.mend) from None

    def _require_guarded(self, call: Constant) -> None:
        def first_calls(caller: Constant) -> list[Constant]:
            return [c for c in unguarded(self._instance(caller)) if isinstance(c, Constant)]

        if call in self._guarded_calls:
            return
        if len(self._guarded_calls) > _MOST_REMEMBERED:
            self._guarded_calls.clear()
        longest = MAX_UNFOLDINGS + len(self._definitions.processes)
        if cycle := find_cycle(call, first_calls, self._guarded_calls, longest):
            at = self._definitions.use_of(cycle[1 % len(cycle)].name, cycle[0].name)
            raise unguarded_error(cycle, at)

    def _channels(self, term: Term) -> frozenset[str]:
        """Every channel name that a term, or a process that it uses, mentions."""
        known, used = self._mentioned, constants_in(term)
        uses = self._definitions.uses

        def not_yet_known(names: Iterable[str]) -> list[str]:
            return [name for name in names if name not in known]

        for group in components(not_yet_known(used), lambda n: not_yet_known(uses(n))):
            own = [channels_in(self._definitions.body(name)) for name in group]
            below = [known.get(other, ()) for name in group for other in uses(name)]
            known.update(dict.fromkeys(group, frozenset[str]().union(*own, *below)))
        return channels_in(term).union(*[known[name] for name in used])

    def identity(self, term: Term) -> Term:
        if type(term) not in _NAMED_OR_STATIC:
            return term
        remembered = self._identities
        if (same := remembered.get(term)) is None:
            match term:
                case Constant() | Substitute():
                    same = self.identity(self.unfold(term))
                case Par(parts):
                    same = Par(tuple([self.identity(part) for part in parts]))
                case Restrict(body, channels):
                    same = Restrict(self.identity(body), channels)
                case Relabel(body, renaming):
                    same = Relabel(self.identity(body), renaming)
                case Link(left, right):
                    same = Link(self.identity(left), self.identity(right))
                case _:
                    return term
            if len(remembered) > _MOST_REMEMBERED:
                remembered.clear()
            remembered[term] = same
        return same
