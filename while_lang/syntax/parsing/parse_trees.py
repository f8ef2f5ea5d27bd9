"""Tokens to lark's parse trees, and a few questions about those."""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import lark

from prover.base.errors import InputError
from prover.base.grammar import load_grammar
from prover.base.limits import MAX_NESTING
from prover.base.source import Span
from while_lang.syntax.parsing.tokens import Token, tokens
from while_lang.syntax.terms import QUANTIFIERS, Function, Sort

Tree = lark.Tree[Any]

_STARTS = ["block", "formula", "measure", "definition", "lemma", "run", "inputs"]
_CONDITIONS = {
    *("term", "implication", "disjunction", "conjunction", "not", "member", "comparison", "truth")
}
_DEEPEST_STACK = 12 * MAX_NESTING  # no level of nesting takes more room than this in the parser


@cache
def _grammar() -> tuple[lark.Lark, dict[str, str]]:
    """The parser, and its name for each kind of token."""
    file = Path(__file__).with_name("grammar.lark")
    parser = load_grammar(file, start=_STARTS, lexer="basic", keep_all_tokens=True)
    return parser, {terminal.pattern.value: terminal.name for terminal in parser.terminals}


def parse(span: Span, start: str, functions: Mapping[str, Function]) -> Tree:
    """The parse tree of a span. The text of each leaf is its token's kind."""
    grammar, terminals = _grammar()
    state = grammar.parse_interactive("", start=start).parser_state
    read: list[Token] = []
    try:
        for token in tokens(span):
            read.append(token)
            terminal = terminals.get(token.kind, token.kind)
            state.feed_token(lark.Token(terminal, token.kind, token.start, end_pos=token.end))
            if token.kind == "else" and "A_NUMBER" in state.parse_conf.states[state.position]:
                numeric = not is_condition(state.value_stack[-2], span, functions)
                state.feed_token(lark.Token("A_NUMBER" if numeric else "A_CONDITION", ""))
            if len(state.state_stack) > _DEEPEST_STACK:
                raise too_deep(Span(span.source, token.start, token.end))
        read.append(Token("", span.end, span.end, 0, False))
        tree: Tree = state.feed_token(lark.Token("$END", ""), is_end=True)
    except lark.UnexpectedToken:
        from while_lang.syntax.parsing.mistakes import syntax_error

        raise syntax_error(span, read, start) from None
    return tree


def too_deep(at: Span) -> InputError:
    mend = "Flatten it, or name some of its parts with `function` or `predicate`."
    return InputError(f"this is nested more than {MAX_NESTING} levels deep", at, mend)


def branches(tree: Tree) -> list[Tree]:
    """The children that are trees, without keywords and punctuation."""
    return [child for child in tree.children if isinstance(child, lark.Tree)]


def leaves(tree: Tree) -> list[lark.Token]:
    return [child for child in tree.children if isinstance(child, lark.Token)]


def span_of(tree: Tree | lark.Token, whole: Span) -> Span:
    first, last = _edge(tree, 1), _edge(tree, -1)
    if first is None or last is None:
        return whole
    return Span(whole.source, first.start_pos or 0, last.end_pos or 0)


def _edge(tree: Tree | lark.Token | None, direction: int) -> lark.Token | None:
    if not isinstance(tree, lark.Tree):
        return tree
    for child in tree.children if direction > 0 else reversed(tree.children):
        if (found := _edge(child, direction)) is not None:
            return found
    return None


def descendants(tree: Tree) -> Iterator[Tree]:
    pending = [tree]
    while pending:
        yield (found := pending.pop())
        pending += branches(found)


def ungrouped(tree: Tree) -> Tree:
    """The tree without brackets around it."""
    while tree.data == "group" and len(inner := branches(tree.children[1])) == 1:
        tree = inner[0]
    return tree


def is_condition(tree: Tree, whole: Span, functions: Mapping[str, Function]) -> bool:
    """Whether a term has the look of something that is true or false."""
    tree = ungrouped(tree)
    if tree.data == "binder":
        return tree.children[0] in QUANTIFIERS
    if tree.data == "conditional":
        return is_condition(branches(tree)[1], whole, functions)
    if tree.data == "call":
        name, arguments = span_of(tree.children[0], whole).text, tree.children[2]
        if name in functions:
            return functions[name].sort is Sort.BOOL
        is_old = name.lower() == "old" and arguments is not None
        return is_old and is_condition(arguments.children[0], whole, functions)
    return tree.data in _CONDITIONS
