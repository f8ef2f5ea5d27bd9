"""Inputs of any size: `python benchmarks/models.py FAMILY N` prints one.

Every CCS family defines `Impl`, and `Spec` if it has a specification. The text is plain enough
for CAAL to read too.
"""

import sys
from collections.abc import Callable, Sequence

Machines = dict[str, list[tuple[str, str]]]  # each state's (action, next state)


def _network(machines: Machines, start: Sequence[str], channels: Sequence[str] = ()) -> str:
    lines = [
        f"{name} = {' + '.join(f'{action}.{target}' for action, target in moves)};"
        for name, moves in machines.items()
    ]
    restriction = f" \\ {{{', '.join(channels)}}}" if channels else ""
    return "\n".join([*lines, f"Impl = ({' | '.join(start)}){restriction};"])


def _specification(n: int) -> list[str]:
    return ["Spec", *(f"S{i}" for i in range(1, n))]


def scheduler(n: int, quiet: bool = False) -> str:
    """Milner's scheduler: 3n * 2^(n-1) states, no two strongly bisimilar."""
    machines: Machines = {}
    for i in range(n):
        finish, pass_on = "tau" if quiet else f"b{i}", f"'c{(i + 1) % n}"
        machines |= {
            f"W{i}": [(f"c{i}", f"A{i}")],
            f"A{i}": [(f"a{i}", f"C{i}")],
            f"C{i}": [(finish, f"D{i}"), (pass_on, f"E{i}")],
            f"D{i}": [(pass_on, f"W{i}")],
            f"E{i}": [(finish, f"W{i}")],
        }
    if quiet:
        names = _specification(n)
        machines |= {names[i]: [(f"a{i}", names[(i + 1) % n])] for i in range(n)}
    start = ["A0", *(f"W{i}" for i in range(1, n))]
    return _network(machines, start, [f"c{i}" for i in range(n)])


def quiet_scheduler(n: int) -> str:
    """The scheduler with every b hidden: weakly bisimilar to the cycle a0 a1 ..."""
    return scheduler(n, quiet=True)


def buffers(n: int) -> str:
    """n linked one-place buffers (2^n states): weakly bisimilar to one n-place buffer."""
    machines: Machines = {}
    for i in range(n):
        machines[f"E{i}"] = [(f"c{i}" if i else "put", f"F{i}")]
        machines[f"F{i}"] = [(f"'c{i + 1}" if i < n - 1 else "get", f"E{i}")]
    names = _specification(n + 1)
    for held, name in enumerate(names):
        machines[name] = [("put", names[held + 1])] if held < n else []
        machines[name] += [("get", names[held - 1])] if held else []
    return _network(machines, [f"E{i}" for i in range(n)], [f"c{i}" for i in range(1, n)])


def philosophers(n: int) -> str:
    """Dining philosophers who all take the left fork first: one deadlock, n steps away."""
    machines: Machines = {}
    for i in range(n):
        right = (i + 1) % n
        steps = [f"'up{i}", f"'up{right}", f"eat{i}", f"'down{i}", f"'down{right}"]
        for k, action in enumerate(steps):
            machines[f"P{i}_{k}"] = [(action, f"P{i}_{(k + 1) % len(steps)}")]
        machines[f"Free{i}"] = [(f"up{i}", f"Held{i}")]
        machines[f"Held{i}"] = [(f"down{i}", f"Free{i}")]
    start = [name for i in range(n) for name in (f"P{i}_0", f"Free{i}")]
    return _network(machines, start, [f"{use}{i}" for i in range(n) for use in ("up", "down")])


def ring(n: int) -> str:
    """One cycle of n states with a single b: n rounds of naive refinement."""
    return _network({f"R{i}": [("a" if i else "b", f"R{(i + 1) % n}")] for i in range(n)}, ["R0"])


def ifs(n: int) -> str:
    """A triple whose textbook weakest precondition has 2^n branches."""
    branches = [f"if y{i} > 0 then x := x + 1 else x := x + 2 fi" for i in range(n)]
    return "{ x = 0 }\n" + ";\n".join(branches) + f"\n{{ {n} <= x <= {2 * n} }}"


def assignments(n: int) -> str:
    """A triple with n assignments in a row, each of which uses the one before."""
    steps = ["y := x + 1", "x := y + 1"] * (n // 2)
    return "{ x = 0 }\n" + ";\n".join(steps) + f"\n{{ x = {len(steps)} }}"


FAMILIES: dict[str, Callable[[int], str]] = {
    family.__name__.replace("_", "-"): family
    for family in (scheduler, quiet_scheduler, buffers, philosophers, ring, ifs, assignments)
}

if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in FAMILIES or not sys.argv[2].isdigit():
        sys.exit(f"usage: models.py {'|'.join(FAMILIES)} N")
    print(FAMILIES[sys.argv[1]](int(sys.argv[2])))
