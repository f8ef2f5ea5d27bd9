"""When computing a term cannot fault."""

from while_lang.syntax.programs import Program, evaluated
from while_lang.syntax.substitution import unfolded
from while_lang.syntax.terms import (
    TRUE,
    Apply,
    Binder,
    Num,
    Op,
    Term,
    children,
    conj,
    conjuncts,
    implies,
    negation,
    op,
)


def defined(*terms: Term) -> Term:
    """The condition under which a program computes all the terms without a fault."""
    found: list[Term] = []
    for term in terms:
        _collect(term, found)
    return conj(*dict.fromkeys(found))


def cannot_fault(command: Program) -> Term:
    """The condition for the command's own terms: its guard, say, but not its body."""
    return defined(*evaluated(command))


def _collect(term: Term, found: list[Term]) -> None:
    match term:
        case Op("and" | "or" as name, args):
            for index, arg in enumerate(args):
                if (needed := defined(arg)) != TRUE:
                    passed = [a if name == "and" else negation(a) for a in args[:index]]
                    found.append(implies(conj(*passed), needed))
        case Op("==>", (condition, then)) | Op("if", (condition, then, _)):
            _collect(condition, found)
            found += conjuncts(implies(condition, defined(then)))
            if term.op == "if":
                found += conjuncts(implies(negation(condition), defined(term.args[2])))
        case Binder(_, var, bounds, body):
            found += conjuncts(defined(*(bounds or ())))
            if (needed := defined(body)) != TRUE:
                found.append(Binder("forall", var, bounds, needed))
        case _:
            for child in children(term):
                _collect(child, found)
            found += conjuncts(_in_domain(term))


def _in_domain(term: Term) -> Term:
    match term:
        case Op("/" | "%", (_, divisor)) if not (isinstance(divisor, Num) and divisor.value != 0):
            return op("!=", divisor, 0)
        case Op("^", (_, n)) | Op("!", (n,)) if not (isinstance(n, Num) and n.value >= 0):
            return op(">=", n, 0)
        case Apply(function, args) if function.defined:
            call = Apply(function.defined, args)
            return call if function.is_recursive else unfolded(call)
    return TRUE
