"""Print the table of docs/performance.md: `python benchmarks/run.py [WORD ...]`.

Each row is a whole process, whose answer is checked. It needs Linux or macOS, for peak memory.
The exit status is 1 if an answer is wrong or a target is missed.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
PROVE = [sys.executable, "-m", "prover", "--json"]
DIVISION = "One small triple (division by subtraction)"
GRADING = "Grading 300 submissions of a ten-exercise sheet"
GRADING_TARGET = 60
MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10  # in the unit of ru_maxrss


class Work(NamedTuple):
    command: str  # none for a triple
    model: str  # a family and a size; none for the division
    seconds: float | None  # the target; None for a row that only serves a ratio
    states: str = ""
    verdict: str = "holds"
    counts: tuple[int, ...] = ()  # of states and transitions, or the length of the trace
    megabytes: float = float("inf")

    @property
    def name(self) -> str:
        return f"`{self.command}`, {self.model}" if self.command else self.model or DIVISION


def scheduler(command: str, n: int, seconds: float | None) -> Work:
    states = 3 * n * 2 ** (n - 1)
    counts = states, states * (n + 1) // 2
    return Work(command, f"scheduler {n}", seconds, f"{states:,}", "done", counts)


def ring(n: int, seconds: float | None) -> Work:
    return Work("minimize strong Impl", f"ring {n}", seconds, f"{n:,}", "done", (n, n))


WORK = [
    Work("", "", 0.35),
    Work("wbisim Impl Spec", "buffers 3", 0.25, "8"),
    scheduler("size Impl", 12, 0.7),
    scheduler("size Impl", 13, None),
    scheduler("size Impl", 14, 1.5),
    scheduler("size Impl", 16, 6)._replace(megabytes=1500),
    scheduler("minimize strong Impl", 13, None),
    scheduler("minimize strong Impl", 14, 3.5),
    scheduler("minimize strong Impl", 16, None),
    Work("wbisim Impl Spec", "quiet-scheduler 14", 3, "344,064"),
    Work("wbisim Impl Spec", "buffers 18", 1, "262,144"),
    Work("wbisim Impl Spec", "buffers 40", 3, "2^40"),
    Work("minimize weak Impl", "philosophers 9", 30, "46,763", "done", (2786, 16209)),
    Work("deadlock-free Impl", "philosophers 12", 5, "1,684,801", "fails", (12,)),
    ring(10_000, None),
    ring(100_000, 10),
    Work("", "ifs 60", 2),
    Work("", "assignments 2000", 2),
]

# A command, a smaller and a larger model, and what ten times the transitions may cost.
SCALING = [
    ("size Impl", "scheduler 13", "scheduler 16", 13),
    ("minimize strong Impl", "scheduler 13", "scheduler 16", 13),
    ("minimize strong Impl", "ring 10000", "ring 100000", 12),
]


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    status: int
    output: str


def run_once(command: Sequence[str], env: dict[str, str] | None = None) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", env=env) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    cpu_seconds, megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / MEGABYTE
    return Run(seconds, cpu_seconds, megabytes, os.waitstatus_to_exitcode(status), output)


def median(command: Sequence[str], repeats: int, env: dict[str, str] | None = None) -> Run:
    return sorted(run_once(command, env) for _ in range(repeats))[repeats // 2]


def command_for(work: Work, folder: Path) -> list[str]:
    if not work.model:
        return [*PROVE, str(HERE / "division" / "division.hl")]
    path = folder / ("model.ccs" if work.command else "triple.hl")
    with path.open("w", encoding="utf-8") as file:
        # Made in a process of its own, because a child's peak memory starts at its parent's.
        generate = [sys.executable, str(HERE / "models.py"), *work.model.split()]
        subprocess.run(generate, stdout=file, check=True)
        print(work.command, file=file)
    return [*PROVE, str(path)]


def is_right(work: Work, run: Run) -> bool:
    result = json.loads(run.output.splitlines()[-1]) if run.output else {}
    if result.get("verdict") != work.verdict:
        return False
    evidence = result["evidence"]
    if "trace" in evidence:
        return work.counts == (len(evidence["trace"]),)
    return not work.counts or work.counts == (evidence["states"], evidence["transitions"])


def peers(folder: Path, repeats: int) -> Iterator[tuple[str, Run]]:
    """Why3 and Dafny on the division, if they are installed."""
    # They should find the system's Z3, not the one in our virtual environment.
    ours = Path(sys.executable).parent if sys.prefix != sys.base_prefix else None
    path = os.pathsep.join(entry for entry in os.get_exec_path() if Path(entry) != ours)
    env = {**os.environ, "PATH": path}
    if why3 := shutil.which("why3"):
        configured = [why3, "-C", str(folder / "why3.conf")]
        subprocess.run([*configured, "config", "detect"], capture_output=True, env=env, check=False)
        command = [*configured, "prove", "-P", "z3", str(HERE / "division" / "division.mlw")]
        yield "Why3", median(command, repeats, env)
    if dafny := shutil.which("dafny"):
        command = [dafny, "/compile:0", str(HERE / "division" / "division.dfy")]
        yield "Dafny", median(command, repeats, env)


class Report:
    """Markdown tables, printed row by row."""

    def __init__(self) -> None:
        self.is_good = True

    def header(self, *titles: str) -> None:
        self.row(*titles)
        self.row(*["---"] * len(titles))

    def row(self, *cells: str) -> None:
        print(f"| {' | '.join(cells)} |", flush=True)

    def timed(self, name: str, states: str, run: Run, target: str = "", outcome: str = "") -> None:
        self.row(name, states, f"{run.seconds:.2f} s", f"{run.megabytes:.0f} MB", target, outcome)

    def judged(self, right: bool, met: bool) -> str:
        self.is_good &= right and met
        return "WRONG ANSWER" if not right else "ok" if met else "MISSED"

    def work(self, work: Work, run: Run) -> None:
        targets = [f"{work.seconds:g} s"] if work.seconds else []
        targets += [f"{work.megabytes:g} MB"] if work.megabytes < float("inf") else []
        met = run.seconds <= (work.seconds or run.seconds) and run.megabytes <= work.megabytes
        outcome = self.judged(is_right(work, run), met)
        self.timed(work.name, work.states, run, ", ".join(targets), outcome)

    def grading(self) -> None:
        """That script makes the submissions first, so it says itself how long the grading took."""
        run = run_once([sys.executable, str(HERE / "grading.py")])
        if run.status == 0:
            run = run._replace(seconds=float(run.output.splitlines()[-1]))
        outcome = self.judged(run.status == 0, run.seconds <= GRADING_TARGET)
        self.timed(GRADING, "", run, f"{GRADING_TARGET} s", outcome)

    def scaling(self, runs: dict[Work, Run]) -> None:
        done = {(work.command, work.model): (work, run) for work, run in runs.items()}
        rows = []
        for command, *models, most in SCALING:
            if all((command, model) in done for model in models):
                (small, before), (large, after) = (done[command, model] for model in models)
                tenfold = 10 * small.counts[1] / large.counts[1]
                ratios = after.seconds / before.seconds, after.megabytes / before.megabytes
                cells = [f"{tenfold * ratio:.1f}×" for ratio in ratios]
                outcome = self.judged(True, tenfold * max(ratios) <= most)
                rows.append([f"{small.name} to {large.model}", *cells, f"{most}×", outcome])
        if rows:
            print()
            self.header("Ten times the transitions", "Time", "Memory", "Target", "Result")
        for row in rows:
            self.row(*row)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the rows whose name holds one of these")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--cpu", action="store_true", help="use CPU time, on a busy machine")
    options = parser.parse_args()
    repeats = max(1, options.repeats)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode

    def is_wanted(name: str) -> bool:
        return not options.words or any(word.lower() in name.lower() for word in options.words)

    def clocked(run: Run) -> Run:
        return run._replace(seconds=run.cpu_seconds) if options.cpu else run

    report, runs = Report(), {}
    clock = "CPU time" if options.cpu else "Time"
    report.header("Work", "States", clock, "Peak memory", "Target", "Result")
    with tempfile.TemporaryDirectory() as folder:
        for work in (work for work in WORK if is_wanted(work.name)):
            runs[work] = clocked(median(command_for(work, Path(folder)), repeats))
            report.work(work, runs[work])
            for peer, run in peers(Path(folder), repeats) if work.name == DIVISION else ():
                outcome = "failed" if run.status else ""
                report.timed(f"The same in {peer}", "", clocked(run), outcome=outcome)
    if is_wanted(GRADING):
        report.grading()
    report.scaling(runs)
    return 0 if report.is_good else 1


if __name__ == "__main__":
    sys.exit(main())
