"""Sets, values, notation and imported graphs"""

from ccs.arguments import Reader
from ccs.defining import define
from ccs.language import Ccs
from ccs.semantics.names.definitions import RangeDefinition, SetDefinition
from ccs.semantics.names.resolution import DEFAULT_RANGE, Resolver
from ccs.syntax.expressions import Interval, Range, RangeName
from ccs.syntax.reading.statements import DEFINES
from ccs.syntax.terms import is_capitalised
from ccs.syntax.words import NAME, VARIABLE, locate, pattern
from prover.base.commands import Call, command, rest_of_line
from prover.base.errors import InputError
from prover.base.files import read_source
from prover.base.results import Result, acknowledged
from prover.base.source import Span

_NOTATIONS = {
    "milner": "postfix operators, then prefix, then `|`, then `+`",
    "pisa": "prefix, then postfix operators, then `+`, then `|`",
}


@command("set", "NAME = {a, b}", example="set L = {a}\nlts (a.b.0 | 'a.0) \\ L")
def define_set(call: Call) -> Result:
    """Name a set of actions, for `P \\ L` and for `<L>F`."""
    name, body = _sides(call, NAME, "set L = {a, b}")
    members = call.language(Ccs).parser(call.holes).whole("set", body)
    for member in members:
        if is_capitalised(member.name):
            message = f"a set lists actions, and `{member.name}` is none"
            raise InputError(message, locate(member.name, body), "Actions start in lower case.")
    return define(call, SetDefinition(name.text, members, call.span), name)


@command("range", "NAME = 0..1", example="range Bit = 0..1\nlts in(x: Bit).'out(x).0")
def define_range(call: Call) -> Result:
    """Name a range of values: numbers such as `0..3`, or words such as `{easy, hard}`."""
    name, body = _sides(call, VARIABLE, "range Bit = 0..1")
    values = _range(call, body)
    if isinstance(values, RangeName):
        raise InputError("a range lists its values", body, "Write `0..1` or `{easy, hard}`.")
    return define(call, RangeDefinition(name.text, values, call.span), name)


@command("values", "RANGE", example="values 0..1\nlts in(x).'out(x).0")
def default_values(call: Call) -> Result:
    """Give a range to every input that names none, such as `in(x)`."""
    values = _range(call, call.argument)
    if values is RangeName(DEFAULT_RANGE):
        raise InputError("a range is missing", call.argument, "Write `values 0..1`.")
    new = RangeDefinition(DEFAULT_RANGE, values, call.span)
    if call.session.names_are_final:  # so that no answer changes the inputs of a sheet
        return define(call, new, call.span)
    call.language(Ccs).known.add([new])
    return acknowledged(f"inputs that name no range now take {call.argument.text}")


@command("notation", "milner|pisa", example="notation pisa\nlts a + b | c", words=[*_NOTATIONS])
def notation(call: Call) -> Result:
    """Choose which operators bind tightest in the lines that follow.

    milner, the default: `a.P \\ L` is `a.(P \\ L)`, and `P + Q | R` is `P + (Q | R)`.

    pisa: `a.P \\ L` is `(a.P) \\ L`, and `P + Q | R` is `(P + Q) | R`.
    """
    reader = Reader(call)
    chosen = reader.word(_NOTATIONS, "notation")
    reader.end()
    call.language(Ccs).pisa = chosen == "pisa"
    return acknowledged(f"tightest first: {_NOTATIONS[chosen]}")


@command(
    "import",
    "FILE as NAME [hiding LABEL]",
    example="export (a.0 | b.0) two.aut\nimport two.aut as Two\nbisim Two (a.b + b.a)",
    measure=rest_of_line,
)
def import_graph(call: Call) -> list[Result]:
    """Read an Aldebaran (.aut) file as the process NAME.

    The label `tau` is silent. CADP writes `i` for it: add `hiding i`. State 7 is called `NAME#7`.
    `load buffer.aut` does the same under the name `Buffer`.
    """
    from ccs.formats.aldebaran import define_graph

    text = call.argument
    found = text.match(pattern(rf"(.+?)\s+as\s+({NAME})(?:\s+hiding\s+([^\s;]+))?[\s;]*$"))
    if not found or not is_capitalised(found[2]):
        mend = "Write `import buffer.aut as Buffer`."
        raise InputError("`import` takes a file, `as`, and a process name", text, mend)
    file = Span(text.source, *found.span(1))
    return define_graph(call, read_source(call.path(file), file), found[2], found[3] or "tau")


def _sides(call: Call, spelling: str, example: str) -> tuple[Span, Span]:
    text = call.argument
    head = text.match(pattern(rf"({spelling})\s*{DEFINES}"))
    if not head:
        mend = f"Write `{example}`."
        if text.match(pattern(r"\w+\s+o(n|ff)\b")):
            mend = "That is a setting of While programs: put the line `hoare` before it."
        raise InputError("a name and `=` are missing here", text, mend)
    return Span(text.source, *head.span(1)), Span(text.source, head.end(), text.end)


def _range(call: Call, text: Span) -> Range:
    language = call.language(Ccs)
    values: Range = language.parser(call.holes).whole("range", text)
    if isinstance(values, Interval):
        Resolver(language.known, text).range(values)  # a range too large is refused here and now
    return values
