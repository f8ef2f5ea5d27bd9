"""Aldebaran (.aut) files: an LTS as a list of transitions. Read, each state is a definition."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePath
from typing import NamedTuple

from ccs.defining import define_all
from ccs.formats.translation import statement
from ccs.language import Ccs
from ccs.semantics.lts import SILENT, Lts
from ccs.semantics.names.definitions import ProcessDefinition, RangeDefinition
from ccs.semantics.values.arithmetic import simplify
from ccs.syntax.actions import TAU, Action
from ccs.syntax.expressions import Enumeration, Expression, Variable
from ccs.syntax.printer import show_range
from ccs.syntax.reading.parser import Parser
from ccs.syntax.terms import Prefix, Rec, Sum, Term, constant, is_capitalised
from prover.base.commands import Call, Statement
from prover.base.errors import InputError
from prover.base.limits import Budget
from prover.base.results import Result
from prover.base.source import Source, Span

_REPORT_EVERY = 4096  # states
_NUMBER = r"[ \t]*([0-9]{1,18})[ \t]*"
_HEADER = re.compile(rf"des[ \t]*\({_NUMBER},{_NUMBER},{_NUMBER}\)")
_TRANSITION = re.compile(rf'\({_NUMBER},[ \t]*(?:"(.*)"|([^"]*[^"\s]))[ \t]*,{_NUMBER}\)')
_LINE = re.compile(r"\S(?:.*\S)?")
_PLAIN_LABEL = re.compile(r"'?[^\W\d_][^\s\[(]*(\[-?\w+\])*(\(-?\w+(, ?-?\w+)*\))?")


class Graph(NamedTuple):
    initial: int
    moves: dict[int, list[tuple[str, int]]]  # of each state that is mentioned


def graph_statements(source: Source) -> Iterator[Statement]:
    """A file such as `buffer.aut` defines the process `Buffer`."""
    stem = re.sub(r"[\W_]+", "_", PurePath(source.name).name.partition(".")[0]).strip("_")
    name = stem[:1].upper() + stem[1:]
    name = name if is_capitalised(name) else f"Lts{name}"
    first = source.whole.stripped().first_line()
    yield statement("load", first, lambda call: define_graph(call, source, name, "tau"))


def define_graph(call: Call, source: Source, name: str, silent: str) -> list[Result]:
    """Define `name` as the initial state, and `name#k` as state k."""
    graph, known = read_graph(source), call.language(Ccs).known
    labels = dict.fromkeys(label for moves in graph.moves.values() for label, _ in moves)
    actions = {label: TAU if label == silent else action_for(label) for label in labels}
    if "i" in labels and silent != "i":
        known.note(f"`i` is read as visible. If it is silent: `import FILE as {name} hiding i`.")
    if odd := [label for label, action in actions.items() if action.name.startswith("l^")]:
        known.note(f"The label `{odd[0]}` is no CCS action, so it is read as `{actions[odd[0]]}`.")
    words = {v for a in actions.values() for v in (*a.index, *a.values) if isinstance(v, str)}
    if words:  # so that the user can type these actions too
        listed = Enumeration(tuple(map(Variable, sorted(words))))
        text = Source(f"range {name}_values = {show_range(listed)}", source.name).whole
        known.add([RangeDefinition(f"{name}_values", listed, text)])
    bodies = dict(_bodies(graph, name, actions))
    lines = Source("\n".join(f"{state} = {body}" for state, body in bodies.items()), source.name)
    spans = (Span(lines, *line.span()) for line in _LINE.finditer(lines.text))
    pairs = zip(bodies.items(), spans, strict=True)
    return define_all(call, [ProcessDefinition(state, (), body, at) for (state, body), at in pairs])


def _bodies(graph: Graph, name: str, actions: dict[str, Action]) -> Iterator[tuple[str, Term]]:
    names = {state: f"{name}#{state}" for state in graph.moves} | {graph.initial: name}
    seen: set[Term] = set()
    for state, moves in graph.moves.items():
        body = Sum.of(Prefix(actions[label], constant(names[target])) for label, target in moves)
        # Two names with one body would be one state, so a `rec` that binds nothing parts them.
        yield names[state], Rec(f"s{state}", body) if body in seen else body
        seen.add(body)


def read_graph(source: Source) -> Graph:
    lines = _LINE.finditer(source.text)

    def refuse(message: str, line: re.Match[str] | None, mend: str) -> InputError:
        return InputError(message, source.whole.part(*line.span()) if line else source.whole, mend)

    first = next(lines, None)
    if not (header := first and _HEADER.fullmatch(first[0])):
        mend = "Write `des (INITIAL, TRANSITIONS, STATES)`, as in `des (0, 2, 3)`."
        raise refuse("an .aut file starts with a `des` line", first, mend)
    initial, promised, states = map(int, header.groups())
    numbering = f"The header says that there are {states:,} states, numbered from 0."
    if initial >= states:
        raise refuse(f"there is no state {initial}", first, numbering)
    graph, count = Graph(initial, {initial: []}), 0
    for line in lines:
        if not (found := _TRANSITION.fullmatch(line[0])):
            raise refuse("this is not a transition", line, 'Write `(0, "a", 1)`.')
        start, end, count = int(found[1]), int(found[4]), count + 1
        if max(start, end) >= states:
            raise refuse(f"there is no state {max(start, end)}", line, numbering)
        graph.moves.setdefault(start, []).append((found[3] or found[2], end))
        graph.moves.setdefault(end, [])
    if count != promised:
        message = f"the header promises {promised:,} transitions, but the file has {count:,}"
        raise refuse(message, first, "The file may be cut short: export it again.")
    return graph


def action_for(label: str) -> Action:
    """The action that a label spells. Any other label gets a name that is its alone."""
    text = re.sub(r"\\u([0-9a-fA-F]{4})", lambda escape: chr(int(escape[1], 16)), label)
    if _PLAIN_LABEL.fullmatch(text) and not text.startswith("l^"):
        with suppress(InputError):
            name, output, *parts = Parser().whole("action", Source(text).whole).action
            action = Action(name, output, *(tuple(map(_literal, part)) for part in parts))
            if not is_capitalised(name) and str(action).replace(" ", "") == text.replace(" ", ""):
                return action
    escaped = re.sub(r"[^A-Za-z0-9_!? ]| $", lambda char: f"^{ord(char[0]):x}^", label)
    return Action(f"l^{escaped.replace(' ', '-')}")


def _literal(value: Expression) -> Expression:
    return value.name if isinstance(value, Variable) else simplify(value, {})


def aut_text(lts: Lts, silent: str, budget: Budget) -> str:
    """mCRL2 calls the silent action `tau`, and CADP calls it `i`."""
    labels = [silent if n == SILENT else str(action) for n, action in enumerate(lts.actions)]
    if labels.count(silent) > 1:
        message = f"`{silent}` is an action of this process, so it cannot also name the silent one"
        raise InputError(message, mend="Choose another name, or relabel that action.")
    labels = [_in_ascii(label) for label in labels]
    lines = [f"des ({lts.roots[0]},{lts.transitions},{lts.states})\n"]
    for state, moves in enumerate(lts.moves):
        if state % _REPORT_EVERY == 0:
            budget.report("writing", state)
        lines.append(
            "".join([f'({state},"{labels[label]}",{target})\n' for label, target in moves])
        )
    return "".join(lines)


def _in_ascii(label: str) -> str:
    """CADP reads nothing else. We read these escapes back as the letters that they stand for."""
    return "".join(char if char.isascii() else f"\\u{ord(char):04x}" for char in label)
