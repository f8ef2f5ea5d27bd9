"""A short cut for generated files: long runs of lines such as `S1 = a.S2 + 'b.0;`.

It gives the same terms as the grammar does, several times faster.
"""

from collections.abc import Iterator
from functools import lru_cache

from ccs.syntax.actions import Action
from ccs.syntax.terms import NIL, Constant, Prefix, Sum, Term
from ccs.syntax.words import pattern
from prover.base.source import Span

_NAME = r"[A-Z][A-Za-z0-9_']*+"
_SUMMAND = rf"(?:(?!'tau\.)'?[a-z][A-Za-z0-9_]*+\.)*+(?:{_NAME}|0)"
_BODY = rf"{_SUMMAND}(?: *\+ *{_SUMMAND})*+"
_EQUATION = rf"\s*{_NAME} *= *{_BODY} *(?:;|(?=\n[A-Z]))"
RUN = rf"(?:{_EQUATION}){{50,}}+"
START_OF_RUN = rf"(?:{_EQUATION}){{2}}"  # no other statement holds two definitions


def equations_in(run: Span) -> Iterator[tuple[str, Term, Span]]:
    """The name, body and place of each equation in a run that `RUN` matched."""
    source = run.source
    for found in pattern(rf"({_NAME}) *= *({_BODY})").finditer(source.text, run.start, run.end):
        body = Sum.of([_summand(text) for text in found[2].split("+")])
        yield found[1], body, Span(source, *found.span())


def _summand(text: str) -> Term:
    *actions, last = text.strip().split(".")
    term: Term = NIL if last == "0" else Constant(last, ())
    for action in reversed(actions):
        term = Prefix(_action(action), term)
    return term


@lru_cache(maxsize=1024)
def _action(text: str) -> Action:
    return Action(text.removeprefix("'"), text.startswith("'"))
