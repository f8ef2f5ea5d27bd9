"""Asking Z3 for a failing run on which each loop makes fewer than so many passes."""

from collections.abc import Callable

from while_lang.logic.kernel import opening
from while_lang.logic.obligations import Kind, all_of
from while_lang.logic.symbolic import Execution
from while_lang.semantics.values import State, zero_state
from while_lang.solver.validity import Answer, Solver
from while_lang.syntax.programs import (
    Assume,
    Claim,
    If,
    Loop,
    Program,
    Repeat,
    Seq,
    Skip,
    Triple,
    While,
    assigned,
    sequence,
    variables,
)
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import FALSE, TRUE, Term, Var, conj, disj, op


class _Unrolled(Execution):
    """`while B do C od` is `if B then C; if B then C; ... assume false fi fi`.

    In a total triple, a pass must also not lead back to the state of one or two passes before.
    """

    def __init__(self, triple: Triple, passes: int) -> None:
        super().__init__(opening(triple))
        self._passes = passes
        self._heads: dict[int, tuple[Loop, list[list[Var]]]] = {}  # by the mark of a loop's head

    def loop(self, loop: While | Repeat) -> None:
        head = Claim(TRUE)
        self._heads[id(head)] = loop, []
        rest: Program = Assume(FALSE)
        for _ in range(self._passes):
            if isinstance(loop, While):
                rest = sequence(head, If(loop.guard, sequence(loop.body, rest), Skip()))
            else:
                rest = sequence(head, loop.body, If(loop.guard, Skip(), rest))
        self.execute(rest)
        del self._heads[id(head)]

    def claim(self, claim: Claim) -> None:
        if self.triple.total and id(claim) in self._heads:
            loop, visits = self._heads[id(claim)]
            now = [self.versions[variable] for variable in assigned(loop)]
            for before in visits[-2:]:
                differs = disj(*[op("!=", *pair) for pair in zip(now, before, strict=True)])
                self.oblige(Kind.FALLS, loop, differs, differs)
            visits.append(now)


def unrolled_size(program: Program, passes: int) -> int:
    if isinstance(program, Seq):
        return sum(unrolled_size(command, passes) for command in program.commands)
    if isinstance(program, If):
        return 1 + unrolled_size(program.then, passes) + unrolled_size(program.otherwise, passes)
    return passes * unrolled_size(program.body, passes) if isinstance(program, Loop) else 1


def unroll(
    triple: Triple, passes: int, solver: Solver, decide: Callable[[Term], Answer]
) -> tuple[Answer, tuple[State, list[int]] | None]:
    """Z3's answer, and the input and choices of its model if it has one. Nothing is checked."""
    execution = _Unrolled(triple, passes)
    answer = decide(all_of(execution.run()))
    model = answer.state if answer.state is not None else answer.suspect
    if model is None:
        return answer, None
    paths = [test for _, path in execution.choices for test in path]
    model = zero_state(free_variables(*paths)) | model
    taken = [
        model.get(choice.name, 0)
        for choice, path in execution.choices
        if solver.evaluator.truth(conj(*path), model)
    ]
    return answer, (input_in(model, triple), [one for one in taken if isinstance(one, int)])


def input_in(model: State, triple: Triple) -> State:
    return {name: model.get(name, zero) for name, zero in zero_state(variables(triple)).items()}
