"""Logic: what a process can and must do."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ccs.arguments import Reader
from prover.base.commands import Call, command
from prover.base.results import Result

if TYPE_CHECKING:
    from ccs.logic.formulas.names import Expansion
    from ccs.semantics.rules import Rules
    from ccs.syntax.terms import Term


@command(
    "check",
    "P |= F",
    example="""
        Machine = coin.('tea.Machine + 'coffee.Machine)
        check Machine |= [coin](<'tea>tt and <'coffee>tt)
        check Machine |= AG EF <coin>tt
    """,
    words=("tt", "ff", "min", "max", "AG", "AF", "EG", "EF"),
)
def check(call: Call) -> Result:
    """Does P satisfy the formula F? Shows the moves that decide it.

    `<a>F`: some a-move leads to F. `[a]F`: every a-move does. `<<a>>F` and `[[a]]F` allow silent
    moves before and after. `-` is any action, and `-a, b` any other. Join formulas with `not`,
    `and`, `or` and `==>`. For runs of any length use `AG`, `AF`, `EG`, `EF`, `A(F U G)` and
    `E(F U G)`, or the fixed points `min X. F` and `max X. F`. `X min= F` and `X max= F` name them.
    """
    from ccs.logic.check import check

    return check(*_question(call), call.budget)


@command("deadlock-free", "P", example="Clock = tick.Clock\ndeadlock-free Clock")
def deadlock_free(call: Call) -> Result:
    """Can P always move? If not, shows a shortest trace to a stuck state."""
    from ccs.logic.deadlock import deadlock_free

    return deadlock_free(*_process(call), call.budget)


@command("livelock-free", "P", example="Sender = send.tau.Sender\nlivelock-free Sender")
def livelock_free(call: Call) -> Result:
    """Does P reach no cycle of silent moves? If it does, shows the way there and the cycle."""
    from ccs.logic.deadlock import livelock_free

    return livelock_free(*_process(call), call.budget)


@command("states", "P |= F", example="P = a.b.P + a.0\nstates P |= EF <b>tt")
def states(call: Call) -> Result:
    """List the states of P that satisfy F."""
    from ccs.logic.states import list_states

    return list_states(*_question(call), call.budget)


@command("iterate", "P |= F", example="P = a.b.P + a.0\niterate P |= min X. <b>tt or <->X")
def iterate(call: Call) -> Result:
    """Compute the fixed points of F on the states of P, round by round."""
    from ccs.logic.states import show_iteration

    return show_iteration(*_question(call), call.budget)


@command("complement", "F", example="complement <a>([b]ff or <c>tt)")
def complement(call: Call) -> Result:
    """Write the opposite of F without `not`."""
    from ccs.logic.formulas.complement import show_complement
    from ccs.logic.formulas.names import expand

    reader = Reader(call)
    formula = reader.formula()
    reader.end()
    return show_complement(expand(formula, reader.definitions, call.argument).formula, call.budget)


def _process(call: Call) -> tuple[Rules, Term]:
    reader = Reader(call)
    return reader.rules, reader.last_process()


def _question(call: Call) -> tuple[Rules, Term, Expansion]:
    from ccs.logic.formulas.names import expand

    reader = Reader(call)
    process, formula = reader.satisfaction()
    written = reader.last
    reader.end()
    return reader.rules, process, expand(formula, reader.definitions, written)
