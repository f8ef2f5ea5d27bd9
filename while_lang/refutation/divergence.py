"""Showing that a loop which seems not to end really does not: a set of states it never leaves.

The set is guessed from the last states of a long run. The kernel proves that it is closed.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from while_lang.logic.kernel import Kernel, NotValid, obligations
from while_lang.logic.obligations import Kind, all_of
from while_lang.refutation.failure import Trap
from while_lang.refutation.sampling import constants
from while_lang.semantics.interpreter import Interpreter, Run, replaying
from while_lang.semantics.values import State
from while_lang.solver.validity import Effort, Solver, Status
from while_lang.syntax.programs import (
    Assert,
    Assign,
    Assume,
    Claim,
    For,
    Havoc,
    If,
    Loop,
    Program,
    Repeat,
    Skip,
    Triple,
    While,
    evaluated,
    loops,
    rewrite,
    sequence,
    variables,
    walk,
    without_annotations,
)
from while_lang.syntax.substitution import free_variables, fresh, substitute
from while_lang.syntax.terms import (
    Binder,
    Bool,
    Num,
    Op,
    Sort,
    Term,
    Var,
    comparisons,
    conj,
    conjuncts,
    implies,
    negation,
    op,
    subterms,
)

_STATES_KEPT = 12
_LONGEST_NUMBER = 2_000  # bits
_MOST_VARIABLES = 8


def find_trap(triple: Triple, run: Run, solver: Solver, fewest_passes: int = 0) -> Trap | None:
    """A trap into which a run that was given up has fallen, if one can be proved.

    A loop that has made only few passes in a row is not suspected.
    """
    in_a_row: Counter[int] = Counter()
    inner = {id(loop): [id(one) for one in loops(loop)[1:]] for loop in loops(triple.program)}
    heads: dict[int, deque[State]] = defaultdict(lambda: deque(maxlen=_STATES_KEPT))
    last_choices: dict[int, int] = {}
    replay = replaying(run.choices)

    def choose(command: Program) -> int:
        last_choices[id(command)] = replay(command)
        return last_choices[id(command)]

    def watch(command: Program, state: State) -> None:
        in_a_row[id(command)] += 1
        for restarted in inner.get(id(command), ()):
            in_a_row[restarted] = 0
        if all(v.bit_length() < _LONGEST_NUMBER for v in state.values() if isinstance(v, int)):
            heads[id(command)].append(dict(state))

    Interpreter(solver.evaluator).run(triple.program, run.start, choose, run.passes - 1, watch)
    for loop in loops(triple.program):
        states = list(heads[id(loop)])
        is_running = in_a_row[id(loop)] > fewest_passes and any(c is run.at for c in walk(loop))
        if states and is_running and not isinstance(loop, For):
            guesses = _guesses(loop, states[len(states) // 2 :], triple, solver)
            if (closed := _closed_set(guesses, _one_pass(loop, last_choices), solver)) is not None:
                return Trap(loop, closed)
    return None


def _one_pass(loop: While | Repeat, choices: dict[int, int]) -> Program:
    """A pass that must come back to the head: it faults where it would leave, or be cut off."""
    body = _decided(loop.body, choices)
    if loop.guard is None:
        return body
    if isinstance(loop, While):
        return sequence(Assert(loop.guard), body)
    return sequence(body, Assert(negation(loop.guard)))


def _decided(program: Program, choices: dict[int, int]) -> Program:
    """The program with the same choice made each time, and no annotations."""
    by_place = {(type(c), c.span): choices[id(c)] for c in walk(program) if id(c) in choices}

    def decide(command: Program) -> Program:
        choice = by_place.get((type(command), command.span), 0)
        match command:
            case Havoc(target):
                return Assign((target,), (Num(choice),))
            case If(None):
                return replace(command, guard=Bool(choice != 0))
            case Assume(condition):
                return Assert(condition)
            case Claim():
                return Skip()
        return command

    return without_annotations(rewrite(program, decide))


def _guesses(loop: Loop, states: list[State], triple: Triple, solver: Solver) -> list[Term]:
    """Simple facts that are true in all the states, the most telling first."""
    guards = [term for c in walk(loop) if isinstance(c, If | Loop) for term in evaluated(c)]
    tests = comparisons(*guards)
    numbers: list[Term] = [one for one in variables(loop) if one.sort is Sort.INT]
    del numbers[_MOST_VARIABLES:]
    pairs = [(test.args[0], test.args[1]) for test in tests] + list(combinations(numbers, 2))
    quantities = numbers + [a if b == Num(0) else op("-", a, b) for a, b in pairs]
    moduli = sorted({2, *[abs(c) for c in constants(triple) if 2 <= abs(c) <= 1000]})[:6]
    found = [*conjuncts(conj(*evaluated(loop))), *tests, *map(negation, tests)]
    found += [op(name, a, b) for a, b in pairs for name in ("=", "<", ">", "<=", ">=")]
    found += [claim for test in tests for claim in _from_here_on(test, states[0], solver)]
    found += _bounds(list(dict.fromkeys(quantities)), moduli, states[0], solver)
    truth = solver.evaluator.truth
    return [one for one in dict.fromkeys(found) if all(truth(one, state) for state in states)]


def _from_here_on(test: Op, state: State, solver: Solver) -> Iterator[Term]:
    """A test of `a[i]` may go the same way at all later indices, or at all earlier ones."""
    outcome = test if solver.evaluator.truth(test, state) else negation(test)
    other = fresh(Var("k"), state)
    for part in subterms(test):
        for index in (
            free_variables(part.args[1]) if isinstance(part, Op) and part.op == "select" else ()
        ):
            if index.sort is Sort.INT:
                there = substitute(outcome, {index: other})
                for side in (">=", "<="):
                    yield Binder("forall", other, None, implies(op(side, other, index), there))


def _bounds(
    quantities: Sequence[Term], moduli: Sequence[int], state: State, solver: Solver
) -> Iterator[Term]:
    measured = [one for one in quantities if solver.evaluator.truth(op("=", one, one), state)]
    values = [(one, solver.evaluator.specified(one, state)) for one in measured]
    for quantity, _ in values:
        yield from (op(name, quantity, 0) for name in (">=", "<=", ">", "<"))
    yield from (op("=", op("%", one, m), value % m) for one, value in values for m in moduli)
    for quantity, _ in values:
        yield from (op(name, quantity, bound) for name in "<>" for bound in (1, *moduli))
    yield from (op(name, one, value) for one, value in values for name in ("=", ">=", "<="))


def _closed_set(facts: list[Term], one_pass: Program, solver: Solver) -> Term | None:
    """Drop the facts that a pass can break, then those that are not needed."""
    while True:
        kept = [one for one in obligations(_keeps(facts, one_pass)) if one.kind is Kind.POST]
        answer = solver.decide(all_of(kept), Effort.QUICK)
        if answer.status is Status.VALID:
            break
        if answer.state is not None and not answer.unspecified:
            broken = [
                one for one in kept if solver.evaluator.truth(one.goal, answer.state) is False
            ]
        else:
            broken = [one for one in kept if not solver.proves(one.formula)]
        if not broken:
            return None
        facts = [fact for fact in facts if all(fact != one.claim for one in broken)]
    return conj(*_fewest(facts, one_pass, solver)) if _is_closed(facts, one_pass, solver) else None


def _fewest(facts: list[Term], one_pass: Program, solver: Solver) -> list[Term]:
    size = max(1, len(facts) // 2)
    while size:
        for start in reversed(range(0, len(facts), size)):
            if _is_closed(fewer := facts[:start] + facts[start + size :], one_pass, solver):
                facts = fewer
        size //= 2
    return facts


def _keeps(facts: list[Term], one_pass: Program) -> Triple:
    return Triple(conj(*facts), one_pass, conj(*facts))


def _is_closed(facts: list[Term], one_pass: Program, solver: Solver) -> bool:
    goal = _keeps(facts, one_pass)
    if not solver.proves(all_of(obligations(goal))):
        return False
    try:
        Kernel(solver).annotated(goal, Effort.QUICK).conclude()
    except NotValid:
        return False
    return True
