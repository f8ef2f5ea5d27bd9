"""Scripts of the Edinburgh Concurrency Workbench (CWB 7)."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ccs.formats.translation import (
    as_if_typed,
    comparison,
    declaration,
    ours,
    pieces,
    refusal,
    statement,
)
from ccs.formats.workbench_formulas import in_our_spelling
from ccs.language import Ccs
from ccs.syntax.words import NAME, skip_blanks
from prover.base.blocks import Note
from prover.base.commands import Call, Outcome, Statement
from prover.base.errors import InputError
from prover.base.results import Result, Verdict, aside
from prover.base.source import Source, Span

_COMPARISONS = {
    "strongeq": ("equiv", "strong"),
    "eq": ("equiv", "weak"),
    "cong": ("equiv", "congruence"),
    "branchingeq": ("equiv", "branching"),
    "mayeq": ("equiv", "weak-trace"),
    "maypre": ("leq", "weak-trace"),
    "dfstrong": ("equiv", "strong"),
    "dfweak": ("equiv", "weak"),
    "dftrace": ("equiv", "weak-trace"),
}
_VIEWS = {"size": "size", "states": "lts", "sort": "info"}
_INSTEAD = {
    **dict.fromkeys(["min", "pb"], "minimize weak P"),
    **dict.fromkeys(["sim", "random", "transitions", "init", "derivatives"], "step P"),
    **dict.fromkeys(["vs", "obs"], "traces weak P"),
    **dict.fromkeys(["musteq", "testeq", "mustpre", "testpre"], "equiv failures P Q"),
    "diveq": "livelock-free P",
    "graph": "draw P",
    "game": "game P |= F",
    "print": "defs",
}
_NOT_CCS = {
    r"\|\||:": "the Workbench's synchronous merge",
    r"\+\+|\$|(?<![\w'^#?!-])(?!0\b)\d+\s*\.": "the Workbench's timed CCS",
    "@": "the Workbench's divergent agent `@`",
}
_BINDING = re.compile(rf"(agent|set|prop|relabel)\s+({NAME})\s*(\()?")
_RELABELLING = re.compile(rf"\[\s*({NAME})\s*\]")


def script_statements(language: Ccs, source: Source) -> Iterator[Statement]:
    script, found = _Script(language), False
    for piece in pieces(source.whole):
        found = True
        if piece.text in ("quit", "exit", "bye"):
            return
        try:
            yield script.read(piece)
        except InputError as error:
            yield refusal(piece, error)
    if not found:
        raise InputError("there is nothing to check in this file", source.whole, "Add an `agent`.")


class _Script:
    def __init__(self, language: Ccs) -> None:
        self._language = language
        self._relabellings: dict[str, str] = {}

    def read(self, piece: Span) -> Statement:
        if binding := piece.match(_BINDING):
            return self._binding(piece, binding)
        word = piece.match(re.compile(r"[\w-]*"))
        name = word.group() if word else ""
        rest = skip_blanks(piece.part(len(name)))
        if name == "input":
            return statement("load", piece, lambda call: self._input(call, rest))
        if name == "echo":
            return statement(name, piece, lambda _: aside(rest.original.strip('"')))
        if name in _COMPARISONS:
            first, second = map(self._agent, _two_arguments(rest, f"{name}(P, Q);"))
            return comparison(*_COMPARISONS[name], piece, first, second)
        if name in ("checkprop", "cp"):
            agent, formula = _two_arguments(rest, f"{name}(P, F);")
            return statement("check", piece, lambda call: self._check(call, agent, formula))
        if name in ("deadlocks", "deadlocksobs"):
            return statement("deadlock-free", piece, lambda call: self._deadlocks(call, rest))
        if name in _VIEWS:
            return Statement(ours(self._language, _VIEWS[name]), piece, self._agent(rest))
        if rest.text.startswith("=") or name == "proc":
            return declaration(self._language, self._agent(piece))
        mend = f"In a .ccs file, the nearest is `{_INSTEAD[name]}`." if name in _INSTEAD else ""
        message = f"the Workbench (CWB) command `{name or piece.text[0]}` is not supported"
        known = f"We run {', '.join([*_COMPARISONS, *_VIEWS])}, checkprop, deadlocks and input."
        raise InputError(message, piece.part(0, len(name) or 1), mend or known)

    def _binding(self, piece: Span, binding: re.Match[str]) -> Statement:
        kind, name, has_parameters = binding.groups()
        if kind == "relabel":
            pairs = piece.text.partition("=")[2].strip().removeprefix("[").removesuffix("]")
            self._relabellings[name] = f"[{' '.join(pairs.split())}]"
            return statement(kind, piece, lambda _: ())
        if kind == "agent" and has_parameters:
            message = "the Workbench's agents with action or agent parameters are not supported"
            mend = "Define it with fixed actions, and rename them: `Cell[a/in, b/out]`."
            raise InputError(message, piece.part(0, binding.end() - piece.start), mend)
        text = in_our_spelling(piece) if kind == "prop" else self._agent(piece)
        own = declaration(self._language, text)

        def rebind(call: Call) -> Outcome:  # in the Workbench, a name may be bound again
            call.session.release(name if kind == "agent" else f"{kind} {name}")
            return own.command.run(call._replace(span=own.span, argument=own.argument))

        return statement(own.command.name, piece, rebind)

    def _agent(self, text: Span) -> Span:
        """The text of an agent with its named relabellings written out, if it is plain CCS."""
        code = _code(text)
        for signs, feature in _NOT_CCS.items():
            if found := re.search(signs, code):
                message = f"{feature} is not supported"
                raise InputError(message, text.part(*found.span()), "Write it in plain CCS.")
        written = _RELABELLING.sub(lambda use: self._relabellings.get(use[1], use[0]), code)
        return text if written == code else as_if_typed(written, text)

    def _input(self, call: Call, name: Span) -> Iterator[Result]:
        self._language.workbench_depth += 1
        try:
            yield from call.session.run_file(call.path(name), name)
        finally:
            self._language.workbench_depth -= 1

    def _ask(self, call: Call, command: str, argument: Span) -> Result:
        outcome = ours(self._language, command).run(call._replace(argument=argument))
        return outcome if isinstance(outcome, Result) else next(iter(outcome))

    def _check(self, call: Call, agent: Span, formula: Span) -> Result:
        question = f"{_code(self._agent(agent))} |= {in_our_spelling(formula).text}"
        return self._ask(call, "check", as_if_typed(question, agent))

    def _deadlocks(self, call: Call, agent: Span) -> Result:
        """To the Workbench, a state is also deadlocked if it can only ever do tau."""
        agent = self._agent(agent)
        moving = self._ask(call, "deadlock-free", agent)
        if moving.verdict is not Verdict.HOLDS:
            return moving
        visible = self._ask(call, "check", as_if_typed(f"{_code(agent)} |= AG <<-tau>>tt", agent))
        if visible.verdict is Verdict.HOLDS:
            return moving
        why = Note("The Workbench counts a state that can only ever do tau as a deadlock.")
        return replace(visible, details=(*visible.details, why))


def _code(text: Span) -> str:
    """The text with blanks in place of its comments."""
    return re.sub(r"\*.*", lambda comment: " " * len(comment[0]), text.text)


def _two_arguments(text: Span, shape: str) -> tuple[Span, Span]:
    """The two parts of `(P, Q)`."""
    depth, comma = 0, None
    for mark in re.finditer(r"\*.*|[(\[{}\]),]", text.text):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if mark[0] == "," and depth == 1 and comma is None:
            comma = mark.start()
        if depth == 0:
            rest = skip_blanks(text.part(mark.end()))
            if comma and text.text[0] == "(" and not rest.text:
                return text.part(1, comma), text.part(comma + 1, mark.start())
            break
    raise InputError("this command takes two arguments in brackets", text, f"Write `{shape}`")
