"""How many loops get their invariants and variants found?

    python benchmarks/inference/measure.py [-v] [SET_OR_LOOP ...]

A set is a file in this folder, or a folder of tests/cases, whose annotations are removed first.
"""

import re
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from prover.base.limits import Limits
from prover.base.results import Result, Verdict
from prover.base.source import Source
from prover.interpreter.session import Session

HERE = Path(__file__).parent
CASES = HERE.parent.parent / "tests" / "cases"
ANNOTATIONS = re.compile(r"\b(invariant|variant)\b(?:(?!\bdo\b).)*", re.DOTALL)


class Loop(NamedTuple):
    group: str
    name: str
    script: str
    is_true: bool


def corpus() -> Iterator[Loop]:
    for path in sorted(HERE.glob("*.hl")):
        definitions, *parts = re.split(r"^// ([\w-]+)\n", path.read_text("utf-8"), flags=re.M)
        for name, triple in zip(parts[::2], parts[1::2], strict=True):
            yield Loop(path.stem, name, definitions + triple, is_true=True)


def stripped_cases() -> Iterator[Loop]:
    """A triple whose annotation is wrong (`unproved`) is still true, and counts."""
    for path in sorted([*CASES.glob("hoare/*.hl"), *CASES.glob("hoare-classics/*.hl")]):
        text = path.read_text("utf-8")
        script = ANNOTATIONS.sub("", re.sub(r"//.*", "", text))
        if re.search(r"\b(while|for|repeat)\b", script):
            yield Loop(path.parent.name, path.stem, script, "expect: fails" not in text)


def check(loop: Loop) -> Result:
    results = Session(Limits()).run_script(Source(loop.script, "loop.hl"))
    return [result for result in results if result.verdict is not Verdict.DONE][-1]


def measure(loops: list[Loop], verbose: bool) -> bool:
    """Print one set's line of the table. False if a verdict is wrong."""
    proved, wrong, times = 0, 0, []
    for loop in loops:
        started = time.perf_counter()
        result = check(loop)
        times.append(time.perf_counter() - started)
        holds = result.verdict is Verdict.HOLDS
        proved += holds and loop.is_true
        wrong += result.verdict is (Verdict.FAILS if loop.is_true else Verdict.HOLDS)
        if verbose or holds != loop.is_true:
            found = [*result.evidence.get("invariants", ()), *result.evidence.get("variants", ())]
            said = " | ".join(found) or result.message
            print(f"  {loop.name}: {result.verdict} in {times[-1]:.1f} s: {said}", flush=True)
    true = sum(loop.is_true for loop in loops)
    print(
        f"{loops[0].group}: {proved} of {true} true triples hold; {len(loops) - true} false ones;"
        f" {wrong} wrong verdicts; median {median(times):.2f} s, longest {max(times):.1f} s"
    )
    return not wrong


def main(arguments: list[str]) -> int:
    wanted = {argument for argument in arguments if argument != "-v"}
    groups: dict[str, list[Loop]] = {}
    for loop in [*stripped_cases(), *corpus()]:
        if not wanted or wanted & {loop.group, loop.name}:
            groups.setdefault(loop.group, []).append(loop)
    outcomes = [measure(loops, "-v" in arguments) for loops in groups.values()]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
