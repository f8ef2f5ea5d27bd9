"""Triples as the verifier hands them to inference."""

from prover.base.source import Source
from while_lang.syntax.desugaring import with_while_loops
from while_lang.syntax.parsing.parser import Parser


def parsed(text):
    return with_while_loops(Parser({}).triple(Source(text).whole))
