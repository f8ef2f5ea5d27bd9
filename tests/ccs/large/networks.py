"""Random networks and graphs, for comparing the arrays with the plain algorithms."""

import random

from ccs.semantics.exploration import Exploration
from ccs.syntax.actions import IN, OUT, TAU
from ccs.syntax.terms import NIL, Link, Par, Prefix, Relabel, Restrict, Substitute, Sum, constant
from prover.base.limits import Budget
from tests.ccs.generate import CHANNELS, random_process, random_renaming, rules_of

MACHINES = 12
_ACTIONS = ["a", "'a", "b", "'b", "c", "'c", "in", "'out", "tau", "a(1)", "'a(1)", "b(x: 0..1)"]


def random_rules(rng):
    """Machines M0, M1, ... of a few states each, and a named network of two of them."""
    lines = ["Pair = (M0 | M1) \\ {a}"]
    for machine in range(MACHINES):
        names = [f"M{machine}" + "'" * primes for primes in range(rng.randint(1, 3))]
        for name in names:
            targets = [*names, *names, *names, "0"]
            moves = [f"{rng.choice(_ACTIONS)}.{rng.choice(targets)}" for _ in range(3)]
            lines.append(f"{name} = {' + '.join(moves[: rng.randint(1, 3)])}")
    return rules_of("\n".join(lines))


def random_network(rng, size):
    if size == 1:
        machine = constant(f"M{rng.randrange(MACHINES)}")
        network = rng.choice([machine] * 6 + [constant("Pair"), random_process(rng, 2)])
    else:
        left = rng.randint(1, size - 1)
        sides = random_network(rng, left), random_network(rng, size - left)
        network = Link(*sides) if rng.random() < 0.2 else Par(sides)
    return rng.choice(
        [network] * 4
        + [
            Restrict(network, tuple(rng.sample(CHANNELS, rng.randint(1, 2)))),
            Relabel(network, random_renaming(rng, [*CHANNELS, IN, OUT.complement(), TAU])),
            Substitute(network, random_renaming(rng)),
        ]
    )


def random_forking(rng, size):
    """Networks behind prefixes and in sums, at any depth, which often lead to the same states."""
    if size <= 2 and rng.random() < 0.6:
        return random_network(rng, size)
    one = random_forking(rng, size - 1) if size > 1 else constant("Pair")
    other = random_forking(rng, rng.randint(1, max(1, size - 2))) if size > 1 else NIL
    both, (first, second) = Par((one, other)), rng.choices([TAU, IN, *CHANNELS], k=2)
    rival = rng.choice([one, Par((other, one)), Par((one, other, NIL)), Par((one, NIL)), both])
    return rng.choice(
        [
            Prefix(first, both),
            Sum((both, Prefix(first, rival))),
            Sum((Prefix(first, both), Prefix(second, Prefix(first, rival)))),
            Par((Prefix(first, one), Prefix(first.complement() if first != TAU else IN, other))),
            Restrict(Prefix(IN, both), (rng.choice(CHANNELS),)),
            Link(Prefix(first, one), other),
        ]
    )


def networks(seed, count=6, most_states=300):
    """Rules, a network, and its LTS by the plain rules. Those of odd seeds fork."""
    rng = random.Random(seed)
    rules = random_rules(rng)
    while count:
        size = rng.randint(2, 6)
        term = random_forking(rng, min(size, 4)) if seed % 2 else random_network(rng, size)
        exploration = Exploration(rules, Budget(), term)
        if exploration.grow(most_states):
            count -= 1
            yield rules, term, exploration.lts


def random_moves(rng):
    """A graph with many silent moves, which mostly lead forwards so that few states collapse."""
    states, labels = rng.randint(1, 40), rng.choice([[0, 1], [0, 0, 1, 2], [0, 0, 0, 1, 2, 3]])
    backwards = rng.choice([0, 0.05, 0.5])

    def move(state):
        label = rng.choice(labels)
        if label or rng.random() < backwards:
            return label, rng.randrange(states)
        return (0, rng.randrange(state + 1, states)) if state + 1 < states else (1, state)

    return [sorted({move(s) for _ in range(rng.choice([0, 1, 1, 2, 2, 3]))}) for s in range(states)]
