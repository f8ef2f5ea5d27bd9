"""Replacing the names in a formula by what they stand for.

A definition with `min=` or `max=` becomes a fixed point, and definitions that use one another
become one system. What comes out is closed and monotone.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ccs.deep import Deep, each, run
from ccs.logic.formulas.fixed_points import (
    FreeVariables,
    Solution,
    System,
    subformulas,
    variable,
    with_subformulas,
)
from ccs.logic.formulas.wellformed import check_monotone, recursion_groups, undefined
from ccs.semantics.names.definitions import Definitions, FormulaDefinition
from ccs.syntax.actions import Action
from ccs.syntax.formulas import (
    FF,
    TT,
    ActionSet,
    Box,
    Diamond,
    FixedPoint,
    Formula,
    Named,
    Truth,
    only,
)
from ccs.syntax.nodes import descendants
from ccs.syntax.words import fresh_name, locate
from prover.base.errors import InputError
from prover.base.source import Span
from prover.base.words import counted

Argument = Formula | ActionSet

_PEERS_TRUTHS = {variable("T"): TT, variable("F"): FF}  # as CAAL and the Workbench spell them


class Expansion(NamedTuple):
    formula: Formula
    calls: Mapping[Formula, Named]  # the use of a name that each part came from

    def show(self, part: Formula, limit: int = 200) -> str:
        """A part of the formula, with the user's names put back."""
        room = limit  # each operator takes a character or more, so the rest cannot be seen

        def named(part: Formula) -> Formula:
            nonlocal room
            room -= 1
            if room < 0:
                return variable("...")
            written = self.calls[part].map(_bare) if part in self.calls else part
            return written.map(lambda child: named(child) if isinstance(child, Formula) else child)

        text = str(named(part))
        return text if len(text) <= limit else f"{text[: limit - 4].rstrip()} ..."


def expand(formula: Formula, definitions: Definitions, span: Span) -> Expansion:
    expander = _Expander(formula, definitions)
    return Expansion(run(expander.expand(formula, _Scope(span, {}, {}))), expander.calls)


class _Draft(NamedTuple):
    """A system that is being written: a variable for each call that its equations make."""

    group: frozenset[str]
    variables: dict[Named, str]
    waiting: list[Named]


class _Scope(NamedTuple):
    span: Span
    values: Mapping[str, Argument]  # of parameters and bound variables
    done: dict[Formula, Formula]
    draft: _Draft | None = None
    arguments: tuple[Argument, ...] = ()  # of the definition whose body this is


class _Expander:
    def __init__(self, formula: Formula, definitions: Definitions) -> None:
        self.calls: dict[Formula, Named] = {}
        self._definitions = definitions
        self._free = FreeVariables()
        self._groups = recursion_groups(formula, definitions.formulas, self._free)
        self._meanings: dict[Named, Formula] = {}
        bodies = [formula, *(definitions.formulas[name].body for name in self._groups)]
        parts = (part for body in bodies for part in descendants(body))
        self._taken = {part.variable for part in parts if isinstance(part, FixedPoint)}

    def expand(self, formula: Formula, scope: _Scope) -> Deep[Formula]:
        if formula not in scope.done:
            scope.done[formula] = yield self._expanded(formula, scope)
        return scope.done[formula]

    def _expanded(self, formula: Formula, scope: _Scope) -> Deep[Formula]:
        match formula:
            case Named():
                return (yield from self._name(formula, scope))
            case FixedPoint():
                return (yield from self._fixed_point(formula, scope))
            case Diamond(actions, body, weak) | Box(actions, body, weak):
                body = yield self.expand(body, scope)
                return type(formula)(self._actions(actions, scope), body, weak)
        parts = yield each([self.expand(part, scope) for part in subformulas(formula)])
        return with_subformulas(formula, parts)

    def _fixed_point(self, formula: FixedPoint, scope: _Scope) -> Deep[Formula]:
        name = written = formula.variable
        others = [v for n, v in scope.values.items() if n != written and isinstance(v, Formula)]
        if any(name in self._free.of(value) for value in others):
            name = self._new_variable(name)  # or it would capture a variable of an argument
        inside = scope._replace(values={**scope.values, written: variable(name)}, done={})
        body = yield self.expand(formula.body, inside)
        check_monotone({name: written}, body, self._free, scope.span)
        return FixedPoint(formula.kind, name, body)

    def _actions(self, actions: ActionSet, scope: _Scope) -> ActionSet:
        """K with sets and action parameters written out."""
        given = [action for action in actions.actions if action.name in scope.values]
        listed = only(*(action for action in actions.actions if action not in given))
        union = self._definitions.action_set(listed, scope.span)
        for action in given:
            union = _union(union, self._parameter(action, scope))
        return ActionSet(union.actions, union.negated != actions.negated)

    def _parameter(self, action: Action, scope: _Scope) -> ActionSet:
        value = scope.values[action.name]
        if not isinstance(value, ActionSet):
            message = f"`{action.name}` stands for a formula here, where an action is needed"
            raise InputError(message, locate(action.name, scope.span), "Pass an action for it.")
        extra = self._definitions.action_set(only(action._replace(name="a")), scope.span).actions[0]
        return ActionSet(tuple(_decorated(one, extra) for one in value.actions), value.negated)

    def _name(self, use: Named, scope: _Scope) -> Deep[Formula]:
        value = scope.values.get(use.name)
        if isinstance(value, Formula) and not use.arguments:
            return value
        definition = self._definitions.formulas.get(use.name)
        if value is None and definition is None and use in _PEERS_TRUTHS:
            return self._truth(use)
        if value is not None or definition is None:
            raise undefined(use, scope.values, self._definitions, scope.span)
        if len(use.arguments) != len(definition.parameters):
            raise _wrong_count(use, definition, scope.span)
        arguments = yield each([self._argument(one, scope) for one in use.arguments])
        call = Named(use.name, arguments)
        if scope.draft and use.name in scope.draft.group:
            return (yield from self._recursive_call(call, scope, scope.draft))
        if call not in self._meanings:
            recursive = definition.kind and self._groups[use.name]
            meaning = yield (self._system(call) if recursive else self._body(call, None))
            self._meanings[call] = meaning
            if not isinstance(meaning, Named | Truth) and meaning not in arguments:
                self.calls[meaning] = call
        return self._meanings[call]

    def _truth(self, letter: Named) -> Formula:
        if _PEERS_TRUTHS[letter] is FF:  # it may be a parameter that was never declared
            self._definitions.note("`F` is not defined here, so it is read as `ff`.")
        return _PEERS_TRUTHS[letter]

    def _argument(self, argument: Argument, scope: _Scope) -> Deep[Argument]:
        if isinstance(argument, Named) and not argument.arguments:
            if argument.name in scope.values:
                return scope.values[argument.name]
            if argument.name not in self._definitions.formulas and argument not in _PEERS_TRUTHS:
                argument = only(Action(argument.name))
        if isinstance(argument, ActionSet):
            return self._actions(argument, scope)
        return (yield from self.expand(argument, scope))

    def _body(self, call: Named, draft: _Draft | None) -> Deep[Formula]:
        definition = self._definitions.formulas[call.name]
        values = dict(zip(definition.parameters, call.arguments, strict=True))
        return self.expand(
            definition.body, _Scope(definition.span, values, {}, draft, call.arguments)
        )

    def _recursive_call(self, call: Named, scope: _Scope, draft: _Draft) -> Deep[Formula]:
        for argument in call.arguments:
            if not isinstance(argument, Formula) or argument in scope.arguments:
                continue
            if scope.arguments or self._free.of(argument):
                message = f"this recursive use of `{call.name}` changes its argument"
                mend = "Pass the parameters on as they are, or the formula would grow for ever."
                raise InputError(message, locate(call.name, scope.span), mend)
        if not self._definitions.formulas[call.name].kind:
            return (yield from self._body(call, draft))
        return self._variable_of(call, draft)

    def _variable_of(self, call: Named, draft: _Draft) -> Named:
        if call not in draft.variables:
            draft.variables[call] = self._new_variable(call.name)
            draft.waiting.append(call)
            self.calls[variable(draft.variables[call])] = call
        return variable(draft.variables[call])

    def _system(self, first: Named) -> Deep[Formula]:
        draft = _Draft(self._groups[first.name], {}, [])
        wanted = self._variable_of(first, draft).name
        bodies = []
        for call in draft.waiting:  # it grows as the bodies make more calls
            bodies.append((yield self._body(call, draft)))
        written = {name: call.name for call, name in draft.variables.items()}
        for call, body in zip(draft.waiting, bodies, strict=True):
            check_monotone(written, body, self._free, self._definitions.formulas[call.name].span)
        kind = self._definitions.formulas[first.name].kind
        if len(bodies) == 1:
            return FixedPoint(kind, wanted, bodies[0])
        system = System(kind, tuple(written), tuple(bodies))
        self.calls |= {Solution(system, name): call for call, name in draft.variables.items()}
        return Solution(system, wanted)

    def _new_variable(self, wish: str) -> str:
        name = fresh_name(wish, self._taken)
        self._taken.add(name)
        return name


def _bare(argument: Argument) -> Argument:
    """One action as it is passed: `a`, not `{a}`."""
    if isinstance(argument, ActionSet) and len(argument.actions) == 1 and not argument.negated:
        return variable(str(argument.actions[0]))
    return argument


def _union(first: ActionSet, second: ActionSet) -> ActionSet:
    negated = first.negated or second.negated
    named = dict.fromkeys(first.actions + second.actions)
    return ActionSet(tuple(a for a in named if (a in first or a in second) != negated), negated)


def _decorated(action: Action, extra: Action) -> Action:
    """The action of a parameter `a`, as it is meant by `'a`, `a[1]` or `a(0)`."""
    if action.silent:
        return action
    index, values = action.index + extra.index, action.values + extra.values
    return Action(action.name, action.output != extra.output, index, values)


def _wrong_count(use: Named, definition: FormulaDefinition, span: Span) -> InputError:
    wanted = counted(len(definition.parameters), "argument")
    message = f"`{use.name}` takes {wanted}, not {len(use.arguments)}"
    head = Named(use.name, tuple(map(variable, definition.parameters)))
    return InputError(message, locate(use.name, span), f"It is defined as `{head}`.")
