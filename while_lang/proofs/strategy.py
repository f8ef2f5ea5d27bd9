"""The steps that prove a goal whose loops have good annotations: backwards, by `wp`.

Beside each goal goes its plan: the same program as the automatic prover annotated it. In a plan
every `for` is already a `while`, and a `repeat` may be.
"""

from collections.abc import Iterator
from dataclasses import replace

from while_lang.logic.shapes import same
from while_lang.logic.wp import wp
from while_lang.proofs.mistakes import step_or_mistake
from while_lang.proofs.moves import Move, rule_for
from while_lang.solver.validity import Solver
from while_lang.syntax.programs import (
    For,
    If,
    Program,
    Repeat,
    Seq,
    Triple,
    While,
    loops,
    outcomes,
    sequence,
    steps,
    without_claims,
)
from while_lang.syntax.terms import Term, conj, negation, op
from while_lang.tools.backward import Backward, before_until
from while_lang.tools.frames import meets_obligations

Choice = tuple[Move, list[Program]]  # a move, and a plan for each goal that it leaves


def winning_moves(goal: Triple, annotated: Program, solver: Solver) -> Iterator[Move]:
    """The moves in the order in which they are typed. The kernel has accepted each."""
    strategy = _Strategy(solver, goal.total)
    waiting = [(goal, strategy.framed(goal, without_claims(annotated)))]
    while waiting:
        goal, plan = waiting.pop()
        move, plans = strategy.choose(goal, plan)
        premises = step_or_mistake(move, goal, solver).premises
        yield move
        if move.rule in ("while", "repeat"):  # these bring new facts, such as the variant's value
            plans = [strategy.framed(premises[0], plans[0])]
        waiting += reversed(list(zip(premises, plans, strict=True)))


def _start_of(command: Program, plan: tuple[Program, ...], end: int) -> int:
    """Where a command starts in the plan, given where it ends."""
    if isinstance(command, For):
        return end - 2
    if isinstance(command, Repeat) and not isinstance(plan[end - 1], Repeat):
        end -= 1
        for inner in reversed(steps(command.body)):
            end = _start_of(inner, plan, end)
        return end
    return end - 1


class _Strategy:
    def __init__(self, solver: Solver, total: bool) -> None:
        self._solver = solver
        self._total = total
        self._backward = Backward(solver, total=total, frame=False)

    def framed(self, goal: Triple, plan: Program) -> Program:
        """The plan, with invariants that are enough for the bare loop rule."""
        if not loops(plan):
            return plan
        backward = Backward(self._solver, total=self._total)
        return without_claims(sequence(*backward.outline(plan, goal.post, lambda: goal.pre)))

    def choose(self, goal: Triple, plan: Program) -> Choice:
        match goal.program, plan:
            case Seq(commands), _:
                cut = _start_of(commands[-1], steps(plan), len(steps(plan)))
                front, last = sequence(*steps(plan)[:cut]), sequence(*steps(plan)[cut:])
                middle = self._backward.shortened(self._backward.pre(last, goal.post))
                return Move("seq", (middle,)), [front, last]
            case If(), If(_, then, otherwise):
                return Move("if"), [then, otherwise]
            case While(), While() as loop:
                return self._loop(goal, loop)
            case Repeat(), Repeat() as loop:
                return Move("repeat"), [self._unfolded(loop, goal.post)]
            case (Repeat() | For()) as command, _:
                return Move(rule_for(command)), [plan]
        needed = wp(plan, goal.post)
        fits = same(goal.pre, needed)
        return (Move(rule_for(plan)), []) if fits else (Move("pre", (needed,)), [plan])

    def _loop(self, goal: Triple, loop: While) -> Choice:
        invariant = conj(*loop.invariants)
        leaving = conj(invariant, outcomes(loop.guard)[1])
        match same(goal.pre, invariant), same(goal.post, leaving):
            case True, True:
                return Move("while", loop.variant if goal.total else ()), [loop.body]
            case True, False:
                return Move("post", (leaving,)), [loop]
            case False, True:
                return Move("pre", (invariant,)), [loop]
        return Move("conseq", (invariant, leaving)), [loop]

    def _unfolded(self, loop: Repeat, post: Term) -> Program:
        """The plan for `C; while not B do C od`, whose invariant is what C has to reach."""
        invariant = before_until(loop, post)
        guard = None if loop.guard is None else negation(loop.guard)
        again = While(guard, loop.body, (invariant,), loop.variant)
        if self._total and not meets_obligations(
            Triple(invariant, again, post, True), self._solver
        ):
            # The variant of a `repeat` need not fall in the last pass, nor be bounded before it.
            ends, _ = outcomes(loop.guard)
            first, *others = loop.variant
            counting = op("max", op("+", first, 2), 1)
            again = replace(again, variant=(op("if", ends, 0, counting), *others))
        return sequence(loop.body, again)
