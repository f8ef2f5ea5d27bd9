"""Reads one phrase from the start of a span, and says where it stops."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ccs.syntax.reading.builder import Builder, Leaf
from ccs.syntax.reading.lexer import END, HOLES, UNKNOWN, Lexer, Token
from ccs.syntax.words import skip_blanks
from prover.base.errors import InputError
from prover.base.holes import NO_HOLES, Holes
from prover.base.limits import MAX_NESTING
from prover.base.source import Span

if TYPE_CHECKING:
    from lark import Lark

_PHRASES = ["process", "formula", "action", "set", "range", "expression"]


class Parsed(NamedTuple):
    phrase: str
    tree: Any
    tokens: list[Token]
    stopped_at: Token  # the first token that is no part of it

    @property
    def span(self) -> Span:
        return self.tokens[0].span.until(self.tokens[-1].span.end)

    def complaint(self, whole: Span) -> InputError:
        """Why the phrase could not go on to the end of `whole`."""
        from ccs.syntax.reading.mistakes import explain

        return explain(self.phrase, self.tokens, self.stopped_at, whole)


class Parser(NamedTuple):
    pisa: bool = False
    holes: Holes = NO_HOLES
    note: Callable[[str], None] = lambda _: None

    def whole(self, phrase: str, span: Span) -> Any:
        """The tree of a phrase that fills the span. `phrase` names a rule of the grammar."""
        parsed = self.first(phrase, span)
        rest = skip_blanks(Span(span.source, parsed.span.end, span.end))
        if rest.text.strip("; \t\n"):
            raise parsed.complaint(span)
        return parsed.tree

    def first(self, phrase: str, span: Span) -> Parsed:
        """The longest phrase at the start of the span."""
        state: Any = _grammar().parse_interactive("", start=phrase).parser_state
        accepted, lexer = _Accepted(state), Lexer(span, self.pisa)
        tokens: list[Token] = []
        depth = 0
        while (token := lexer.next(accepted)).kind not in (END, UNKNOWN):
            depth += (token.value in ("(", "[", "{")) - (token.value in (")", "]", "}"))
            if depth > MAX_NESTING:
                message = f"brackets may be nested at most {MAX_NESTING} deep"
                raise InputError(message, token.span, "Give names to some of the parts.")
            state.feed_token(self._leaf(token))
            tokens.append(token)
        if END not in accepted:
            raise Parsed(phrase, None, tokens, token).complaint(span)
        tree = state.feed_token(Leaf(END, "", token.span), True)
        self._note_surprises(tokens)
        return Parsed(phrase, tree, tokens, token)

    def _leaf(self, token: Token) -> Leaf:
        if phrase := HOLES.get(token.kind):
            inner = self._replace(holes=NO_HOLES)
            answer = self.holes.fill(token.span, phrase, lambda text: inner.whole(phrase, text))
            return Leaf(token.kind, answer, token.span)
        return Leaf(*token)

    def _note_surprises(self, tokens: list[Token]) -> None:
        for before, token in pairwise(tokens):
            if token.kind in _POSTFIX and before.value in ("0", "nil", "Nil"):
                self.note(
                    f"The {_POSTFIX[token.kind]} on line {token.span.line} applies only to the "
                    f"`{before.span.text}` before it, so it does nothing. Put brackets around "
                    "the process that you mean."
                )
            elif before.kind == "NAME" and token.kind == "_DOT" and before.value[-1] in "!?":
                self.note(
                    "`!` and `?` are just letters of a name here, so `a!` and `a?` do not "
                    "synchronise as in pseuCo. Write `'a` to send and `a` to receive."
                )


_POSTFIX = {"_RESTRICT": "restriction", "_RELABEL": "relabelling", "_SUBSTITUTE": "substitution"}


class _Accepted:
    """The tokens that can come next.

    An LALR table also lists some that it would reject after a few reductions, so these are tried.
    """

    def __init__(self, state: Any) -> None:
        self._table, self._stack = state.parse_conf.states, state.state_stack
        self._final = state.parse_conf.end_state

    def __contains__(self, kind: object) -> bool:
        height = len(self._stack)
        top = self._stack[-1]
        while step := self._table[top].get(kind):
            rule = step[1]
            if isinstance(rule, int):  # not a rule, but the state that a shift leads to
                return True
            height += 1 - len(rule.expansion)
            top = self._table[self._stack[height - 2]][rule.origin.name][1]
            if top == self._final and kind == END:
                return True
        return False


class _Rules:
    """Hands the parts of each rule to the builder as separate arguments."""

    def __getattr__(self, rule: str) -> Callable[[list[Any]], Any]:
        if rule.startswith("_"):
            raise AttributeError(rule)
        build = getattr(Builder(), rule)
        return lambda parts: build(*parts)


@cache
def _grammar() -> Lark:
    from prover.base.grammar import load_grammar

    file = Path(__file__).with_name("grammar.lark")
    return load_grammar(file, start=_PHRASES, lexer="basic", transformer=_Rules())
