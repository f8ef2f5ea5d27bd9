"""The weakest precondition, as the textbook writes it. It doubles with every `if`."""

from while_lang.logic.definedness import cannot_fault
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
    Skip,
    While,
    target_variable,
    updates,
)
from while_lang.syntax.substitution import free_variables, fresh, substitute
from while_lang.syntax.terms import TRUE, Binder, Term, Var, conj, implies, negation


def wp(program: Program, post: Term) -> Term:
    """What must hold before, so that there is no fault and `post` holds after.

    A loop gives its invariant, and an assertion of an outline gives itself.
    """
    match program:
        case Seq(commands):
            for command in reversed(commands):
                post = wp(command, post)
            return post
        case Claim(assertion):
            return assertion
        case While() | Repeat():
            return conj(*program.invariants)
        case For():
            return wp(as_while(program), post)
    safe, rest = cannot_fault(program), without_faults(program, post)
    return rest if safe == TRUE else conj(safe, rest)


def without_faults(command: Skip | Assign | Havoc | Assert | Assume | If, post: Term) -> Term:
    """The weakest precondition, for states in which the command's own terms do not fault."""
    match command:
        case Assign(targets, values):
            return substitute(post, updates(targets, values))
        case Havoc(target):
            taken = {variable.name for variable in free_variables(post, target)}
            chosen = fresh(Var(target_variable(target).name), taken)
            return Binder("forall", chosen, None, substitute(post, updates([target], [chosen])))
        case Assert(condition):
            return conj(condition, post)
        case Assume(condition):
            return implies(condition, post)
        case If(guard, then, otherwise):
            first, second = wp(then, post), wp(otherwise, post)
            if guard is None:
                return conj(first, second)
            return conj(implies(guard, first), implies(negation(guard), second))
    return post
