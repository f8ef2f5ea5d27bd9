"""Looking at a process"""

from typing import TYPE_CHECKING

from ccs.arguments import Reader
from ccs.semantics.rules import Rules
from prover.base.blocks import Text
from prover.base.commands import Call, Command, command, rest_of_line
from prover.base.errors import InputError
from prover.base.language import Activity
from prover.base.results import Result, acknowledged, shown

if TYPE_CHECKING:
    from ccs.inspection.walk import Walk

_LINKED = "Cell = in.'out.Cell\n"
_STEPPING = f"{_LINKED}step Cell >> Cell\nin\n"


@command("size", "P", example=f"{_LINKED}size Cell >> Cell >> Cell")
def size(call: Call) -> Result:
    """Count the states and transitions of a process.

    They are those that the rules give, with no simplification: `a | b` has four states.
    """
    from ccs.large.shortcuts import whole_lts
    from ccs.wording import quoted

    reader = Reader(call)
    process = reader.last_process()
    lts = whole_lts(reader.rules, call.budget, process)
    return shown(f"{quoted(process)} has {lts.size}", **lts.counts)


@command("lts", "P [N]", example=f"{_LINKED}lts Cell | Cell")
def lts(call: Call) -> Result:
    """List the states of P, each with its moves.

    States are numbered as they are found, nearest first. The first 100 are shown, or the first N.
    """
    from ccs.inspection.listing import STATES_SHOWN, list_lts

    reader = Reader(call)
    process, wanted = reader.process(), reader.number(STATES_SHOWN)
    reader.end()
    return list_lts(reader.rules, call.budget, process, wanted)


@command("traces", "[weak] P [N]", example=f"{_LINKED}traces weak (Cell >> Cell) 3", words=["weak"])
def traces(call: Call) -> Result:
    """List the traces of P, shortest first, up to length N.

    A trace counts tau as a letter; with `weak` it leaves tau out.
    """
    from ccs.inspection.traces import list_traces
    from ccs.semantics.exploration import Exploration

    reader = Reader(call)
    weak = reader.take("weak", "strong") == "weak"
    process = reader.process()
    longest = None if reader.at_end() else reader.number(0)
    reader.end()
    return list_traces(Exploration(reader.rules, call.budget, process), weak, longest)


@command("info", "P", example=f"{_LINKED}info Cell >> Cell")
def info(call: Call) -> Result:
    """Show the sort and constants of P, whether it is guarded, and which fragment of CCS it is in.

    The fragments are those of Gorrieri's notes. The static operators are `|`, `>>`, restriction
    and relabelling, and a name that is not recursive counts as an abbreviation.

      finite         no recursion
      finite-state   no static operator
      regular        no static operator inside a recursion
      finitary       finitely many constants, counting B(0), B(1), ... one by one
      guarded sums   every summand is 0 or starts with an action
    """
    from ccs.inspection.summary import summarise

    reader = Reader(call)
    process, at = reader.process(guarded=False), reader.last
    reader.end()
    return summarise(process, at, reader.definitions, call.budget)


class Stepping(Activity):
    noun = "walk"
    opened_by = "step"

    def __init__(self, walk: "Walk") -> None:
        self.walk = walk

    def status(self) -> str:
        return f"step {len(self.walk.taken)}"

    def bare_line(self) -> Command:
        return take


@command("step", "P", example=f"{_STEPPING}1\nundo\nabort")
def step(call: Call) -> Result:
    """Walk through P one move at a time, and see who synchronises with whom.

    Then type the number of a move, or its action. `undo` goes back, and `abort` leaves.
    `#2` is the second component from the left.
    """
    from ccs.inspection.walk import Walk

    reader = Reader(call)
    process = reader.last_process()
    walk = Walk(Rules(reader.definitions.copy()), process)  # later definitions do not disturb it
    view = walk.view(Text("Type a move's number or its action, `undo`, or `abort` to leave."))
    activities = call.session.activities
    activities[:] = [*(one for one in activities if not isinstance(one, Stepping)), Stepping(walk)]
    return view


@command("take", "MOVE ...", example=f"{_STEPPING}take tau 'out", during=Stepping)
def take(call: Call) -> Result:
    """Make moves, given by number or by action. The word `take` can be left out."""
    walk, reader = call.activity(Stepping).walk, Reader(call)
    before = len(walk.taken)
    try:
        while not reader.at_end():
            if reader.remaining.part(0, 1).text.isdigit():
                walk.taken.append(walk.numbered(reader.number(), reader.last))
            else:
                walk.taken.append(walk.labelled(reader.action(), reader.last))
            reader.take(",", ".")
        return walk.view()
    except InputError:
        del walk.taken[before:]
        raise


@command("undo", example=f"{_STEPPING}undo", during=Stepping, measure=rest_of_line)
def undo(call: Call) -> Result:
    """Take back the last move of a walk."""
    call.no_argument()
    walk = call.activity(Stepping).walk
    if not walk.taken:
        raise InputError("there is no move to take back", mend="Make one, or leave with `abort`.")
    walk.taken.pop()
    return walk.view()


@command("abort", example=f"{_STEPPING}abort", during=Stepping, measure=rest_of_line)
def abort(call: Call) -> Result:
    """Leave a walk."""
    call.no_argument()
    call.session.activities.remove(call.activity(Stepping))
    return acknowledged("")
