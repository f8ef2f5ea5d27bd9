"""What `for` and `repeat` mean, by `while`."""

from dataclasses import replace

from while_lang.syntax.programs import (
    Assign,
    Claim,
    For,
    Loop,
    Program,
    Repeat,
    Triple,
    While,
    assigned,
    rewrite,
    rewritten,
    sequence,
    steps,
)
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import TRUE, Term, conj, negation, op


def as_while(loop: For | Repeat) -> Program:
    """What a loop means, by `while`. A repeat loop's annotations do not carry over.

    for i := lo to hi do C od   is   i := lo; while i <= hi do C; i := i + 1 od
    repeat C until B            is   C; while not B do C od
    """
    if isinstance(loop, Repeat):
        guard = None if loop.guard is None else negation(loop.guard)
        copy = rewrite(loop.body, lambda command: command)  # its loops are loops of their own
        return sequence(loop.body, While(guard, copy, span=loop.span))
    counter, span = loop.counter, loop.span
    body = sequence(
        _knowing_the_counter(loop), Assign((counter,), (op("+", counter, 1),), span=span)
    )
    invariants = (counter_range(loop), *loop.invariants) if loop.invariants else ()
    variant = loop.variant or (op("-", loop.high, counter),)
    counting = While(op("<=", counter, loop.high), body, invariants, variant, span=span)
    return sequence(Assign((counter,), (loop.low,), span=span), counting)


def _knowing_the_counter(loop: For) -> Program:
    """The body. Like the invariant, the steps of its outline need not bound the counter."""
    in_range = conj(counter_range(loop), op("<=", loop.counter, loop.high))

    def extended(command: Program) -> Program:
        if isinstance(command, Claim) and loop.invariants:
            return replace(command, assertion=conj(command.assertion, in_range))
        return command

    return rewrite(loop.body, extended)


def counter_range(loop: For) -> Term:
    """What is known of a for loop's counter without saying: lo <= i <= max(lo, hi + 1)."""
    if set(free_variables(loop.low)) & set(assigned(loop)):
        return TRUE
    beyond = op("max", loop.low, op("+", loop.high, 1))
    return conj(op("<=", loop.low, loop.counter), op("<=", loop.counter, beyond))


def with_while_loops(triple: Triple) -> Triple:
    """The triple with `while` in place of `for`, and of each `repeat` that has no invariant."""

    def plain(command: Program) -> Program:
        if isinstance(command, Repeat) and not command.invariants:
            return tested_last(command)
        return as_while(command) if isinstance(command, For) else command

    return rewritten(triple, plain)


def tested_last(command: Program) -> Program:
    """The other way to read a repeat loop's invariant: it holds when the test is reached."""
    if not isinstance(command, Repeat):
        return command
    *first_pass, loop = steps(as_while(command))
    if isinstance(loop, Loop):
        loop = replace(loop, invariants=command.invariants, variant=command.variant)
    return sequence(*first_pass, loop)
