"""Equalities with `!`, `^`, gcd, sums and the user's functions.

The triple's own uses of them, such as `n!`, are tried with other arguments: `i!`, `(i - 1)!`. An
equality is found where one of these, or a variable times it, is a linear combination of the
variables and the original uses: `y = i!`, or `y * x! = n!`.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, islice, product

from while_lang.algebra.linear import ONE, collected
from while_lang.inference.guesses.polynomials import independent_variables
from while_lang.inference.guesses.powers import multiplications
from while_lang.inference.guesses.span import Span
from while_lang.inference.heads import Head
from while_lang.inference.problem import Problem
from while_lang.inference.samples import Samples
from while_lang.inference.wording import equation
from while_lang.semantics.values import State
from while_lang.solver.smt.encoding import is_fold, is_opaque
from while_lang.syntax.programs import assigned, terms_of
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import (
    Apply,
    Binder,
    Num,
    Op,
    Sort,
    Term,
    Var,
    children,
    is_division,
    op,
    plus,
    sort_of,
    subterms,
    with_children,
)

_STATES = 90
_MOST_USES = 6
_MOST_VARIATIONS = 150
_MOST_FOR_PRODUCTS = 4  # variables
_LARGE = 200  # an argument beyond this may take long to compute with
_LONGEST = 6
_SOME_NUMBER = Var("#number")


def closed_forms(head: Head, problem: Problem, samples: Samples) -> list[Term]:
    return _forms([use for use in _uses(problem) if not is_division(use)], head, samples)


def quotient_forms(head: Head, problem: Problem, samples: Samples) -> list[Term]:
    """The same for `/` and `%` by a variable. A polynomial is plainer, where there is one."""
    return _forms(list(filter(is_division, _uses(problem))), head, samples)


def _forms(uses: Sequence[Term], head: Head, samples: Samples) -> list[Term]:
    states = samples.states(head, _STATES) if uses else []
    if not states:
        return []
    variables = independent_variables(head, states)
    span = Span(len(states))
    originals = [use for use in uses if {*free_variables(use)} <= head.visible - head.assigned]
    squares = combinations_with_replacement(variables, 2)
    products = [op("*", *pair) for pair in squares] if len(variables) <= _MOST_FOR_PRODUCTS else []
    found: list[Term] = []
    for term in [ONE, *variables, *originals, *products]:
        if (column := samples.column(term, states)) and not span.is_crowded():
            total = span.relation(term, column, extend=True)
            if total and term in originals:
                found.append(equation(term, total))
    varied = dict.fromkeys(new for use in uses for new in _variations(use, head, samples, states))
    for term in varied:
        found += _equalities(term, head, span, samples, states)
    return samples.likely(found, head)


def _equalities(
    term: Term, head: Head, span: Span, samples: Samples, states: Sequence[State]
) -> Iterator[Term]:
    if term in span.terms or not (column := samples.column(term, states)):
        return
    total = span.relation(term, column)
    if total is not None:
        if 0 < len(total) <= _LONGEST:
            yield equation(term, total)
        return
    for variable in head.numbers:
        factors = samples.column(variable, states) or []
        multiple = op("*", variable, term)
        total = span.relation(multiple, list(map(int.__mul__, factors, column))) or {}
        if len(total) <= _LONGEST and any(map(_is_special, total)):
            yield equation(multiple, total)


def _is_special(term: Term) -> bool:
    match term:
        case Op("^", (_, Num())):
            return False
        case Op("abs" | "min" | "max"):
            return True
    return is_opaque(term) and sort_of(term) is Sort.INT


def _uses(problem: Problem) -> list[Term]:
    """Those in the triple, and the powers and factorials that `p := p * x` may be computing."""
    whole = [problem.triple.post, *terms_of(problem.triple)]
    uses = list(filter(_is_special, subterms(*whole)))
    written = assigned(problem.triple.program)
    for variable, factor in multiplications(problem):
        is_counter = not {*free_variables(factor)}.isdisjoint(written)
        if factor != variable:
            uses.append(op("!", factor) if is_counter else op("^", factor, _SOME_NUMBER))
    return list(dict.fromkeys(uses))[:_MOST_USES]


def _variations(use: Term, head: Head, samples: Samples, states: Sequence[State]) -> Iterator[Term]:
    """The use with one argument changed in many ways, or with several changed to variables."""
    parts = list(children(use))
    slots = [at for at, part in enumerate(parts) if sort_of(part) is Sort.INT]
    slots = slots[:2] if is_fold(use) else slots
    counters = [*head.changing, *[one for one in head.fixed if one not in free_variables(use)]]
    counters = [one for one in counters if len({*(samples.column(one, states) or ())}) > 1]
    affordable = {at: _affordable(use, at, counters, samples, states) for at in slots}
    found: list[Term] = [use]
    for at in slots:
        for argument in _arguments(parts[at], affordable[at], head):
            found.append(with_children(use, [*parts[:at], argument, *parts[at + 1 :]]))
    options = [[part, *affordable.get(at, ())] for at, part in enumerate(parts)]
    found += [with_children(use, chosen) for chosen in islice(product(*options), _MOST_VARIATIONS)]
    if isinstance(use, Binder):
        found += [with_children(use, [*pair, use.body]) for pair in _inner_ranges(head.changing)]
    for fixed in free_variables(use):
        if fixed.sort is Sort.INT and not isinstance(use, Op):
            shared = set.intersection(*[set(affordable[at]) for at in slots]) if slots else set()
            found += [substitute(use, {fixed: new}) for new in head.changing if new in shared]
    found = [term for term in found if len({*children(term)}) == len(parts) or term == use]
    return (term for term in found if {*free_variables(term)} <= head.visible)


def _inner_ranges(counters: Sequence[Var]) -> Iterator[tuple[Term, Term]]:
    for low, high in product(counters[:3], repeat=2):
        if low != high:
            yield low, plus(high, -1)


def _arguments(original: Term, counters: Sequence[Var], head: Head) -> Iterator[Term]:
    for counter in counters:
        yield from (plus(counter, step) for step in (0, -1, 1))
        if counter in head.assigned and not isinstance(original, Num):
            yield from (collected(plus(op("-", original, counter), step)) for step in (0, 1, -1))


def _affordable(
    use: Term, slot: int, variables: Sequence[Var], samples: Samples, states: Sequence[State]
) -> list[Var]:
    """The variables that can be an argument without making the value enormous."""
    if not _costs_work(use, slot):
        return list(variables)

    def largest(term: Term) -> int:
        known = {*free_variables(term)} <= {Var(name) for name in states[0]}
        return max(map(abs, (known and samples.column(term, states)) or [0]))

    limit = max(_LARGE, 2 * largest(children(use)[slot]))
    return [variable for variable in variables if largest(variable) <= limit]


def _costs_work(use: Term, slot: int) -> bool:
    """Whether the work grows with this argument, as with an exponent but not an accumulator."""
    match use:
        case Apply(function):
            parts = subterms(function.body)
            tests = [part.args[0] for part in parts if isinstance(part, Op) and part.op == "if"]
            return not tests or function.parameters[slot] in free_variables(*tests)
        case Op(name):
            return (name, slot) in (("!", 0), ("^", 1))
    return True
