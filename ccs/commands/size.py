"""Size: how many states and transitions a process has."""

from ccs.arguments import Reader
from ccs.syntax.printer import show
from prover.base.commands import Call, command
from prover.base.results import Result, shown


@command(
    "size",
    "P",
    example="""
        Cell = in.'out.Cell
        size Cell >> Cell >> Cell
    """,
)
def size(call: Call) -> Result:
    """Count the states and transitions of a process.

    They are those that the rules give, with no simplification: `a | b` has four states.
    """
    from ccs.large.shortcuts import whole_lts

    reader = Reader(call)
    process = reader.process()
    reader.end()
    lts = whole_lts(reader.rules, call.budget, process)
    states, transitions = lts.states, lts.transitions
    message = (
        f"`{show(process, 60)}` has {states:,} state{'s' * (states != 1)}"
        f" and {transitions:,} transition{'s' * (transitions != 1)}"
    )
    return shown(message, states=states, transitions=transitions)
