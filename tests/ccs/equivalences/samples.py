"""Random graphs, and pairs of processes that are often close to equivalent."""

from ccs.syntax.actions import TAU
from ccs.syntax.terms import NIL, Prefix, Sum
from tests.ccs.generate import ACTIONS, lts_of, random_process, rules_of, term_of


def random_graph(rng, states, labels=(0, 0, 1, 2)):
    """Half of them have nearly all moves forwards, which makes long chains of classes."""
    forwards = rng.random() < 0.5

    def target(source):
        ahead = forwards and rng.random() < 0.95
        return min(source + rng.randint(1, 3), states - 1) if ahead else rng.randrange(states)

    return [
        list({(rng.choice(labels), target(source)) for _ in range(rng.choice([0, 1, 1, 2, 2, 3]))})
        for source in range(states)
    ]


def script_of(graph, stem):
    names = ["tau", "a", "b", "c"]
    return "".join(
        f"{stem}{state} = {' + '.join(f'{names[a]}.{stem}{to}' for a, to in moves) or 0}\n"
        for state, moves in enumerate(graph)
    )


def two_graphs(rng):
    """Rules, and two processes whose definitions differ by a move or two."""
    graph = random_graph(rng, rng.randint(2, 7))
    graph[0].append((rng.randrange(3), 1))
    other = [list(moves) for moves in graph]
    for _ in range(rng.randint(1, 2)):
        moves = rng.choice(other)
        paths = [(a or b, t) for a, s in moves for b, t in other[s] if not (a and b)]
        shortcut = paths and rng.random() < 0.6  # which keeps weak bisimilarity
        moves.append(
            rng.choice(paths) if shortcut else (rng.randrange(3), rng.randrange(len(other)))
        )
    rules = rules_of(script_of(graph, "P") + script_of(other, "Q"))
    return rules, *rng.sample([term_of("P0", rules), term_of("Q0", rules)], 2)


def two_terms(rng):
    """Rules, a random term, and the same with one of its parts changed."""
    while True:
        term = random_process(rng, 3)
        other = _changed(rng, term)
        if other is not term and lts_of(term, other).states <= 24:
            return rules_of(), *rng.sample([term, other], 2)


def _changed(rng, term):
    if term.children() and rng.random() < 0.7:
        chosen = rng.choice(term.children())
        return term.map(lambda part: _changed(rng, part) if part is chosen else part)
    extra = Prefix(rng.choice(ACTIONS), NIL)
    silent = Prefix(TAU, term)
    return rng.choice([silent, Sum((term, silent)), Sum((term, term)), Sum((term, extra)), extra])
