"""Builds terms and formulas, one method for each rule of grammar.lark."""

import re
from itertools import pairwise
from typing import Any, NamedTuple

from ccs.syntax import formulas, terms
from ccs.syntax.actions import Action, Renaming
from ccs.syntax.expressions import (
    BRACKETS,
    Binder,
    Enumeration,
    Expression,
    Interval,
    Operation,
    Range,
    RangeName,
    Variable,
)
from ccs.syntax.formulas import ActionSet, Formula
from ccs.syntax.terms import NIL, Term, is_capitalised
from ccs.syntax.words import without_bar
from prover.base.errors import InputError
from prover.base.limits import MAX_NUMBER_DIGITS
from prover.base.source import Span


class Leaf(NamedTuple):
    """A token as lark takes it. For a hole, the value is the answer's tree."""

    type: str
    value: Any
    span: Span


class Written(NamedTuple):
    """An action or a name, and where it stands."""

    action: Action
    span: Span


def _action(written: Written) -> Action:
    name = written.action.name
    if is_capitalised(name):
        mend = f"Actions start in lower case: `{name[0].lower()}{name[1:]}`."
        mend += " A process cannot be followed by anything."
        message = f"only an action can stand before a dot, and `{name}` names a process"
        raise InputError(message, written.span, mend)
    return written.action


def _fixed(written: Written) -> Action:
    """An action in a place where nothing is received."""
    if any(isinstance(place, Binder) for place in written.action.values):
        mend = "Give a value here, as in `in(1)`. Only a prefix such as `in(x: 0..1).P` receives."
        raise InputError("no variable can be received here", written.span, mend)
    return written.action


class Builder:
    """Its methods get the parts of a rule, without the tokens whose names start with `_`."""

    # ---- Processes ----

    def nil(self) -> Term:
        return NIL

    def bare(self, written: Written) -> Term:
        name, output, index, values = written.action
        if is_capitalised(name) and index:
            mend = f"Arguments go in round brackets, `{name}(1)`; a relabelling is `[new/old]`."
            raise InputError("only a channel can have an index", written.span, mend)
        given = [value for value in values if not isinstance(value, Binder)]
        if is_capitalised(name):
            _fixed(written)
        elif output or index or written.action.silent or len(given) < len(values):
            return terms.Prefix(written.action, NIL)
        return terms.Constant(name, tuple(given))

    def prefix(self, written: Written, body: Term) -> Term:
        return terms.Prefix(_action(written), body)

    def choice(self, *parts: Term) -> Term:
        return terms.Sum(parts)

    def parallel(self, *parts: Term) -> Term:
        return terms.Par(parts)

    link = staticmethod(terms.Link)

    def restrict(self, body: Term, channels: tuple[Action, ...]) -> Term:
        return terms.Restrict(body, channels)

    def new(self, channels: tuple[Action, ...], body: Term) -> Term:
        return terms.Restrict(body, channels)

    def hidden(self, *channels: Written) -> tuple[Action, ...]:
        for action, span in channels:
            if action.silent:
                mend = "Leave it out: tau is internal, and no one can block it."
                raise InputError("tau cannot be restricted", span, mend)
        return tuple(map(_fixed, channels))

    def new_names(self, *channels: Written) -> tuple[Action, ...]:
        """In `(νa₁a₂)`, only the subscripts show where one name ends."""
        if len(channels) == 1 and re.search(r"[₀-₉][^\W\d₀-₉]", channels[0].span.original):
            return tuple(map(Action, re.findall(r"\D+\d*", channels[0].action.name)))
        return self.hidden(*channels)

    def relabel(self, body: Term, pairs: tuple[tuple[Written, Written], ...]) -> Term:
        return terms.Relabel(body, _renaming(pairs))

    def substitute(self, body: Term, pairs: tuple[tuple[Written, Written], ...]) -> Term:
        for new, old in pairs:
            if new.action.silent or old.action.index:
                message = "a substitution replaces a plain channel name by a channel"
                at = new.span if new.action.silent else old.span
                raise InputError(message, at, "Use a relabelling, `P[new/old]`.")
        return terms.Substitute(body, _renaming(pairs))

    def renaming(self, *pairs: tuple[Written, Written]) -> tuple[tuple[Written, Written], ...]:
        return pairs

    def pair(self, new: Written, old: Written) -> tuple[Written, Written]:
        if old.action.silent:
            mend = "Write `[new/old]`. To hide `a`, write `[tau/a]`."
            raise InputError("tau cannot be renamed", old.span, mend)
        for action, span in (new, old):
            if action.values or is_capitalised(action.name):
                mend = "Write lower-case names, with no values: `[new/old]`."
                raise InputError("only channels can be renamed", span, mend)
        return new, old

    def conditional(self, condition: Expression, then: Term, otherwise: Term = NIL) -> Term:
        return terms.If(condition, then, otherwise)

    def rec(self, variable: Leaf, body: Term) -> Term:
        return terms.Rec(variable.value, body)

    def indexed(self, operator: Leaf, variable: Leaf, values: Range, body: Term) -> Term:
        return terms.Indexed(operator.value, variable.value, values, body)

    def hole(self, answer: Leaf) -> Any:
        return answer.value

    # ---- Actions ----

    def action(self, *parts: Any) -> Written:
        primes = next(at for at, part in enumerate(parts) if part.type != "CO")
        word, *rest = parts[primes:]
        values = rest.pop() if rest and isinstance(rest[-1], tuple) else ()
        span = parts[0].span.until(word.span.end)
        name, barred = (
            (word.value, False) if is_capitalised(word.value) else without_bar(word.value)
        )
        name = "tau" if name == "τ" else name
        action = Action(name, (primes + barred) % 2 == 1, tuple(rest), values)
        if action.silent and action != Action(name):
            message = "tau has no complement, index or value"
            raise InputError(message, span, "Write plain `tau`.")
        if primes and is_capitalised(name):
            mend = f"Actions start in lower case: `'{name[0].lower()}{name[1:]}`."
            raise InputError(f"`{name}` names a process, which has no complement", span, mend)
        if action.output and any(isinstance(place, Binder) for place in values):
            mend = f"Send a value, `'{name}(1)`, or receive one, `{name}(x: 0..1)`."
            raise InputError("an output cannot receive a variable", span, mend)
        return Written(action, span)

    def arguments(self, *places: Expression | Binder) -> tuple[Expression | Binder, ...]:
        return places

    def binder(self, variable: Leaf, values: Range) -> Binder:
        return Binder(variable.value, values)

    def set(self, *listed: Written) -> tuple[Action, ...]:
        return tuple(map(_fixed, listed))

    # ---- Values ----

    interval = staticmethod(Interval)

    def enumeration(self, *members: Expression) -> Range:
        return Enumeration(members)

    def range_name(self, name: Leaf) -> Range:
        return RangeName(name.value)

    def infix(self, left: Expression, operator: Leaf, right: Expression) -> Expression:
        return Operation(operator.value, (left, right))

    def unary(self, operator: Leaf, operand: Expression) -> Expression:
        return Operation(operator.value, (operand,))

    def comparison(self, *parts: Any) -> Expression:
        """`0 <= i < n` is `0 <= i and i < n`."""
        pairs = zip(parts[1::2], pairwise(parts[::2]), strict=True)
        whole, *more = [Operation(operator.value, sides) for operator, sides in pairs]
        for link in more:
            whole = Operation("and", (whole, link))
        return whole

    def number(self, digits: Leaf) -> int:
        if len(digits.value) > MAX_NUMBER_DIGITS:
            message = f"a number may have at most {MAX_NUMBER_DIGITS:,} digits"
            raise InputError(message, digits.span, "Use a smaller one.")
        return int(digits.value)

    def variable(self, name: Leaf) -> Expression:
        return Variable(name.value)

    def function(self, name: Leaf, *operands: Expression) -> Expression:
        return Operation(name.value, operands)

    def bracketed(self, inner: Expression) -> Expression:
        return Operation(BRACKETS, (inner,)) if isinstance(inner, Variable) else inner

    # ---- Formulas ----

    implies = staticmethod(formulas.Implies)
    negation = staticmethod(formulas.Not)

    def truth(self, word: Leaf) -> Formula:
        return formulas.Truth(word.value == "tt")

    def disjunction(self, *parts: Formula) -> Formula:
        return formulas.Or(parts)

    def conjunction(self, *parts: Formula) -> Formula:
        return formulas.And(parts)

    def diamond(self, actions: ActionSet, body: Formula) -> Formula:
        return formulas.Diamond(actions, body, False)

    def box(self, actions: ActionSet, body: Formula) -> Formula:
        return formulas.Box(actions, body, False)

    def weak_diamond(self, actions: ActionSet, body: Formula) -> Formula:
        return formulas.Diamond(actions, body, True)

    def weak_box(self, actions: ActionSet, body: Formula) -> Formula:
        return formulas.Box(actions, body, True)

    def lozenge(self, *parts: Any) -> Formula:
        return self.diamond(parts[0] if parts[1:] else formulas.ANY, parts[-1])

    def square(self, *parts: Any) -> Formula:
        return self.box(parts[0] if parts[1:] else formulas.ANY, parts[-1])

    def fixed_point(self, kind: Leaf, variable: Leaf, body: Formula) -> Formula:
        return formulas.FixedPoint(kind.value, variable.value, body)

    def temporal(self, operator: Leaf, body: Formula) -> Formula:
        return formulas.Temporal(operator.value, body)

    def until(self, quantifier: Leaf, before: Formula, goal: Formula) -> Formula:
        return formulas.Until(quantifier.value, before, goal)

    def named(self, name: Leaf, *arguments: Formula | ActionSet) -> Formula:
        return formulas.Named(name.value, arguments)

    def these(self, actions: tuple[Action, ...]) -> ActionSet:
        return ActionSet(actions, False)

    def others(self, actions: tuple[Action, ...] = ()) -> ActionSet:
        return ActionSet(actions, True)

    def this(self, *parts: Leaf) -> ActionSet:
        return formulas.only(self.action(*parts).action)


def _renaming(pairs: tuple[tuple[Written, Written], ...]) -> Renaming:
    return tuple((new.action, old.action) for new, old in pairs)
