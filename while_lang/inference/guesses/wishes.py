"""What the triple wants to be true, and the same with a bound replaced by a counter.

This is the textbook's first advice: from `r * r <= n` take it as it is, and from
`exists k in 0..n-1: a[k] = m` take `exists k in 0..i-1: a[k] = m`.
"""

from collections.abc import Iterator, Sequence

from while_lang.algebra.linear import ONE, collected_inside, difference
from while_lang.algebra.tidying import opposite
from while_lang.inference.heads import Head
from while_lang.inference.problem import Problem
from while_lang.inference.samples import Samples
from while_lang.logic.definedness import cannot_fault
from while_lang.logic.wp import wp
from while_lang.semantics.values import State
from while_lang.solver.rewriting.preparation import expanded
from while_lang.syntax.programs import (
    Assert,
    Claim,
    Loop,
    Program,
    assigned,
    loops,
    sequence,
    steps,
    walk,
)
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import (
    COMPARISONS,
    Binder,
    Op,
    Sort,
    Term,
    children,
    conjuncts,
    op,
    plus,
    size,
    subterms,
    with_children,
)

_LARGEST = 120  # symbols in one wish
_LARGE = 1000  # a variable that gets beyond this is no counter
_LONGEST_TAIL = 12
_MOST_WISHES = 30
_MOST_GENERALISED = 400


def wishes(head: Head, problem: Problem) -> list[Term]:
    """The conjuncts of the triple's assertions, and of what must hold when the loop is left."""
    triple = problem.triple
    stated = [_needed_after(head, triple.program, triple.post), triple.post]
    for command in walk(triple.program):
        stated.append(cannot_fault(command))
        match command:
            case Assert(condition) | Claim(condition):
                stated.append(condition)
            case _ if isinstance(command, Loop):
                stated += command.invariants
    found = [part for whole in [*stated, triple.pre] for part in _parts(whole)]
    return [wish for wish in dict.fromkeys(found) if size(wish) <= _LARGEST][:_MOST_WISHES]


def _needed_after(head: Head, program: Program, post: Term) -> Term:
    """The postcondition, moved back over the loop-free commands that end the program."""
    commands = steps(program)
    last = max((at for at, command in enumerate(commands) if loops(command)), default=0)
    tail = sequence(*commands[last + 1 :])
    return wp(tail, post) if len(list(walk(tail))) <= _LONGEST_TAIL else post


def _parts(assertion: Term) -> Iterator[Term]:
    """Conjuncts; also those under a condition, and the two halves of `<==>`."""
    for part in conjuncts(assertion):
        match part:
            case Op("==>", (condition, then)):
                yield from (op("==>", condition, inner) for inner in _parts(then))
            case Op("<==>", (left, right)):
                yield from (
                    part,
                    op("==>", left, right),
                    op("==>", opposite(left), opposite(right)),
                )
            case _:
                yield part


def plain_wishes(head: Head, problem: Problem, samples: Samples) -> list[Term]:
    """The wishes as they are, and the triple's comparisons either way, weakened or not."""
    found = wishes(head, problem)
    states = samples.states(head)
    for test in problem.comparisons(head):
        weaker = [Op(relation, test.args) for relation in ("<=", ">=", "!=")]
        true = [one for one in weaker if samples.agree_with(one, states)]
        found += [Op("=", test.args)] if true[:2] == weaker[:2] else true
    return samples.likely(found, head)


def generalised_wishes(head: Head, problem: Problem, samples: Samples) -> list[Term]:
    """The wishes with a counter in place of a bound; else, as they must be when the loop ends."""
    states, written = samples.states(head, 120), assigned(problem.triple.program)
    small = [
        variable
        for variable in head.numbers[::-1]
        if variable in written and max(map(abs, samples.column(variable, states) or [0])) < _LARGE
    ]
    counters = [plus(variable, step) for variable in small for step in (0, -1, 1)]
    found: dict[Term, None] = {}
    for wish in wishes(head, problem):
        bare = [wish.args[1]] if isinstance(wish, Op) and wish.op == "==>" else []
        forms = [
            new for form in (*bare, wish) for new in (form, *_generalised(form, counters, head))
        ]
        found.update(dict.fromkeys(forms[:_MOST_GENERALISED]))
    true = samples.likely(found, head, len(states))
    return [guess for guess in true if not _is_idle(guess, samples, states)]


def _is_idle(guess: Term, samples: Samples, states: Sequence[State]) -> bool:
    """Whether some part of it does nothing: an empty range, or a comparison like `i < i + 1`."""
    for part in subterms(expanded(guess), under_binders=False):
        match part:
            case Binder(bounds=(low, high)) if samples.agree_with(op(">=", low, high), states):
                return True
            case Op(name, sides) if name in COMPARISONS and difference(*sides).keys() <= {ONE}:
                return True
    return False


def _generalised(wish: Term, counters: Sequence[Term], head: Head) -> Iterator[Term]:
    ranges = [part for part in subterms(wish) if isinstance(part, Binder) and part.bounds]
    for bound in dict.fromkeys(bound for part in ranges for bound in part.bounds or ()):
        yield from (_with_bound(wish, bound, counter) for counter in counters)
    limits = [bound for part in ranges for bound in part.bounds or ()]
    for variable in free_variables(*limits or [wish]):
        if variable.sort is Sort.INT:
            for counter in counters:
                if variable not in free_variables(counter):
                    yield collected_inside(substitute(wish, {variable: counter}))


def _with_bound(term: Term, bound: Term, other: Term) -> Term:
    """The term with another bound in each range that has this one."""
    parts = [_with_bound(child, bound, other) for child in children(term)]
    if isinstance(term, Binder) and term.bounds:
        if term.var in free_variables(other):
            return term
        parts[:2] = [other if own == bound else own for own in term.bounds]
    return with_children(term, parts)


def exit_wishes(head: Head, problem: Problem, samples: Samples) -> list[Term]:
    """`guard or wish`: the last resort, for what is true only once the loop is over."""
    if head.loop.guard is None:
        return []
    return samples.likely([op("or", head.loop.guard, one) for one in wishes(head, problem)], head)
