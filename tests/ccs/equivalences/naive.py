"""Each relation by its definition, on graphs small enough for that. Label 0 is tau."""

from itertools import product

TAU = 0


def steps(graph, states, label):
    return frozenset(to for state in states for a, to in graph[state] if a == label)


def closure(graph, states):
    states = frozenset(states)
    while not steps(graph, states, TAU) <= states:
        states |= steps(graph, states, TAU)
    return states


def weak_steps(graph, states, label):
    before = closure(graph, states)
    return before if label == TAU else closure(graph, steps(graph, before, label))


def initials(graph, state):
    return {label for label, _ in graph[state]}


def diverges(graph, state):
    """A run of more taus than there are states goes round a cycle."""
    states = {state}
    for _ in graph:
        states = steps(graph, states, TAU)
    return bool(states)


def rounds(graph, transfer, symmetric, start=lambda p, q: True):
    """The approximations of the greatest relation whose pairs all pass `transfer`."""
    related = {(p, q) for p, q in product(range(len(graph)), repeat=2) if start(p, q)}
    while True:
        yield related
        kept = {(p, q) for p, q in related if transfer(graph, related, p, q)}
        if symmetric:
            kept = {(p, q) for p, q in kept if (q, p) in kept}
        if kept == related:
            return
        related = kept


def greatest(*arguments):
    return list(rounds(*arguments))[-1]


def strong_transfer(graph, related, p, q):
    return all(any((p1, q1) in related for q1 in steps(graph, {q}, a)) for a, p1 in graph[p])


def weak_transfer(graph, related, p, q):
    return all(any((p1, q1) in related for q1 in weak_steps(graph, {q}, a)) for a, p1 in graph[p])


def branching_transfer(graph, related, p, q):
    return all(
        (a == TAU and (p1, q) in related)
        or any(
            (p, q1) in related and (p1, q2) in related
            for q1 in closure(graph, {q})
            for q2 in steps(graph, {q1}, a)
        )
        for a, p1 in graph[p]
    )


def congruence(graph):
    weak = greatest(graph, weak_transfer, True)

    def answers(q, a):
        return closure(graph, steps(graph, closure(graph, {q}), a))

    def first_moves(p, q):
        return all(any((p1, q1) in weak for q1 in answers(q, a)) for a, p1 in graph[p])

    return {(p, q) for p, q in weak if first_moves(p, q) and first_moves(q, p)}


def ready_simulation(graph):
    def equally_ready(p, q):
        return initials(graph, p) == initials(graph, q)

    return greatest(graph, strong_transfer, False, equally_ready)


RELATIONS = {
    "strong": lambda graph: greatest(graph, strong_transfer, True),
    "weak": lambda graph: greatest(graph, weak_transfer, True),
    "branching": lambda graph: greatest(graph, branching_transfer, True),
    "congruence": congruence,
    "simulation": lambda graph: greatest(graph, strong_transfer, False),
    "weak-simulation": lambda graph: greatest(graph, weak_transfer, False),
    "ready-simulation": ready_simulation,
}


def refusals(graph, states):
    """Every set of actions that one of the stable states refuses."""
    visible = sorted({a for moves in graph for a, _ in moves} - {TAU})
    sets = [
        frozenset(a for a, taken in zip(visible, choice, strict=True) if taken)
        for choice in product([False, True], repeat=len(visible))
    ]
    stable = [state for state in states if TAU not in initials(graph, state)]
    return {refused for refused in sets for s in stable if not refused & initials(graph, s)}


# Whether traces are weak, and what else is seen in the set of states that one leads to.
TRACES = {
    "trace": (False, lambda graph, states: set()),
    "weak-trace": (True, lambda graph, states: set()),
    "maximal-trace": (False, lambda graph, states: {"ends" for s in states if not graph[s]}),
    "weak-maximal-trace": (
        True,
        lambda graph, states: {"ends" for s in states if not graph[s] or diverges(graph, s)},
    ),
    "failures": (True, refusals),
}


def seen_after(name, graph, state, trace):
    weak, observe = TRACES[name]
    states = closure(graph, {state}) if weak else {state}
    for label in trace:
        states = (weak_steps if weak else steps)(graph, states, label)
    return observe(graph, states) | ({"possible"} if states else set())


def shortest_unmatched(name, graph, p, q):
    """The length of a shortest trace after which p shows what q does not, or None."""
    weak, observe = TRACES[name]
    step = weak_steps if weak else steps
    letters = {a for moves in graph for a, _ in moves} - ({TAU} if weak else set())
    level = {tuple(closure(graph, {s}) if weak else frozenset({s}) for s in (p, q))}
    seen, length = set(), 0
    while level:
        if any(not qs or not observe(graph, ps) <= observe(graph, qs) for ps, qs in level):
            return length
        seen |= level
        level = {(step(graph, ps, a), step(graph, qs, a)) for ps, qs in level for a in letters}
        level = {(ps, qs) for ps, qs in level if ps} - seen
        length += 1
    return None


def is_below(name, graph, p, q):
    if name in TRACES:
        return shortest_unmatched(name, graph, p, q) is None
    return (p, q) in RELATIONS[name](graph)
