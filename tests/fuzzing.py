"""Runs mutated examples through the interpreter, and looks for crashes and hangs.

For a long run: `python -m tests.fuzzing SECONDS [FIRST_SEED]`.
"""

import os
import random
import re
import sys
import time
import traceback
from functools import cache

from prover.base.limits import Limits
from prover.base.source import Source
from prover.interpreter.languages import HALVES, new_language
from prover.interpreter.session import Session
from prover.interpreter.table import shared_commands
from prover.render.data import as_data
from prover.render.text import plain_text
from tests.support import ROOT

_TOKEN = re.compile(r"\w+|\s+|.", re.DOTALL)
_ODD = [
    *"(){}[]<>;.,'\"\\|?!*-^\n\t\x1b²𝑥τ¬∀̄",
    "0",
    "-1",
    "10^9",
    "9" * 30,
    "\n\n",
    "not ",
    "end\n",
]
_MOST_LINES = 25
_SECONDS_FOR_A_HANG = 30


@cache
def examples():
    files = [*ROOT.glob("tests/cases/*/*"), *ROOT.glob("exercises/*/*")]
    files += [path for path in ROOT.glob("tests/transcripts/*") if path.suffix != ".out"]
    found = [(path.name, path.read_text(encoding="utf-8")) for path in sorted(files)]
    for name in HALVES:
        commands = [*new_language(name).commands(), *shared_commands()]
        found += [("help", f"{name}\n{command.example}") for command in commands]
    return found


def mutant(seed):
    rng = random.Random(seed)
    name, text = rng.choice(examples())
    lines = text.splitlines(keepends=True)
    start = rng.choice([0, rng.randrange(len(lines))]) if len(lines) > _MOST_LINES else 0
    tokens = _TOKEN.findall("".join(lines[start : start + _MOST_LINES]))
    donor = _TOKEN.findall(rng.choice(examples())[1])
    for _ in range(rng.choice([1, 1, 2, 4])):
        at, other = rng.randrange(len(tokens) + 1), rng.randrange(len(donor))
        alike = [t for t in tokens if t[0].isalnum() == "".join(tokens[at : at + 1]).isalnum()]
        new = rng.choice(
            [[], [rng.choice(_ODD)], donor[other : other + 5], rng.sample(alike, bool(alike))]
        )
        tokens[at : at + rng.choice([0, 1, 1, 3])] = new
    return name, "".join(tokens)


def survives(seed):
    """With PROVER_DEBUG set, a crash or rejected evidence is raised."""
    name, text = mutant(seed)
    session = Session(Limits(timeout=0.5, max_states=500))
    session.may_use_files = False
    found = [*session.run_script(Source(text, name)), *session.close(), *session.listing()]
    return all(as_data(result) and "\x1b" not in plain_text(result, True) for result in found)


def main(seconds, seed=0):
    os.environ["PROVER_DEBUG"] = "1"
    first, end = seed, time.monotonic() + seconds
    while (started := time.monotonic()) < end:
        try:
            if not survives(seed) or time.monotonic() - started > _SECONDS_FOR_A_HANG:
                print(f"seed {seed} is slow, or prints a control character", flush=True)
        except Exception:
            print(f"seed {seed}\n{traceback.format_exc(limit=-3)}", flush=True)
        seed += 1
    print(f"{seed - first} inputs")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
