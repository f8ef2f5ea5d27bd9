"""Comparing processes"""

from collections.abc import Collection
from typing import TYPE_CHECKING

from ccs.arguments import Reader
from ccs.equivalences.partitions.classes import QUOTIENTS
from ccs.equivalences.relations import PREORDERS, RELATIONS
from prover.base.blocks import Text
from prover.base.commands import Call, command
from prover.base.errors import InputError
from prover.base.files import write_keeping_backup
from prover.base.results import Result

if TYPE_CHECKING:
    from ccs.equivalences.comparison import Comparison

_CHOICES = "Late = a.(b.0 + c.0)\nEarly = a.b.0 + a.c.0\n"
_BUFFERS = "Cell = in.'out.Cell\nB0 = in.B1\nB1 = in.B2 + 'out.B0\nB2 = 'out.B1\n"


@command("bisim", "P Q", example=f"{_BUFFERS}bisim B0 (Cell | Cell)")
def bisim(call: Call) -> Result:
    """Are P and Q strongly bisimilar?

    If so, a small bisimulation is shown. If not, a formula of the least depth tells them apart.
    """
    return _comparison(call, Reader(call)).equivalent("strong")


@command("wbisim", "P Q", example=f"{_BUFFERS}wbisim B0 (Cell >> Cell)")
def wbisim(call: Call) -> Result:
    """Are P and Q weakly bisimilar?

    As `bisim`, but an answer may do any number of tau steps before and after the action.
    """
    return _comparison(call, Reader(call)).equivalent("weak")


@command("equiv", "R P Q", example=f"{_CHOICES}equiv trace Late Early", words=list(RELATIONS))
def equiv(call: Call) -> Result:
    """Are P and Q equivalent under the relation R?

    R is strong, weak, congruence, trace, failures, or any other that `compare` lists.
    """
    reader = Reader(call)
    name = _relation(reader, RELATIONS, "relation")
    return _comparison(call, reader).equivalent(name)


@command("leq", "R P Q", example=f"{_CHOICES}leq simulation Early Late", words=PREORDERS)
def leq(call: Call) -> Result:
    """Is P simulated by Q, or are P's traces or failures among Q's?

    R is simulation, trace, failures, or any other relation that is not a bisimilarity.
    """
    reader = Reader(call)
    name = _relation(reader, PREORDERS, "preorder")
    if name not in PREORDERS:
        message = f"`{name}` treats both processes alike, so it has no `leq`"
        nearest = "weak-simulation" if RELATIONS[name].weak else "simulation"
        raise InputError(message, reader.last, f"Use `equiv {name}`, or `leq {nearest}`.")
    return _comparison(call, reader).included(name)


@command("compare", "P Q", example=f"{_CHOICES}compare Late Early")
def compare(call: Call) -> Result:
    """Decide every equivalence and preorder between P and Q, as a table."""
    return _comparison(call, Reader(call)).table()


@command(
    "minimize", "R P [FILE]", example=f"{_BUFFERS}minimize weak Cell >> Cell", words=list(QUOTIENTS)
)
def minimize(call: Call) -> Result:
    """Show P with its equivalent states merged. R is strong, branching or weak.

    It has one definition for each class of equivalent states. With a FILE they are written there.
    """
    from ccs.equivalences.minimisation import Minimal

    reader = Reader(call)
    name, process = reader.word(QUOTIENTS, "relation to minimize by"), reader.process()
    file = reader.rest() if reader.at_file() else None
    reader.end()
    if file and (path := call.path(file)).suffix.lower() != ".ccs":
        mend = "End its name with .ccs; then `load` it to `draw` or `export` the result."
        raise InputError(
            f"`minimize` writes definitions, which do not go in {path.name}", file, mend
        )
    minimal = Minimal(reader.rules, call.budget, name, process)
    if not file:
        return minimal.result(*minimal.listing())
    backup = write_keeping_backup(
        path, "".join(f"{line}\n" for line in minimal.definitions()), file
    )
    kept = f" The file's old text is in {backup}." if backup else ""
    return minimal.result(Text(f"Its definitions are in {path}.{kept}"))


def _relation(reader: Reader, choices: Collection[str], what: str) -> str:
    """A relation's name, which may also have blanks for its hyphens."""
    for name in sorted(RELATIONS, key=len, reverse=True):
        if reader.take(name, name.replace("-", " ")):
            return name
    return reader.word(choices, what)


def _comparison(call: Call, reader: Reader) -> "Comparison":
    from ccs.equivalences.comparison import Comparison

    left, right = reader.process(), reader.last_process()
    return Comparison(reader.rules, call.budget, left, right)
