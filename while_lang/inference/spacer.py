"""Asking Spacer, Z3's solver for Horn clauses, for linear invariants."""

from collections.abc import Sequence
from functools import reduce

from while_lang.algebra.linear import compared, difference
from while_lang.algebra.tidying import opposite
from while_lang.inference.checker import Checker
from while_lang.inference.heads import Head
from while_lang.inference.problem import Fact, target_of, with_unknowns
from while_lang.inference.screen import is_linear
from while_lang.logic.obligations import Obligation
from while_lang.solver.smt.encoding import SORTS, Encoding, symbol
from while_lang.solver.smt.z3_process import Expression, bounded, s_expressions
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import (
    COMPARISONS,
    Apply,
    Bool,
    Function,
    Num,
    Op,
    Sort,
    Term,
    conj,
    conjuncts,
    disj,
    implies,
    op,
    sort_of,
)

# Each loop must keep its predicate, so that the model says something of it.
_OPTIONS = ("xform.slice false", "xform.inline_linear false", "xform.inline_eager false")
_SHARE_OF_TIME = 0.3


class _Unreadable(Exception):
    """Spacer's answer uses something that assertions cannot say."""


def spacer_facts(known: Sequence[Fact], checker: Checker, work: int, guided: bool) -> list[Fact]:
    """Facts that, with the known ones, prove all linear goals. None are given if it fails."""
    problem, budget = checker.problem, checker.solver.budget
    predicates = {head: Function(one.name, (), Sort.BOOL) for head, one in problem.unknowns.items()}
    # Without the frame rule each clause assumes one invariant, which Spacer is best at.
    clauses = problem.clauses({}, frame=any(head.loop.invariants for head in problem.heads))
    rules = [_rule(clause, predicates, known, checker) for clause in clauses]
    encoding = Encoding()
    assertions = [_closed(rule, encoding) for rule in rules if rule is not None]
    declarations = "".join(declaration for _, declaration in encoding.functions.values())
    settings = "".join(f"(set-option :fp.{option})" for option in _OPTIONS)
    settings += f"(set-option :fp.spacer.global {str(guided).lower()})"
    script = f"(reset) (set-logic HORN) {settings} {declarations} {''.join(assertions)}"
    names = {
        encoding.functions[predicate][0]: head
        for head, predicate in predicates.items()
        if predicate in encoding.functions
    }
    reply = bounded(script, "(check-sat)", "(get-model)", work, budget, _SHARE_OF_TIME)
    match s_expressions(reply):
        case ["sat", list(model)]:
            try:
                return [fact for definition in model for fact in _facts(definition, names)]
            except _Unreadable:
                pass
    return []


def _rule(
    clause: Obligation, predicates: dict[Head, Function], known: Sequence[Fact], checker: Checker
) -> Term | None:
    problem, screen = checker.problem, checker.screen

    def unknown(head: Head, call: Term) -> Term:
        return Apply(predicates[head], tuple([problem.at(one, call) for one in head.numbers]))

    def invariant(head: Head, call: Apply) -> Term:
        facts = [problem.at(fact, call) for owner, fact in known if owner is head]
        return conj(unknown(head, call), *facts)

    hypothesis = screen.linearised(screen.without_quantifiers(clause.hypothesis))
    if target := target_of(clause):
        return implies(with_unknowns(hypothesis, invariant), unknown(target, clause.goal))
    if not is_linear(clause.goal):
        return None
    return op("==>", conj(with_unknowns(hypothesis, invariant), opposite(clause.goal)), Bool(False))


def _closed(rule: Term, encoding: Encoding) -> str:
    bound = "".join(f"({symbol(one)} {SORTS[one.sort]})" for one in free_variables(rule))
    return f"(assert (forall ((unused Int) {bound}) {encoding.term(rule)}))"


def _facts(definition: Expression, names: dict[str, Head]) -> list[Fact]:
    match definition:
        case ["define-fun", str(name), list(parameters), _, body] if name in names:
            head = names[name]
            scope = dict(zip([str(one[0]) for one in parameters], head.numbers, strict=True))
            return [(head, fact) for fact in conjuncts(_term(body, {**scope}))]
    return []


def _term(text: Expression, scope: dict[str, Term]) -> Term:
    match text:
        case "true" | "false":
            return Bool(text == "true")
        case str() if text in scope or text.isdigit():
            return scope.get(text) or Num(int(text))
        case ["let", list(bindings), body]:
            return _term(body, scope | {str(one[0]): _term(one[1], scope) for one in bindings})
        case [str(name), *arguments] if name not in ("exists", "forall"):
            return _operation(name, [_term(argument, scope) for argument in arguments])
    raise _Unreadable


def _operation(name: str, parts: list[Term]) -> Term:
    match name, parts:
        case "and" | "or", _:
            return conj(*parts) if name == "and" else disj(*parts)
        case "not", [inner]:
            return _tidy(opposite(inner))
        case "=", [left, right] if sort_of(left) is Sort.BOOL:
            return op("<==>", left, right)
        case "-", [inner]:
            return Num(-inner.value) if isinstance(inner, Num) else op("neg", inner)
        case "+" | "-" | "*", _:
            return reduce(lambda left, right: op(name, left, right), parts)
        case "mod" | "div" | "ite" | "=>", _:
            return op({"mod": "%", "div": "/", "ite": "if", "=>": "==>"}[name], *parts)
        case _ if name in COMPARISONS:
            return _tidy(op(name, *parts))
    raise _Unreadable


def _tidy(term: Term) -> Term:
    if isinstance(term, Op) and term.op in COMPARISONS:
        return compared(term.op, difference(*term.args))
    return term
