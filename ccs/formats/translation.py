"""What the readers of CAAL's and the Workbench's files share."""

from collections.abc import Iterator
from typing import NoReturn

from ccs.arguments import Reader
from ccs.language import Ccs, with_notes
from ccs.syntax.words import pattern, skip_blanks
from prover.base.commands import Call, Command, Run, Statement
from prover.base.errors import InputError
from prover.base.results import Result
from prover.base.source import Source, Span

_UP_TO_SEMICOLON = r'(?:"[^"\n]*"|\*[^\n]*|[^;])*+'


def pieces(text: Span) -> Iterator[Span]:
    """The statements of a text in which only `;` ends one, and `*` starts a comment."""
    while (text := skip_blanks(text)).start < text.end:
        found = text.match(pattern(_UP_TO_SEMICOLON))
        piece = text.until(found.end() if found else text.end)
        if piece.start < piece.end:
            yield piece.stripped()
        text = text.part(piece.end - piece.start + 1)


def as_if_typed(text: str, place: Span) -> Span:
    """Our words for a part of the file, at that part's line."""
    return Source("\n" * (place.line - 1) + text, place.source.name).whole.stripped()


def statement(name: str, span: Span, run: Run) -> Statement:
    """A statement that does `run`, and whose results carry the name of one of our commands."""
    return Statement(with_notes(Command(name, "", "", "", "", run)), span, span)


def refusal(span: Span, error: InputError) -> Statement:
    def refuse(_: Call) -> NoReturn:
        raise error

    return statement("load", span, refuse)


def ours(language: Ccs, name: str) -> Command:
    return next(command for command in language.commands() if command.name == name)


def declaration(language: Ccs, piece: Span) -> Statement:
    """`set L = {a, b}`, or a process definition: these tools write them as we do."""
    if piece.match(pattern(r"set\s")):
        return Statement(ours(language, "set"), piece, piece.part(len("set")).stripped())
    return Statement(language.phrase(), piece, piece)


def comparison(question: str, relation: str, span: Span, p: Span, q: Span) -> Statement:
    """Our `equiv` or `leq`, on processes that stand apart in the file."""

    def run(call: Call) -> Result:
        from ccs.equivalences.comparison import Comparison

        left, right = (Reader(call, text).last_process() for text in (p, q))
        both = Comparison(Reader(call).rules, call.budget, left, right)
        return both.equivalent(relation) if question == "equiv" else both.included(relation)

    return statement(question, span, run)
