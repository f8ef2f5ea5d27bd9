"""Running loop-free code on symbols, forwards, to collect its obligations."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from itertools import count

from while_lang.logic.definedness import cannot_fault, defined
from while_lang.logic.obligations import Kind, Known, Obligation, Stretch
from while_lang.syntax.desugaring import as_while
from while_lang.syntax.programs import (
    Assert,
    Assign,
    Assume,
    Claim,
    For,
    Havoc,
    If,
    Program,
    Repeat,
    Seq,
    Triple,
    While,
    terms_of,
    updates,
)
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import TRUE, Term, Var, conj, conjuncts, implies, negation, op


class Execution(ABC):
    """The state of a symbolic run: each variable's current version, and what is known."""

    def __init__(self, triple: Triple) -> None:
        self.triple = triple
        self.obligations: list[Obligation] = []
        self.versions = {variable: variable for variable in free_variables(*terms_of(triple))}
        self.known = self.nothing = Known(None, TRUE)
        self.stretch = self.stretch_from(None)
        self.path: tuple[Term, ...] = ()  # the tests of the branches that we are in
        self.choices: list[tuple[Var, tuple[Term, ...]]] = []  # each `*`, with its path
        self._numbers = count(1)
        self._partial: set[Term] = set()  # definitions that may have no value off their branch

    @abstractmethod
    def loop(self, loop: While | Repeat) -> None: ...

    def claim(self, claim: Claim) -> None:  # noqa: B027
        """An assertion of an outline does nothing when it is run."""

    def run(self) -> list[Obligation]:
        self.assume(self.now(self.triple.pre))
        self.execute(self.triple.program)
        self.require(Kind.POST, None, self.triple.post)
        return self.obligations

    def execute(self, command: Program) -> None:
        match command:
            case Seq(commands):
                for step in commands:
                    self.execute(step)
            case Assign(targets, values):
                self.require_safe(command)
                self._assign(updates(targets, values))
            case Havoc(target):
                self.require_safe(command)
                self._assign(updates([target], [self._choice()]))
            case Assert(condition):
                self.require_safe(command)
                self.require(Kind.ASSERT, command, condition)
                self.assume(self.now(condition))
            case Assume(condition):
                self.require_safe(command)
                self.assume(self.now(condition))
            case If(_, then, otherwise):
                self._branch(self.test(command), then, otherwise)
            case For():
                self.execute(as_while(command))
            case While() | Repeat():
                self.loop(command)
            case Claim():
                self.claim(command)

    def stretch_from(self, source: Program | None, in_pass: bool = False) -> Stretch:
        return Stretch(source, dict(self.versions), self.known.depth, in_pass)

    def now(self, term: Term) -> Term:
        """A term of the user's, in the current versions."""
        return substitute(term, self.versions)

    def assume(self, fact: Term, is_definition: bool = False) -> None:
        if fact != TRUE:
            self.known = Known(self.known, fact, is_definition)

    def require(self, kind: Kind, at: Program | None, claim: Term) -> None:
        for part in conjuncts(claim):
            self.oblige(kind, at, part, self.now(part))

    def oblige(self, kind: Kind, at: Program | None, claim: Term, goal: Term) -> None:
        here = dict(self.versions)
        self.obligations.append(Obligation(kind, at, claim, goal, self.known, self.stretch, here))

    def require_safe(self, command: Program) -> None:
        if (safe := cannot_fault(command)) != TRUE:
            self.require(Kind.SAFE, command, safe)
            self.assume(self.now(safe))

    def test(self, command: If | While | Repeat) -> Term:
        """Compute a guard. `*` is the test of a number that could be anything."""
        self.require_safe(command)
        return op("!=", self._choice(), 0) if command.guard is None else self.now(command.guard)

    def havoc(self, variables: Iterable[Var]) -> None:
        """Give the variables new versions, of which nothing is known."""
        for variable in variables:
            self.versions[variable] = Var(f"{variable.name}@{next(self._numbers)}", variable.sort)

    def _choice(self) -> Var:
        chosen = Var(f"*@{next(self._numbers)}")
        self.choices.append((chosen, self.path))
        return chosen

    def _assign(self, changes: dict[Var, Term]) -> None:
        self._define({variable: self.now(value) for variable, value in changes.items()})

    def _define(self, values: dict[Var, Term]) -> None:
        self.havoc(values)
        for variable, value in values.items():
            self.assume(equation := op("=", self.versions[variable], value), is_definition=True)
            if self.path and defined(value) != TRUE:
                self._partial.add(equation)

    def _branch(self, test: Term, then: Program, otherwise: Program) -> None:
        """Run both branches, then join them: `x@3 = if test then x@1 else x@2`."""
        versions, known, stretch, path = self.versions, self.known, self.stretch, self.path
        ends = []
        for condition, program in ((test, then), (negation(test), otherwise)):
            self.versions, self.known, self.stretch = dict(versions), known, stretch
            self.path = (*path, condition)
            self.assume(condition)
            self.execute(program)
            ends.append((condition, self.known, self.versions, self.stretch))
        (_, known_then, first, stretch_then), (_, known_otherwise, second, _) = ends
        self.path, self.known = path, known_then.shared_with(known_otherwise)
        if stretch_then is not stretch:
            self.stretch = stretch_then
        shared = self.known
        for condition, end, _, _ in ends:
            self._adopt(condition, end.since(shared), with_definitions=shared is known)
        self.versions = dict(first)
        differing = [variable for variable in first if first[variable] is not second[variable]]
        self._define({one: op("if", test, first[one], second[one]) for one in differing})

    def _adopt(self, condition: Term, links: list[Known], with_definitions: bool) -> None:
        """Keep what a branch has learnt. Its definitions do no harm on the other branch."""
        conditional = []
        for link in links:
            if link.is_definition and with_definitions and link.fact not in self._partial:
                self.assume(link.fact, is_definition=True)
            elif link.fact is not condition:
                conditional.append(link.fact)
        self.assume(implies(condition, conj(*conditional)))
