"""Damaged scripts get results, never a crash or a hang."""

import random

from tests.support import CASES, results

PIECES = [
    *"()[]{}<>.+|\\/,;:=*#'¬?!-^0 \n\"τν⌢⟪⟧◇",
    *("..", " if ", " then ", " else ", "rec x.", "sum i in ", "tau", "(x)", "[1]", "{a/b}"),
    *(" min= ", "max X.", "|=", "set ", "range ", "values ", "prop ", "agent ", "99", "nil"),
]
LOOKING = ["lts {} 2", "info {}", "traces weak {} 2", "step {}\n1\nundo"]


def mutated(rng, text):
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randrange(len(text) + 1), rng.randrange(len(text) + 1)
        inserted = rng.choice(["", rng.choice(PIECES), text[other : other + rng.randint(1, 12)]])
        text = text[:at] + inserted + text[at + rng.choice([0, 0, 1, 1, 3]) :]
    return text


def crashes(rng, rounds):
    scripts = [path.read_text("utf-8").splitlines() for path in sorted(CASES.glob("ccs/*.ccs"))]
    for _ in range(rounds):
        lines = rng.choice(scripts)
        start = rng.randrange(len(lines))
        chosen = lines[start : start + 4]
        script = "\n".join([*chosen, rng.choice(LOOKING).format((chosen[0] + " P").split()[0])])
        script = mutated(rng, script)
        found = results(script, "fuzz.ccs", max_states=50, timeout=2)
        yield from ((script, result.evidence) for result in found if "bug" in result.evidence)


def test_mutated_scripts_never_crash():
    assert not list(crashes(random.Random(0), 600))
