"""Admitting a user's function. Its recursion must end: `f(n) = f(n) + 1` would prove anything."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, permutations
from typing import NamedTuple

from prover.base.errors import InputError
from while_lang.logic.definedness import defined
from while_lang.semantics.values import show_state
from while_lang.solver.validity import Effort, Solver
from while_lang.syntax.printer import quoted
from while_lang.syntax.substitution import free_variables, fresh, instance, substitute
from while_lang.syntax.terms import (
    TRUE,
    Apply,
    Binder,
    Function,
    Op,
    Sort,
    Term,
    Var,
    children,
    comparisons,
    conj,
    disj,
    implies,
    negation,
    op,
    subterms,
    with_children,
    within,
)

_MOST_MEASURES = 40


class _Recursion(NamedTuple):
    call: Apply
    conditions: Term  # under which it is made


def admit(function: Function, variant: Sequence[Term], solver: Solver) -> None:
    """Raise InputError unless the recursion ends. Then work out where a call can fault."""
    calls = list(_recursions(function, function.body, TRUE, set(function.parameters)))
    if any(_calls(function, measure) for measure in variant):
        raise InputError(
            "a variant cannot call its own function", variant[0].span, "Leave that out."
        )
    if variant:
        stuck = [one for one in calls if not _shown(_descends(one, variant), function, solver)]
    else:
        stuck = _without_a_measure(function, calls, solver)
    if stuck:
        raise _endless(function, stuck[0], bool(variant), solver)
    safe = defined(function.body)  # taking for granted that the inner calls do not fault
    if not solver.proves(_opaque(safe, function)):
        function.defined = Function(f"defined_{function.name}", function.parameters, Sort.BOOL)
        function.defined.is_recursive = function.is_recursive
        function.defined.body = defined(function.body)


def _recursions(
    function: Function, term: Term, known: Term, scope: set[Var]
) -> Iterator[_Recursion]:
    guards: list[Term] = [TRUE] * len(children(term))
    match term:
        case Binder(_, var, bounds):
            for bound in bounds or ():
                yield from _recursions(function, bound, known, scope)
            new = fresh(var, {one.name for one in scope})
            inside = conj(known, within(new, bounds))
            yield from _recursions(function, instance(term, new), inside, scope | {new})
            return
        case Op("if", (condition, _, _)):
            guards[1:] = [condition, negation(condition)]
        case Op("==>" | "and" | "or" as name, args):
            passed = [negation(arg) if name == "or" else arg for arg in args]
            guards = [conj(*passed[:index]) for index in range(len(args))]
        case Apply(called) if called is function:
            yield _Recursion(term, known)
    for guard, child in zip(guards, children(term), strict=True):
        yield from _recursions(function, child, conj(known, guard), scope)


def _at_call(measure: Term, call: Apply) -> Term:
    return substitute(measure, dict(zip(call.function.parameters, call.args, strict=True)))


def _descends(one: _Recursion, variant: Sequence[Term]) -> Term:
    """Some part of the variant is not negative and falls, and no earlier part grows."""
    cases = []
    for index, measure in enumerate(variant):
        level = [op("<=", _at_call(earlier, one.call), earlier) for earlier in variant[:index]]
        cases.append(
            conj(*level, op(">=", measure, 0), op("<", _at_call(measure, one.call), measure))
        )
    return implies(one.conditions, disj(*cases))


def _without_a_measure(
    function: Function, calls: list[_Recursion], solver: Solver
) -> list[_Recursion]:
    """Build a lexicographic variant greedily. Returns the calls for which nothing falls."""
    measures = list(islice(dict.fromkeys(_measures(function)), _MOST_MEASURES))
    while calls:
        for measure in measures:
            left = [one for one in calls if not _shown(_descends(one, [measure]), function, solver)]
            level = [
                implies(c.conditions, op("<=", _at_call(measure, c.call), measure)) for c in left
            ]
            if len(left) < len(calls) and _shown(conj(*level), function, solver):
                calls = left
                break
        else:
            break
    return calls


def _measures(function: Function) -> Iterator[Term]:
    numbers = [one for one in function.parameters if one.sort is Sort.INT]
    yield from numbers
    for test in comparisons(function.body):
        if set(free_variables(test)) <= set(function.parameters) and not _calls(function, test):
            yield from (op("-", a, b) for a, b in permutations(test.args))
            yield op("abs", op("-", *test.args))
    yield from (op("abs", one) for one in numbers)
    yield from (op("+", a, b) for a, b in combinations(numbers, 2))
    yield from (op("-", a, b) for a, b in permutations(numbers, 2))


def _calls(function: Function, term: Term) -> bool:
    return any(isinstance(part, Apply) and part.function is function for part in subterms(term))


def _shown(claim: Term, function: Function, solver: Solver) -> bool:
    return solver.proves(_opaque(claim, function))


def _opaque(term: Term, function: Function) -> Term:
    """The term with a function of which nothing is known in place of the one being defined."""
    unknown = Function(function.name, function.parameters, function.sort)
    unknown.body, unknown.is_recursive = Apply(unknown, function.parameters), True

    def visit(part: Term) -> Term:
        parts = [visit(child) for child in children(part)]
        is_call = isinstance(part, Apply) and part.function is function
        return Apply(unknown, tuple(parts)) if is_call else with_children(part, parts)

    return visit(term)


def _endless(
    function: Function, stuck: _Recursion, has_variant: bool, solver: Solver
) -> InputError:
    message = f"the recursion of `{function.name}` does not end, as far as can be shown"
    mend = "Put the call under a test, as in `if n <= 0 then 1 else ...`, and let an argument fall."
    numbers = [one for one in function.parameters if one.sort is Sort.INT]
    falling = [one for one in numbers if _shown(_falls_at(one, stuck), function, solver)]
    if has_variant:
        mend = "At each call the variant must fall, from a value that is not negative."
    elif falling and stuck.conditions != TRUE:
        negative = _opaque(conj(stuck.conditions, op("<", falling[0], 0)), function)
        state = solver.example(negative, Effort.QUICK) or {}
        example = show_state({one.name: state[one.name] for one in numbers if one.name in state})
        message += f" (try {example})" if example else ""
        mend = (
            f"Let the base case cover negative numbers too: `if {falling[0].name} <= 0 then ...`."
        )
    elif stuck.conditions != TRUE:
        mend = "Let an argument move towards the base case, or put `variant E` after the body."
    return InputError(f"{message}: see the call {quoted(stuck.call)}", stuck.call.span, mend)


def _falls_at(parameter: Var, one: _Recursion) -> Term:
    return implies(one.conditions, op("<", _at_call(parameter, one.call), parameter))
