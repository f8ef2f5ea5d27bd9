"""The statement with no name: the definition of a process or of a formula."""

import re
from collections.abc import Iterable
from contextlib import suppress

from ccs.language import Ccs
from ccs.semantics.names.definitions import (
    Definition,
    FormulaDefinition,
    ProcessDefinition,
    title_of,
)
from ccs.syntax.reading import long_runs
from ccs.syntax.reading.statements import HEAD
from ccs.syntax.words import NAME, VARIABLE, pattern, skip_blanks
from prover.base.commands import Call, Outcome, command
from prover.base.errors import InputError
from prover.base.results import Result, acknowledged, rejected
from prover.base.source import Span

_SURELY_FORMULA = (
    r"[(\s]*(?:[<\[⟨⟪⟦◇□⊤⊥]|(?:tt|ff)[)\s]*$|not\s|(?:min|max)\s+\w+\s*\."
    r"|(?:AG|AF|EG|EF)\s+[^\s+|\\>])"
)
# With no holes, since an answer is read as one kind of phrase only.
_MAYBE_FORMULA = r"[(\s]*(?:[A-Z¬μν]|(?:tt|ff|true|false|not)\b)[^?]*$"
_PSEUCO = r"\S+\s*:=[^\n#/*]*\w[!?](?!=)|\w+\[[\w, ]*\]\s*:=|\(\*"

# What a line that is no definition may have been meant as: a pattern, the fault and the mend.
_MEANT = (
    (_PSEUCO, "this is pseuCo's CCS, which is not supported",
     "Write `'a` for `a!`, `a` for `a?`, `X(n)` for `X[n]`, and the line `notation pisa` first."),
    (r"proc\s", "`proc` starts a CWB-NC definition, and CWB-NC is not supported",
     "Write `Name = ...`, with `tau` for `t` and brackets around what a restriction applies to."),
    (r"(eq|strongeq|cong|mayeq|checkprop|deadlocks)\s*\(", "this is a Workbench (CWB) command",
     "Put it in a .cwb file. Here, write `wbisim P Q`, `bisim P Q` or `check P |= F`."),
    (r"--|/\*|%", "this is not how a comment starts", "Start it with `//`, `#` or `*`."),
    (r".*(\|=|⊨)", "a question about a formula starts with `check`", "Write `check P |= F`."),
    (r".*[~≈≅∼]", "a comparison starts with a command", "Write `bisim P Q` or `wbisim P Q`."),
    (r"(let|def|process|var)\s+\S+\s*=", "a definition starts with its name", "Write `P = a.0`."),
    (r"\S+\[.*\]\s*=", "parameters go in round brackets", "Write `B(n) = ...`."),
    (r".*(=|≝|≜)", "only a name can be defined",
     "Start with a capital letter, and use letters, digits, `_`, `-` and `'`: `My_Buffer = a.0`."),
    (r"\S+\s*(:|->|<-)\s", "a definition needs `=`", "Write `P = a.0`."),
    (r"", "this is neither a definition nor a command",
     "Name a process with `P = ...`, or look at it with `lts ...`. `help` lists the commands."),
)  # fmt: skip


@command("definition", "", example="Clock = tick.Clock\nLive max= <->tt and [-]Live")
def definition(call: Call) -> Outcome:
    """Define a process with `Name = P`, and a formula with `X min= F` or `X max= F`.

    Processes, tightest first:

      0   Name   Name(1, n)                 stop, and defined processes
      P \\ {a, b}   P[new/old]   P{new/old}  restriction, relabelling, substitution
      a.P   'a.P   tau.P                    input, output, silent step
      in(x: 0..3).P   'out(x + 1).P         values
      if b then P else Q   (nu a)P
      P >> Q                                P's out joined to Q's in
      P | Q                                 side by side
      P + Q                                 choice
      rec x. P   sum i in 0..2: P   par i in 1..n: P

    A definition ends at `;` or at the end of its line. Their order does not matter.
    A formula with no recursion can be named too, with parameters: `prop Can(a) = <a>tt`.
    """
    text = call.argument
    if text.match(pattern(long_runs.START_OF_RUN)):
        found = long_runs.equations_in(text)
        return define_all(call, (ProcessDefinition(name, (), body, at) for name, body, at in found))
    head = text.match(pattern(HEAD))
    if not head or text.match(pattern(_PSEUCO)):
        message, mend = next(meant[1:] for meant in _MEANT if text.match(pattern(meant[0])))
        raise InputError(message, text.first_line(), mend)
    language, name = call.language(Ccs), Span(text.source, *head.span("name"))
    try:
        return define(call, _read(call, head), name)
    except InputError:
        language.known.broken[name.text] = name
        raise


def define(call: Call, new: Definition, at: Span) -> Result:
    title = title_of(new)
    call.session.define(title, at)
    call.language(Ccs).known.add([new])
    return acknowledged(f"{title} is defined")


def define_all(call: Call, many: Iterable[ProcessDefinition]) -> list[Result]:
    """Define many processes in one step."""
    accepted, errors = [], []
    for new in many:
        try:
            call.session.define(new.name, new.span)
            accepted.append(new)
        except InputError as error:
            errors.append(rejected(error))
    call.language(Ccs).known.add(accepted)
    return [*errors, acknowledged(f"{len(accepted):,} processes are defined")]


def _read(call: Call, head: re.Match[str]) -> Definition:
    language, text = call.language(Ccs), call.argument
    parser = language.parser(call.holes)
    name, kind = head["name"], (head["kind"] or "").lower()
    body = skip_blanks(Span(text.source, head.end(), text.end))
    if name in ("tau", "τ"):
        raise InputError("tau is the silent action", text.part(0, len(name)), "Choose a name.")

    def formula() -> Definition:
        parameters = _parameters(head, text, NAME)
        return FormulaDefinition(name, parameters, kind, parser.whole("formula", body), text)

    if kind or head["lead"] == "prop" or (not head["lead"] and _starts_formula(body, language)):
        return formula()
    try:
        parameters = _parameters(head, text, VARIABLE)
        return ProcessDefinition(name, parameters, parser.whole("process", body), text)
    except InputError:
        if body.match(pattern(_MAYBE_FORMULA)):
            with suppress(InputError):
                return formula()
        raise


def _starts_formula(body: Span, language: Ccs) -> bool:
    """Whether the right side of a plain `=` starts as only a formula can, as in `F = <a>tt`."""
    use = body.match(pattern(rf"({NAME})(\(.*\))?\s*$"))
    is_alias = use is not None and language.known.kind_of(use[1]) == "formula"
    return is_alias or bool(body.match(pattern(_SURELY_FORMULA)))


def _parameters(head: re.Match[str], text: Span, spelling: str) -> tuple[str, ...]:
    if head["parameters"] is None:
        return ()
    at = Span(text.source, *head.span("parameters"))
    names = tuple(name.strip() for name in at.text.split(","))
    if not all(pattern(spelling).fullmatch(name) for name in names):
        mend = f"Write `{head['name']}(n, k) = ...`, and tell the cases apart with `if n = 0 then`."
        raise InputError("parameters are plain names, with commas between them", at, mend)
    if len(set(names)) < len(names):
        raise InputError("two parameters have the same name", at, "Rename one of them.")
    return names
