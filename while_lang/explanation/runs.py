"""A run as a table of the variables: at each pass of a loop, or after each assignment."""

from collections import deque

from prover.base.blocks import Block, Table, Text
from while_lang.explanation.values import cells
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.interpreter import Ending, Interpreter, Run, replaying
from while_lang.semantics.values import State, show_value
from while_lang.syntax.printer import shortened, show
from while_lang.syntax.programs import (
    Assign,
    Claim,
    Havoc,
    Loop,
    Program,
    Repeat,
    assigned,
    loops,
    rewrite,
    sequence,
)
from while_lang.syntax.terms import TRUE

_FIRST_ROWS, _LAST_ROWS = 9, 4
_MOST_COLUMNS = 10
_MOST_CHOICES = 20


def run_blocks(program: Program, run: Run, evaluator: Evaluator, passes: int = 0) -> list[Block]:
    """The table of a run, and its choices. One that never ends is shown for `passes` more."""
    changed = {variable.name for variable in assigned(program)}
    columns = sorted(run.start, key=lambda name: name not in changed)[:_MOST_COLUMNS]
    names = [name for name in run.start if name in columns]
    moments = _moments(program, run, names, evaluator, passes)
    rows = [[label, *cells(state, names)] for label, state in moments]
    blocks: list[Block] = [Table(["", *names], rows)] if names and len(rows) > 1 else []
    if run.choices:
        listed = ", ".join(map(show_value, run.choices[:_MOST_CHOICES]))
        more = ", ..." * (len(run.choices) > _MOST_CHOICES)
        blocks.append(
            Text(f"The choices at `*`, in order (as a guard, 0 is false): {listed}{more}.")
        )
    return blocks


def _moments(
    program: Program, run: Run, names: list[str], evaluator: Evaluator, passes: int
) -> list[tuple[str, State]]:
    """Run again, and keep the first and the last states. An empty state stands for the gap."""
    traced, marked = _with_marks(program)
    inner = {id(loop): [id(one) for one in loops(loop)[1:]] for loop in loops(traced)}
    first: list[tuple[str, State]] = [("start", run.start)]
    last: deque[tuple[str, State]] = deque(maxlen=_LAST_ROWS + 1)
    visits: dict[int, int] = {}

    def watch(command: Program, state: State) -> None:
        command, label = marked.get(id(command), command), ""
        if isinstance(command, Assign | Havoc):
            label = f"after {shortened(show(command), 36)}"
        elif isinstance(command, Loop):
            count = visits[id(command)] = visits.get(id(command), -1) + 1
            visits.update(dict.fromkeys(inner[id(command)], -1))
            label = f"after pass {count}" if count else "at the loop"
            label += f" (line {command.line})" if len(inner) > 1 else ""
        if label:
            shown = {name: state[name] for name in names}
            (first if len(first) < _FIRST_ROWS else last).append((label, shown))

    is_cycle = run.ending is Ending.REPEATS
    most = run.passes - 1 + passes if run.ending in (Ending.HALTED, Ending.GAVE_UP) else run.passes
    Interpreter(evaluator).run(traced, run.start, replaying(run.choices), most, watch, is_cycle)
    if len(last) > _LAST_ROWS:
        last[0] = ("...", {})
    moments = [*first, *last]
    if run.ending in (Ending.FINISHED, Ending.FAULT) and loops(program):
        moments.append(("end" if run.ending is Ending.FINISHED else "at the fault", run.state))
    return moments


def _with_marks(program: Program) -> tuple[Program, dict[int, Program]]:
    """The program with marks at which the run is watched, and the command before each mark.

    Without loops, each assignment gets one. So does a `repeat`, whose last pass ends at no head.
    """
    marked: dict[int, Program] = {}
    kinds = (Repeat,) if loops(program) else (Assign, Havoc)

    def with_mark(command: Program) -> Program:
        if not isinstance(command, kinds):
            return command
        marked[id(mark := Claim(TRUE))] = command
        return sequence(command, mark)

    return rewrite(program, with_mark), marked
