"""Checking a given counterexample"""

import re

from prover.base.commands import Call, Extent, command
from prover.base.errors import InputError
from prover.base.holes import NO_HOLES
from prover.base.results import Result
from prover.base.source import Span
from while_lang.language import Hoare
from while_lang.syntax.parsing.measuring import measure_to_post

_WITH = re.compile(r"(?i)(?<=\})\s*with\b[ \t]*(?!:=)(?P<state>(?:,\s*|[^\n;])*)")
_HOLE = re.compile(r"(\?\w+)\s*(?://.*)?$")


def _measure(rest: Span) -> Extent:
    triple = measure_to_post(rest)
    given = _WITH.search(rest.source.text, rest.start, rest.end)
    return Extent(given.end()) if given and given.start() <= triple.end else triple


@command(
    "refute",
    "TRIPLE with x = 3, a = [1, 2]",
    example="refute { true } y := x * x { y > x } with x = 1",
    measure=_measure,
)
def refute(call: Call) -> Result:
    """Does the run from this state break the triple?

    The state has to meet the precondition. A variable that is given no value starts at 0.
    """
    from while_lang.answers.counterexamples import refutes
    from while_lang.semantics.values import State
    from while_lang.syntax.programs import variables
    from while_lang.tools.running import initial_state

    hoare, text = call.language(Hoare), call.argument
    found = _WITH.search(text.source.text, text.start, text.end)
    if not found or not found["state"].strip():
        raise InputError("the state is missing", text, "Add `with x = 3` after the postcondition.")
    triple = hoare.parser(call.holes).triple(text.until(found.start()))
    solver, given = hoare.solver(call.budget), Span(text.source, *found.span("state"))

    def read(state: Span) -> State:
        inputs = hoare.parser(NO_HOLES, variables(triple)).inputs(state)
        return initial_state(triple, inputs, solver.evaluator)

    if hole := given.match(_HOLE):
        return refutes(triple, call.holes.fill(given.until(hole.end(1)), "state", read), solver)
    return refutes(triple, read(given), solver)
