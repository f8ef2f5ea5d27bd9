"""The While half, as the interpreter sees it."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Self

from prover.base.commands import Command, Extent, commands_in
from prover.base.holes import Holes
from prover.base.language import Language
from prover.base.limits import Budget
from prover.base.source import Span
from while_lang.syntax.parsing.measuring import measure_statement, starts_program_or_triple
from while_lang.syntax.parsing.tokens import RESERVED
from while_lang.verification.report import Report, Settings

if TYPE_CHECKING:
    from prover.base.examiner import Examiner, Rules
    from while_lang.solver.theories.matching import Lemma
    from while_lang.solver.validity import Solver
    from while_lang.syntax.parsing.parser import Parser
    from while_lang.syntax.terms import Function, Var


@cache
def _commands() -> Sequence[Command]:
    return commands_in("while_lang.commands")


class Hoare(Language):
    name = "hoare"
    default_timeout = 10
    comment = re.compile(r"(?://|#)[^\n]*")
    keywords = (*RESERVED, "total", "to", "in", "with", "old", "sum", "product", "count")

    def __init__(self) -> None:
        self.functions: dict[str, Function] = {}
        self.lemmas: tuple[Lemma, ...] = ()
        self.texts: dict[str, str] = {}  # of the functions and the named lemmas
        self.settings = Settings()
        self.last: Report | None = None  # about the latest triple

    def parser(self, holes: Holes, known: Iterable[Var] = ()) -> Parser:
        from while_lang.syntax.parsing.parser import Parser

        return Parser(self.functions, holes, known)

    def solver(self, budget: Budget) -> Solver:
        from while_lang.solver.smt import z3_process
        from while_lang.solver.validity import Solver

        z3_process.forget()  # no answer, and no grade, may depend on what was checked before
        return Solver(budget, self.lemmas)

    def commands(self) -> Sequence[Command]:
        return _commands()

    def phrase(self) -> Command:
        return next(command for command in _commands() if command.name == "triple")

    def starts_phrase(self, rest: Span) -> bool:
        return starts_program_or_triple(rest)

    def measure(self, rest: Span) -> Extent:
        return measure_statement(rest)

    def definitions(self) -> Mapping[str, str]:
        return self.texts

    def examiner(self, rules: Rules) -> Examiner:
        from while_lang.answers.examiner import HoareExaminer

        return HoareExaminer(self, rules)

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.functions, twin.texts = dict(self.functions), dict(self.texts)
        return twin
