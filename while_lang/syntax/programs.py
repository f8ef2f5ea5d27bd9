"""Commands and triples. A guard of None is `*`, which may go either way."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from while_lang.syntax.node import Node, node
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import TRUE, Op, Term, Var, current, negation, op


@node
class Skip(Node):
    pass


@node
class Assign(Node):
    """`x, a[i] := e, f`. Indices and values are computed first, then stored from the left."""

    targets: tuple[Term, ...]  # each a variable, or select(variable, index)
    values: tuple[Term, ...]


@node
class Havoc(Node):
    """`x := *`"""

    target: Term


@node
class Assert(Node):
    condition: Term


@node
class Assume(Node):
    condition: Term


@node
class Claim(Node):
    """`{ P }` between commands: a step of a proof outline. It does nothing when run."""

    assertion: Term


@node
class Seq(Node):
    commands: tuple[Program, ...]  # two or more, and none is a Seq: build it with `sequence`


@node
class If(Node):
    guard: Term | None
    then: Program
    otherwise: Program


@node
class While(Node):
    guard: Term | None
    body: Program
    invariants: tuple[Term, ...] = ()  # empty if none was given
    variant: tuple[Term, ...] = ()  # the same; several are ordered lexicographically


@node
class Repeat(Node):
    """`repeat body until guard`. Its invariant holds whenever a pass starts."""

    guard: Term | None
    body: Program
    invariants: tuple[Term, ...] = ()
    variant: tuple[Term, ...] = ()


@node
class For(Node):
    """`for counter := low to high`. The body assigns neither the counter nor what `high` reads."""

    counter: Var
    low: Term
    high: Term
    body: Program
    invariants: tuple[Term, ...] = ()
    variant: tuple[Term, ...] = ()


Loop = While | Repeat | For
Program = Skip | Assign | Havoc | Assert | Assume | Claim | Seq | If | Loop


@node
class Triple(Node):
    pre: Term
    program: Program
    post: Term
    total: bool = False


def steps(program: Program) -> tuple[Program, ...]:
    return program.commands if isinstance(program, Seq) else (program,)


def sequence(*programs: Program) -> Program:
    """The programs one after another, as one flat sequence."""
    flat = tuple([step for program in programs for step in steps(program)])
    return Seq(flat, span=flat[0].span) if len(flat) > 1 else flat[0] if flat else Skip()


def walk(program: Program) -> Iterator[Program]:
    """The program and every command inside it, in the order of the text."""
    pending = [program]
    while pending:
        command = pending.pop()
        yield command
        if isinstance(command, Seq):
            pending += reversed(command.commands)
        elif isinstance(command, If):
            pending += (command.otherwise, command.then)
        elif isinstance(command, Loop):
            pending.append(command.body)


def rewrite(program: Program, change: Callable[[Program], Program]) -> Program:
    """Apply `change` to every command, inner ones first."""
    if isinstance(program, Seq):
        return sequence(*[rewrite(command, change) for command in program.commands])
    if isinstance(program, If):
        then, otherwise = rewrite(program.then, change), rewrite(program.otherwise, change)
        program = replace(program, then=then, otherwise=otherwise)
    elif isinstance(program, Loop):
        program = replace(program, body=rewrite(program.body, change))
    return change(program)


def rewritten(triple: Triple, change: Callable[[Program], Program]) -> Triple:
    return replace(triple, program=rewrite(triple.program, change))


def without_annotations(program: Program) -> Program:
    """The program with no invariants and no variants."""

    def bare(command: Program) -> Program:
        return replace(command, invariants=(), variant=()) if isinstance(command, Loop) else command

    return rewrite(program, bare)


def loops(program: Program) -> list[Loop]:
    return [command for command in walk(program) if isinstance(command, Loop)]


def outcomes(guard: Term | None) -> tuple[Term, Term]:
    """What is known when a guard has held, and when it has not."""
    return (TRUE, TRUE) if guard is None else (guard, negation(guard))


def target_variable(target: Term) -> Var:
    """`x` for `x`, and `a` for `a[i]`."""
    return target if isinstance(target, Var) else free_variables(target)[0]


def updates(targets: Sequence[Term], values: Sequence[Term]) -> dict[Var, Term]:
    """An assignment as a substitution: `a[i] := e` gives `a` the value `a[i := e]`."""
    changes: dict[Var, Term] = {}
    for target, value in zip(targets, values, strict=True):
        variable = target_variable(target)
        if isinstance(target, Op):
            value = op("store", changes.get(variable, variable), target.args[1], value)
        changes[variable] = value
    return changes


def assigned(program: Program) -> list[Var]:
    """The variables that the program may change."""
    targets: list[Term] = []
    for command in walk(program):
        match command:
            case Assign():
                targets += command.targets
            case Havoc(target) | For(target):
                targets.append(target)
    return list(dict.fromkeys(map(target_variable, targets)))


def evaluated(command: Program) -> tuple[Term, ...]:
    """The terms that running this command computes, apart from those of commands inside it."""
    match command:
        case Assign(targets, values):
            return targets + values
        case Havoc(term) | Assert(term) | Assume(term):
            return (term,)
        case If(guard) | While(guard) | Repeat(guard) if guard is not None:
            return (guard,)
        case For(counter, low, high):
            return (counter, low, high)
    return ()


def terms_of(whole: Program | Triple) -> list[Term]:
    """All terms of a program or triple, annotations included."""
    if isinstance(whole, Triple):
        return [whole.pre, *terms_of(whole.program), whole.post]
    found: list[Term] = []
    for command in walk(whole):
        found += evaluated(command)
        if isinstance(command, Loop):
            found += command.invariants + command.variant
        elif isinstance(command, Claim):
            found.append(command.assertion)
    return found


def variables(whole: Program | Triple) -> list[Var]:
    """The variables of a program or triple, in the order of the text; `old(x)` counts as `x`."""
    return list(dict.fromkeys(map(current, free_variables(*terms_of(whole)))))


def has_choices(program: Program) -> bool:
    return any(
        isinstance(command, Havoc) or getattr(command, "guard", True) is None
        for command in walk(program)
    )


def without_claims(program: Program) -> Program:
    """The program of an outline."""

    def bare(block: Program) -> Program:
        return sequence(*[item for item in steps(block) if not isinstance(item, Claim)])

    def with_bare_blocks(command: Program) -> Program:
        if isinstance(command, If):
            return replace(command, then=bare(command.then), otherwise=bare(command.otherwise))
        return replace(command, body=bare(command.body)) if isinstance(command, Loop) else command

    return bare(rewrite(program, with_bare_blocks))
