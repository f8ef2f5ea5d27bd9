"""Rewriting a formula so that Z3, and the search for useful facts, can see what is in it."""

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce

from while_lang.semantics.arithmetic import OPERATIONS, NoValue
from while_lang.syntax.substitution import instance, unfolded
from while_lang.syntax.terms import (
    TRUE,
    Apply,
    Binder,
    Bool,
    Num,
    Op,
    Term,
    Var,
    children,
    conj,
    disj,
    fits,
    op,
    plus,
    with_children,
)

LONGEST_LITERAL = 13_000  # bits
MOST_FACTORS = 64


def expanded(term: Term, spell_out: bool = False) -> Term:
    """An equal term without counts, powers like `x^3`, or functions that are not recursive.

    To `spell_out` is to write a quantifier over a short, fixed range as a list of its cases.
    """
    done: dict[Term, Term] = {}

    def visit(part: Term) -> Term:
        if isinstance(part, (Var, Num)):
            return part
        if part not in done:
            rebuilt = with_children(part, [visit(child) for child in children(part)])
            if isinstance(rebuilt, Apply) and not rebuilt.function.is_recursive:
                done[part] = visit(unfolded(rebuilt))
            else:
                done[part] = _simpler(_spelled_out(rebuilt) if spell_out else rebuilt)
        return done[part]

    return visit(term)


def _spelled_out(term: Term) -> Term:
    match term:
        case Binder("forall" | "exists" as kind, _, (Num(low), Num(high)), body):
            if high - low < 200 and fits(body, 20):
                cases = [instance(term, Num(value)) for value in range(low, high + 1)]
                return conj(*cases) if kind == "forall" else disj(*cases)
    return term


def _simpler(term: Term) -> Term:
    match term:
        case Op(name, args) if name not in ("!", "gcd") and (value := _computed(name, args)):
            return value
        case Op("+" | "-" as sign, (rest, Num(amount))):
            return plus(rest, amount if sign == "+" else -amount)
        case Op("^", (base, Num(exponent))) if 0 <= exponent <= MOST_FACTORS:
            factors = [base] * exponent or [Num(1)]
            return reduce(lambda left, right: op("*", left, right), factors)
        case Op("if", (Bool(condition), then, otherwise)):
            return then if condition else otherwise
        case Op("and" | "or" as name, args) if (decisive := Bool(name == "or")) in args:
            return decisive
        case Op("==>", (Bool(premise), conclusion)):
            return conclusion if premise else TRUE
        case Binder("count", var, bounds, body):
            return Binder("sum", var, bounds, op("if", body, 1, 0))
    return term


def _computed(name: str, args: Sequence[Term]) -> Term | None:
    values = [arg.value for arg in args if isinstance(arg, (Num, Bool))]
    if len(values) == len(args) and name in OPERATIONS and name != "const":
        with suppress(NoValue):
            return constant(OPERATIONS[name](*values))
    return None


def constant(value: int) -> Term | None:
    if isinstance(value, bool):
        return Bool(value)
    return Num(value) if value.bit_length() <= LONGEST_LITERAL else None
