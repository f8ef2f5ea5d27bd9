"""Syntax errors in the user's words, with the likely mend."""

from collections.abc import Container, Sequence

from ccs.syntax.lexer import Token
from prover.base.errors import InputError
from prover.base.source import Span


def explain(
    phrase: str, read: Sequence[Token], stuck: Token, accepted: Container[str], whole: Span
) -> InputError:
    return InputError(f"this {phrase} cannot go on with `{stuck.span.text}`", stuck.span)
