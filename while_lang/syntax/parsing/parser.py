"""Text to syntax trees: one method for each kind of phrase that a command can ask for."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from prover.base.errors import InputError
from prover.base.holes import NO_HOLES, Holes
from prover.base.source import Span
from while_lang.syntax.parsing.parse_trees import Tree, branches, descendants, is_condition, leaves
from while_lang.syntax.parsing.program_builder import ProgramBuilder
from while_lang.syntax.programs import Claim, Program, Triple, sequence, variables
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Apply, Function, Sort, Term, Var, is_old, subterms

_TOTAL = re.compile(r"(?i)\s*total\b(?!\s*(?::=|\[|,))")
_FUNCTION_NAME = re.compile(r"\s*([\w']+)")


class Definition(NamedTuple):
    function: Function
    name: Span
    variant: tuple[Term, ...]  # empty if none was given


class LemmaText(NamedTuple):
    name: Span | None
    statement: Term
    induction: Term | None


Input = tuple[Term, Term | list[Term]]  # a variable or element, with a value or a list of them


class Parser:
    """`known` are variables of the context, whose sorts the phrase must keep."""

    def __init__(
        self, functions: Mapping[str, Function], holes: Holes = NO_HOLES, known: Iterable[Var] = ()
    ) -> None:
        self._functions = functions
        self._holes = holes
        self._known = list(known)

    def _read(self, span: Span, start: str) -> tuple[ProgramBuilder, Tree]:
        builder = ProgramBuilder(span, self._functions, self._holes, self._known)
        return builder, builder.parse(start)

    def assertion(self, span: Span) -> Term:
        """An assertion, with or without its braces."""
        builder, tree = self._read(span, "formula")
        return builder.condition(tree)

    def assertions(self, span: Span) -> list[Term]:
        """`{ P } { Q } ...`"""
        items = self._items(span)
        for item in items:
            if not isinstance(item, Claim):
                raise InputError("an assertion is needed here", item.span, "Write it as `{ P }`.")
        return [item.assertion for item in items if isinstance(item, Claim)]

    def expression(self, span: Span) -> Term:
        builder, tree = self._read(span, "formula")
        return builder.number(tree)

    def variant(self, span: Span) -> tuple[Term, ...]:
        builder, tree = self._read(span, "measure")
        return builder.variant(tree)

    def program(self, span: Span) -> Program:
        builder, tree = self._read(span, "block")
        return builder.block(tree)

    def triple(self, span: Span) -> Triple:
        total = span.match(_TOTAL)
        items = self._items(Span(span.source, total.end(), span.end) if total else span)
        pre = _take_pre(items, span)
        if all(isinstance(item, Claim) for item in items):
            raise _no_program(span)
        post = _take_post(items, span)
        return Triple(pre, sequence(*items), post, total is not None, span=span)

    def program_and_post(self, span: Span) -> tuple[Program, Term]:
        items = self._items(span)
        post = _take_post(items, span)
        if not items:
            raise _no_program(span)
        return sequence(*items), post

    def pre_and_program(self, span: Span) -> tuple[Term, Program]:
        items = self._items(span)
        pre = _take_pre(items, span)
        if not items:
            raise _no_program(span)
        return pre, sequence(*items)

    def _items(self, span: Span) -> list[Program]:
        builder, tree = self._read(span, "block")
        return builder.items(tree)

    def definition(self, span: Span, sort: Sort) -> Definition:
        """`name(parameters) = body [variant E]`. A body that looks like a condition is one."""
        named = span.match(_FUNCTION_NAME)
        function = Function(named.group(1) if named else "", (), sort)
        functions = {**self._functions, function.name: function}
        builder = ProgramBuilder(span, functions, self._holes, ())
        builder.is_definition = True
        tree = builder.parse("definition")
        header, body, *variant = branches(tree)
        function.sort = Sort.BOOL if is_condition(body, span, functions) else sort
        for hole in (part for part in descendants(body) if part.data == "hole"):
            # Only the answer may show which parameters are arrays, and parsing it notes them.
            builder.fill(hole, "expression", "formula", lambda answer: answer)
        function.parameters = _parameters(builder, header)
        function.body = builder.term(body, function.sort)
        function.is_recursive = any(
            isinstance(part, Apply) and part.function is function
            for part in subterms(function.body)
        )
        measure = builder.variant(variant[0]) if variant else ()
        for stranger in free_variables(function.body, *measure):
            if stranger not in function.parameters:
                message = f"`{stranger.name}` is not a parameter of `{function.name}`"
                mend = "A function sees only its parameters: add one, and pass the value to it."
                raise InputError(message, stranger.span or function.body.span, mend)
        return Definition(function, builder.span(tree.children[0]), measure)

    def lemma(self, span: Span) -> LemmaText:
        """`[name:] P [by induction on n]`"""
        builder, tree = self._read(span, "lemma")
        heading, _, statement, _, first, second, measure = tree.children
        if heading is not None and heading.data not in ("name", "call"):
            mend = "Write `lemma NAME: ASSERTION`."
            raise InputError("a lemma's name is one word", builder.span(heading), mend)
        if measure is not None:
            words = builder.span(first).until(builder.span(second).end)
            if words.text.lower().split() != ["induction", "on"]:
                raise InputError("this is no way of proof", words, "Write `by induction on n`.")
        claim = builder.condition(statement)
        if any(map(is_old, free_variables(claim))):
            raise InputError("`old` has no meaning in a lemma", claim.span, "Use a plain variable.")
        on = None if measure is None else builder.number(measure)
        if on is not None and not set(free_variables(on)) & set(subterms(claim)):
            mend = "Name one of the lemma's variables."
            raise InputError("the lemma does not mention this", on.span, mend)
        name = builder.span(heading.children[0]) if heading is not None else None
        return LemmaText(name, claim, on)

    def run(self, span: Span, latest: Program | None) -> tuple[Program, list[Input]]:
        """`[C] [with x = 3, a = [1, 2]]`. Without a program, it is the latest one."""
        builder, tree = self._read(span, "run")
        program = builder.block(tree.children[0]) if tree.children[0] else latest
        if program is None:
            raise InputError("the program is missing", span, "Write `run x := x + 1 with x = 3`.")
        builder.sorts.update({variable.name: variable.sort for variable in variables(program)})
        return program, _inputs(builder, tree)

    def inputs(self, span: Span) -> list[Input]:
        """`x = 3, a = [1, 2]`"""
        return _inputs(*self._read(span, "inputs"))


def _inputs(builder: ProgramBuilder, tree: Tree) -> list[Input]:
    inputs: list[Input] = []
    for one in [part for part in branches(tree) if part.data == "input"]:
        target, *value = branches(one)
        if "[" in leaves(one):
            builder.sorts.setdefault(builder.span(target).text, Sort.ARRAY)
            listed = [builder.number(item) for items in value for item in branches(items)]
            inputs.append((builder.term(target, Sort.ARRAY), listed))
        else:
            inputs.append((builder.number(target), builder.number(value[0])))
    return inputs


def _parameters(builder: ProgramBuilder, header: Tree) -> tuple[Var, ...]:
    found: list[Var] = []
    for part in [part for listed in branches(header) for part in branches(listed)]:
        parameter = builder.term(part, None) if part.data == "name" else None
        if not isinstance(parameter, Var) or parameter in found:
            mend = "Give each a name of its own, and tell cases apart by `if B then e else e`."
            raise InputError("parameters are different names", builder.span(part), mend)
        found.append(parameter)
    return tuple(found)


def _take_pre(items: list[Program], span: Span) -> Term:
    if not items or not isinstance(items[0], Claim):
        mend = "Start with one, such as `{ true }`. To only run a program, put `run` before it."
        raise InputError("the precondition is missing", span.first_line(), mend)
    pre = items[0].assertion
    del items[0]
    return pre


def _take_post(items: list[Program], span: Span) -> Term:
    last = items.pop() if items else None
    if not isinstance(last, Claim):
        end = span.stripped()
        mend = "End with what should hold afterwards, in braces: `{ x > 0 }`."
        raise InputError("the postcondition is missing", end.part(len(end.text) - 1), mend)
    return last.assertion


def _no_program(span: Span) -> InputError:
    mend = "A triple is `{ P } C { Q }`, with `skip` to do nothing. `valid P` checks an assertion."
    return InputError("the program is missing", span.first_line(), mend)
