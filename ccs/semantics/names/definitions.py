"""A session's definitions, and the checks that a process must pass before it runs."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from ccs.semantics.names.guardedness import (
    find_cycle,
    require_guarded_recs,
    unguarded,
    unguarded_error,
)
from ccs.semantics.names.resolution import Resolved, Resolver, Scope, words_in
from ccs.semantics.names.unfolding import Unfolding
from ccs.syntax.actions import Action
from ccs.syntax.expressions import Range
from ccs.syntax.formulas import ActionSet, Formula
from ccs.syntax.terms import Term, constants_in
from ccs.syntax.words import locate
from prover.base.source import Span


class ProcessDefinition(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    body: Term  # as parsed
    span: Span


class FormulaDefinition(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    kind: str  # "min", "max", or "" for a plain abbreviation
    body: Formula
    span: Span


class SetDefinition(NamedTuple):
    name: str
    members: tuple[Action, ...]
    span: Span


class RangeDefinition(NamedTuple):
    name: str
    values: Range
    span: Span


Definition = ProcessDefinition | FormulaDefinition | SetDefinition | RangeDefinition

_KEYWORDS = {FormulaDefinition: "prop ", SetDefinition: "set ", RangeDefinition: "range "}


def title_of(definition: Definition) -> str:
    """A name with its keyword: a process and a set may have the same name."""
    return _KEYWORDS.get(type(definition), "") + definition.name


class _Derived:
    """What has been worked out from the definitions. It is dropped when one of them changes."""

    def __init__(self, definitions: Definitions) -> None:
        self.unfolding = Unfolding(definitions)
        self.bodies: dict[str, Resolved] = {}
        self.sound: set[str] = set()
        self.guarded_names: set[str] = set()
        self.words: set[str] | None = None


class Definitions:
    def __init__(self) -> None:
        self.processes: dict[str, ProcessDefinition] = {}
        self.formulas: dict[str, FormulaDefinition] = {}
        self.sets: dict[str, SetDefinition] = {}
        self.ranges: dict[str, RangeDefinition] = {}
        self.broken: dict[str, Span] = {}  # processes whose definition could not be read
        self._notes: list[str] = []  # not yet shown
        self._noted: set[str] = set()
        self._typed_words: frozenset[str] = frozenset()  # listed by ranges in commands
        self._derived = _Derived(self)

    def add(self, definitions: Iterable[Definition]) -> None:
        self._derived = _Derived(self)
        for definition in definitions:
            match definition:
                case ProcessDefinition():
                    self.processes[definition.name] = definition
                case FormulaDefinition():
                    self.formulas[definition.name] = definition
                case SetDefinition():
                    self.sets[definition.name] = definition
                case RangeDefinition():
                    self.ranges[definition.name] = definition

    def copy(self) -> Definitions:
        twin = Definitions()
        twin.processes, twin.formulas = dict(self.processes), dict(self.formulas)
        twin.sets, twin.ranges, twin.broken = dict(self.sets), dict(self.ranges), dict(self.broken)
        twin._typed_words = self._typed_words
        return twin

    def everything(self) -> Iterator[Definition]:
        for kind in (self.processes, self.formulas, self.sets, self.ranges):
            yield from kind.values()

    def kind_of(self, name: str) -> str | None:
        """What a name stands for, in a word."""
        kinds: dict[str, Container[str]] = {
            "process": self.processes,
            "formula": self.formulas,
            "set": self.sets,
            "range": self.ranges,
        }
        return next((kind for kind, defined in kinds.items() if name in defined), None)

    def note(self, text: str, topic: str = "") -> None:
        """Remark on the input, unless the same was said before or something on the same topic."""
        if (topic or text) not in self._noted:
            self._noted.add(topic or text)
            self._notes.append(text)

    def new_notes(self) -> list[str]:
        new, self._notes = self._notes, []
        return new

    def words(self) -> set[str]:
        """The words that are values, because a range in some definition lists them."""
        if self._derived.words is None:
            listed = [words_in(one.values) for one in self.ranges.values()]
            listed += [words_in(one.body, one.parameters) for one in self.processes.values()]
            self._derived.words = set().union(*listed)
        return self._derived.words

    def checked(self, parsed: Term, span: Span, variables: Iterable[str] = ()) -> Term:
        """A term that was typed, once every process that it can reach is defined and guarded."""
        term = self.resolve(parsed, span, variables)
        require_guarded_recs(term, span)
        self.check(constants_in(term))
        return term

    def resolve(self, parsed: Term, span: Span, variables: Iterable[str] = ()) -> Term:
        """A term that was typed, with its own names resolved and nothing more checked."""
        self._typed_words |= words_in(parsed)
        return self.resolver(span).process(parsed, Scope(processes=frozenset(variables))).body

    def resolver(self, span: Span) -> Resolver:
        """What resolves the names in a command. A definition never depends on earlier commands."""
        return Resolver(self, span, self._typed_words)

    def check(self, names: Iterable[str]) -> None:
        """Raise the first error in these processes, or in any that they use."""
        reached = list(self.reachable(names, self._derived.sound))
        for name in reached:
            self.check_alone(name)
        self._derived.sound.update(reached)

    def check_alone(self, name: str) -> None:
        """Raise the first error that keeps one process from making its first move."""
        if self._resolved(name).has_rec:
            require_guarded_recs(self.body(name), self.processes[name].span)
        cleared = self._derived.guarded_names
        if name in cleared or not self._first_names(name):
            return
        if cycle := find_cycle(name, self._first_names, cleared, len(self.processes)):
            first = cycle.index(min(cycle, key=lambda one: self.processes[one].span.start))
            cycle = cycle[first:] + cycle[:first]  # the same error, wherever the cycle is entered
            raise unguarded_error(cycle, self.use_of(cycle[1 % len(cycle)], cycle[0]))

    def reachable(self, names: Iterable[str], known: set[str] | None = None) -> Iterator[str]:
        """These processes and all that they use, nearest first, short of the `known` ones."""
        waiting, seen = list(names), set()
        for name in waiting:
            if name not in seen and not (known and name in known):
                seen.add(name)
                yield name
                waiting += self.uses(name)

    def body(self, name: str) -> Term:
        """The right side of a definition, with its names resolved and its parameters open."""
        return self._resolved(name).body

    def _resolved(self, name: str) -> Resolved:
        if (resolved := self._derived.bodies.get(name)) is None:
            _, parameters, parsed, span = self.processes[name]
            resolved = Resolver(self, span).process(parsed, Scope(frozenset(parameters)))
            self._derived.bodies[name] = resolved
        return resolved

    def uses(self, name: str) -> list[str]:
        """The processes that one definition names."""
        return self._resolved(name).uses

    def _first_names(self, name: str) -> list[str]:
        return [used.name for used in unguarded(self.body(name))]

    def use_of(self, name: str, user: str) -> Span:
        """Where a name stands in the body of another, with no prefix right before it."""
        definition = self.processes[user].span
        return locate(name, definition.part(definition.text.find(user) + len(user)), not_after=".")

    def action_set(self, actions: ActionSet, span: Span) -> ActionSet:
        """The K of a modality, with its sets written out and its values computed."""
        resolver = self.resolver(span)
        listed = [resolver.action(action) for action in resolver.actions(actions.actions)]
        return ActionSet(tuple(dict.fromkeys(listed)), actions.negated)

    def unfold(self, term: Term) -> Term:
        """One step from a name, `rec`, substitution or input to a term with the same moves."""
        return self._derived.unfolding.unfold(term)

    def identity(self, term: Term) -> Term:
        """What makes a term the state that it is. A name and its body are one state."""
        return self._derived.unfolding.identity(term)
