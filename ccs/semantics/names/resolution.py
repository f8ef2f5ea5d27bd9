"""What each name in a parsed term stands for.

Definitions may come in any order, so this waits until a term is used.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from ccs.semantics.values.arithmetic import FUNCTIONS, members
from ccs.semantics.values.instantiation import instantiate, put
from ccs.syntax.actions import Action
from ccs.syntax.expressions import (
    BRACKETS,
    FALSE,
    TRUE,
    Binder,
    Enumeration,
    Expression,
    Operation,
    Range,
    RangeName,
    Variable,
)
from ccs.syntax.nodes import Node, descendants, map_nodes
from ccs.syntax.terms import (
    NIL,
    Constant,
    If,
    Indexed,
    Input,
    Prefix,
    ProcessVariable,
    Rec,
    Restrict,
    Term,
    is_capitalised,
)
from ccs.syntax.words import is_one_edit_from, line_defining, locate
from prover.base.errors import InputError, did_you_mean
from prover.base.source import Span
from prover.base.words import counted

if TYPE_CHECKING:
    from ccs.semantics.names.definitions import Definitions

DEFAULT_RANGE = "values"  # the name under which `values 0..1` is kept
_MOST_TYPED = 500  # a file with more definitions was written by a program, which makes no typos


class Scope(NamedTuple):
    values: frozenset[str] = frozenset()
    processes: frozenset[str] = frozenset()


class Resolved(NamedTuple):
    body: Term
    uses: list[str]  # the processes that it names
    has_rec: bool


class Resolver:
    """Resolves the names of one statement, and records which processes it uses."""

    def __init__(self, definitions: Definitions, span: Span, words: Container[str] = ()) -> None:
        self._words = words
        self._uses: list[str] = []
        self._has_rec = False
        self._definitions = definitions
        self._span = span
        self._computes = False
        self._carried: set[object] = set()  # the expressions that stand as an action's values

    def process(self, parsed: Term, scope: Scope) -> Resolved:
        """The term with its names resolved, and all computed that needs no parameter."""
        term = self._term(parsed, scope)
        try:
            term = instantiate(term, {}) if self._computes else term
        except InputError as error:
            raise self._placed(error) from None
        return Resolved(term, self._uses, self._has_rec)

    def action(self, parsed: Action) -> Action:
        """An action outside any term, whose values must all be given."""
        self._carried.update(parsed.values)
        action: Action = put(self._field(parsed, Scope()), {})
        return action

    def actions(self, listed: Iterable[Action]) -> Iterator[Action]:
        """The listed actions, with each name of a set replaced by its members."""
        sets = self._definitions.sets
        for action in listed:
            if action.name in sets and action == Action(action.name):
                yield from sets[action.name].members
            elif is_capitalised(action.name):
                mend = f"Define it with `set {action.name} = {{a, b}}`; actions are lower case."
                self._undefined("set", action.name, sets, mend)
            else:
                yield action

    def _term(self, term: Term, scope: Scope) -> Term:
        match term:
            case Prefix(action, body) if not (action.values or action.index):
                if action.name in self._definitions.processes or action.name in scope.processes:
                    self._note_process_as_action(action.name)
                resolved = self._term(body, scope)
                return term if resolved is body else Prefix(action, resolved)
            case Constant(name, arguments):
                return self._named(term, name, arguments, scope)
            case ProcessVariable(name):
                return self._named(term, name, (), scope)
            case Prefix(action, body):
                return self._passing(action, body, scope)
            case Rec(variable, body):
                self._has_rec = True
                inner = scope._replace(processes=scope.processes | {variable})
                return Rec(variable, self._term(body, inner))
            case Restrict(body, channels):
                plain = [Action(c.name, False, c.index) for c in self._channels(channels)]
                return Restrict(self._term(body, scope), self._field(tuple(plain), scope))
            case Indexed(operator, variable, values, body):
                inner = scope._replace(values=scope.values | {variable})
                values = self._field(values, scope)
                return Indexed(operator, variable, values, self._term(body, inner))
        self._computes |= isinstance(term, If)
        return term.map(lambda child: self._field(child, scope))

    def _channels(self, listed: Iterable[Action]) -> Iterator[Action]:
        for channel in self.actions(listed):
            if channel.silent:
                mend = "Take it out of the set: tau is internal, and no one can block it."
                self._fail("tau cannot be restricted", "tau", mend)
            if channel.values:
                mend = f"Write `{channel.name}`, which hides the channel at every value."
                self._fail("a restriction takes channels, without values", channel.name, mend)
            yield channel

    def _named(self, term: Term, name: str, given: tuple[Expression, ...], scope: Scope) -> Term:
        """A bare name is a `rec` variable if bound, else a defined process, else an action."""
        if name in scope.processes:
            if given:
                self._fail(f"the variable `{name}` takes no arguments", name, "Define a process.")
            return ProcessVariable(name)
        if definition := self._definitions.processes.get(name):
            if len(given) != len(definition.parameters):
                self._wrong_arity(name, definition.parameters, len(given))
            self._uses.append(name)
            if isinstance(term, Constant) and not given:
                return term
            return Constant(name, self._field(given, scope))
        if name in ("nil", "Nil", "NIL") and not given:
            return NIL
        if is_capitalised(name) or name in self._definitions.broken:
            self._no_such_process(name)
        self._note_near_miss(name)
        return self._term(Prefix(Action(name, values=given), NIL), scope)

    def _passing(self, action: Action, body: Term, scope: Scope) -> Term:
        values = action.values
        self._carried.update(values)
        if not action.output:
            values = tuple(self._received(action, place, scope) for place in values)
        bound = [place.variable for place in values if isinstance(place, Binder)]
        if len(set(bound)) < len(bound):
            self._fail("this input binds one variable twice", action.name, "Rename one of them.")
        resolved = self._field(action._replace(values=values), scope)
        inner = scope._replace(values=scope.values.union(bound))
        return (Input if bound else Prefix)(resolved, self._term(body, inner))

    def _received(self, action: Action, place: Any, scope: Scope) -> Any:
        """In an input, a bare name is a new variable unless it is a word of some range."""
        if not isinstance(place, Variable):
            return place
        name, channel, shadows = place.name, action.name, place.name in scope.values
        if not shadows and self._is_word(name):
            return place
        exact = f"To accept only the current `{name}`, write `{channel}(({name}))`."
        if DEFAULT_RANGE not in self._definitions.ranges:
            mend = f"Write `{channel}({name}: 0..1)`, or add the line `values 0..1`."
            if shadows:
                mend += f" {exact} To send it, write `'{channel}({name})`."
            self._fail(f"the input `{channel}({name})` needs a range of values", channel, mend)
        if shadows:
            self._definitions.note(f"`{channel}({name})` receives a new `{name}`. {exact}")
        return Binder(name, RangeName(DEFAULT_RANGE))

    def _field(self, field: Any, scope: Scope) -> Any:
        """Resolve any part of a term: a process, an expression, a range, or a tuple of such."""
        if isinstance(field, Term):
            return self._term(field, scope)
        if not isinstance(field, Node):
            return map_nodes(field, lambda node: self._field(node, scope))
        self._computes = True
        match field:
            case Variable(name):
                return self._value(name, scope)
            case RangeName(name):
                return self.named_range(name)
            case Operation(operator, operands) if operator == BRACKETS:
                return self._field(operands[0], scope)
            case Operation(operator, operands) if operator.isidentifier():
                return self._call(operator, self._field(operands, scope), field in self._carried)
        return field.map(lambda child: self._field(child, scope))

    def _value(self, name: str, scope: Scope) -> Expression:
        if name in scope.values:
            return Variable(name)
        if not self._is_word(name):
            mend = f"Make it a parameter, receive it, or list it: `range R = {{{name}, ...}}`."
            self._undefined("value", name, scope.values | self._definitions.words(), mend)
        return name

    def _is_word(self, name: str) -> bool:
        return name in (TRUE, FALSE) or name in self._words or name in self._definitions.words()

    def _call(self, name: str, operands: tuple[Expression, ...], is_carried: bool) -> Expression:
        if len(operands) == 1 and self._is_word(name):  # `easy(job)`, as Gorrieri writes it
            return Operation("=", (operands[0], name))
        if is_carried and len(operands) == 1 and name not in (*FUNCTIONS, "not"):
            self._definitions.note(f"`{name}` is no function, so it only tags the value in it.")
        elif name not in ("not", "and", "or") and FUNCTIONS.get(name) != len(operands):
            message = f"there is no function `{name}` of {counted(len(operands), 'argument')}"
            self._fail(message, name, "There are `abs(x)`, `min(x, y)` and `max(x, y)`.")
        return Operation(name, operands)

    def named_range(self, name: str) -> Range:
        ranges = self._definitions.ranges
        if name not in ranges:
            self._undefined("range", name, ranges, f"Define it, as in `range {name} = 0..1`.")
        return Resolver(self._definitions, ranges[name].span).range(ranges[name].values)

    def range(self, parsed: Range) -> Range:
        """A range outside any term, whose values must all be given."""
        try:
            values: Range = put(self._field(parsed, Scope()), {})
            members(values)
        except InputError as error:
            raise self._placed(error) from None
        return values

    def _note_process_as_action(self, name: str) -> None:
        self._definitions.note(f"Before a dot, `{name}` is an action, not the process `{name}`.")

    def _note_near_miss(self, name: str) -> None:
        if len(self._definitions.processes) > _MOST_TYPED:
            return
        near = (p for p in self._definitions.processes if is_one_edit_from(name, p))
        if process := next(near, None):
            self._definitions.note(
                f"`{name}` on line {locate(name, self._span).line} is read as the action "
                f"`{name}.0`. Did you mean the process `{process}`?",
                topic=name,
            )

    def _no_such_process(self, name: str) -> NoReturn:
        known = self._definitions
        if name in known.broken and not known.kind_of(name):
            message = f"the definition of `{name}` on line {known.broken[name].line} has an error"
            self._fail(message, name, "Mend that first.")
        if kind := known.kind_of(name):
            self._fail(f"`{name}` is a {kind}, not a process", name, "Name a process here.")
        if line := line_defining(name, self._span):
            mend = "Move the definitions above the commands: a file runs from top to bottom."
            self._fail(f"the process `{name}` is not defined until line {line}", name, mend)
        stuck = name.lower() in ("stop", "skip", "end", "null", "o")
        mend = "The process that does nothing is `0`." if stuck else f"Define it: `{name} = ...`."
        self._undefined("process", name, known.processes, mend)

    def _wrong_arity(self, name: str, parameters: tuple[str, ...], given: int) -> NoReturn:
        wanted = counted(len(parameters), "argument") if parameters else "no arguments"
        message = f"`{name}` takes {wanted}, but here it has {given or 'none'}"
        call = f"Write `{name}({', '.join(parameters)})`, with no space before the bracket."
        apart = "If the bracket holds another process, put a space before it."
        self._fail(message, name, call if parameters else apart)

    def _undefined(self, kind: str, name: str, known: Iterable[str], mend: str) -> NoReturn:
        self._fail(f"the {kind} `{name}` is not defined", name, did_you_mean(name, known) or mend)

    def _placed(self, error: InputError) -> InputError:
        return InputError(error.message, error.span or self._span, error.mend)

    def _fail(self, message: str, name: str, mend: str) -> NoReturn:
        raise InputError(message, locate(name, self._span), mend)


def words_in(parsed: Node, parameters: Iterable[str] = ()) -> set[str]:
    """The words that a phrase introduces by listing them in a range, as in `{easy, hard}`."""
    listed: set[str] = set()
    bound = set(parameters)
    for node in descendants(parsed):
        if isinstance(node, Enumeration):
            listed.update(item.name for item in node.members if isinstance(item, Variable))
        elif isinstance(node, Binder | Indexed):
            bound.add(node.variable)
        elif isinstance(node, Prefix) and not node.action.output:
            bound.update(item.name for item in node.action.values if isinstance(item, Variable))
    return listed - bound
