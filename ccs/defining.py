"""The statement with no name: the definition of a process or of a formula."""

import re

from ccs.language import Ccs
from ccs.semantics.definitions import Definition, FormulaDefinition, ProcessDefinition
from ccs.syntax.lexer import pattern
from ccs.syntax.statements import HEAD
from ccs.syntax.words import VARIABLE
from prover.base.commands import Call, command
from prover.base.errors import InputError
from prover.base.results import Result, acknowledged
from prover.base.source import Span


@command("definition", "NAME = PROCESS", example="Clock = tick.Clock")
def definition(call: Call) -> Result:
    """Define a process, or a formula."""
    head = call.argument.match(pattern(HEAD))
    if not head:
        raise InputError("this is neither a definition nor a command", call.argument)
    return define(call, _read(call, head), Span(call.span.source, *head.span("name")))


def define(call: Call, new: Definition, at: Span) -> Result:
    call.session.define(new.name, at)
    call.language(Ccs).known.add([new])
    return acknowledged(f"{new.name} is defined")


def _read(call: Call, head: re.Match[str]) -> Definition:
    span, name = call.argument, head["name"]
    parser = call.language(Ccs).parser(call.holes)
    body = Span(span.source, head.end(), span.end)
    parameters = tuple(re.findall(VARIABLE, head["parameters"] or ""))
    if head["kind"] or head["lead"] == "prop":
        kind = (head["kind"] or "").lower()
        return FormulaDefinition(name, parameters, kind, parser.whole("formula", body), span)
    return ProcessDefinition(name, parameters, parser.whole("process", body), span)
