"""`draw`: which picture is asked for, and where it goes."""

import re
from itertools import takewhile

from ccs.arguments import Reader
from ccs.equivalences.partitions.classes import QUOTIENTS, classes
from ccs.equivalences.relations import RELATIONS
from ccs.pictures.diagram import Diagram
from ccs.pictures.files import picture_path, save, unused_path
from ccs.pictures.flow import flow_diagram
from ccs.pictures.systems import MOST_DRAWN, READABLE, lts_diagram, pair_diagram, tree_diagram
from ccs.semantics.exploration import Exploration, explore
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Constant, Term
from prover.base.commands import Call
from prover.base.errors import InputError
from prover.base.limits import Budget
from prover.base.results import Result

_KINDS = ("tree", "flow", *QUOTIENTS)
_DEPTH = 4
_SEE_MORE = (
    f"A number after the process, up to {MOST_DRAWN}, shows more: `draw P 100`. "
    "`minimize` makes an LTS smaller, and `export P p.dot` writes all of it."
)


def draw(call: Call) -> Result:
    reader = Reader(call)
    word, rest = reader.remaining.first_word()
    has_kind = word.text in _KINDS and rest.text and not at_defined_process(reader)
    kind = reader.word(_KINDS, "kind of picture") if has_kind else ""
    processes = [reader.process()]
    if kind in QUOTIENTS or (not kind and _at_second_process(reader)):
        kind = kind or "strong"
        processes.append(reader.process())
    size = _size(reader, kind)
    if reader.at_end():
        names = [str(one) if isinstance(one, Constant) else "process" for one in processes]
        path = unused_path(call, " ".join([*names, kind]))
    else:
        path = picture_path(call, reader.rest())
    diagram = _diagram(kind, reader.rules, processes, size, call.budget)
    return save(call, diagram, path, "" if kind == "tree" else _SEE_MORE)


def at_defined_process(reader: Reader) -> bool:
    return re.split(r"[\s(;]", reader.remaining.text)[0] in reader.definitions.processes


def _at_second_process(reader: Reader) -> bool:
    could_be_one = re.match(r"\(|[A-Z][^.]*(\s|$)", reader.remaining.text)
    return not reader.at_file() and (bool(could_be_one) or at_defined_process(reader))


def _size(reader: Reader, kind: str) -> int:
    """The depth of a tree, or the most states to draw."""
    size = reader.number(_DEPTH if kind == "tree" else READABLE)
    if kind != "tree" and not 1 <= size <= MOST_DRAWN:
        mend = "Choose such a number. `export P p.dot` writes an LTS of any size."
        raise InputError(f"a picture holds from 1 to {MOST_DRAWN} states", reader.last, mend)
    return size


def _diagram(kind: str, rules: Rules, processes: list[Term], size: int, budget: Budget) -> Diagram:
    if kind == "flow":
        return flow_diagram(rules, processes[0], budget)
    if kind in QUOTIENTS:  # the classes are those of the whole LTS, even if the picture is cut
        lts = explore(rules, budget, *processes)
        adjective = RELATIONS[kind].adjective
        return pair_diagram(lts, classes(kind, lts.moves, budget), adjective, size)
    exploration = Exploration(rules, budget, *processes)
    if kind == "tree":
        return tree_diagram(exploration, size)
    for state in takewhile(lambda state: state < exploration.lts.states, range(size)):
        exploration.successors(state)
    return lts_diagram(exploration.lts, size)
