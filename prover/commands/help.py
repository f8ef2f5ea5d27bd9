"""Help"""

import sys
from collections.abc import Iterable, Sequence

from prover.base.blocks import Block, Code, Table, Text
from prover.base.commands import Call, Command, command, rest_of_line
from prover.base.errors import InputError, did_you_mean
from prover.base.results import Result, shown
from prover.interpreter.languages import HALVES
from prover.interpreter.table import shared_commands


@command("help", "[COMMAND]", example="help load", measure=rest_of_line, saved=False)
def show_help(call: Call) -> Result:
    """List the commands, or explain one with an example."""
    session, name = call.session, call.argument.text.rstrip(";").lower()
    if not name:
        return _overview(call)
    halves = [session.language_name, *(half for half in HALVES if half != session.language_name)]
    known: list[str] = []
    for half in halves:
        language = session.half(half)
        declared = [language.phrase(), *language.commands(), *shared_commands()]
        if named := [one for one in declared if one.name == name]:
            where = "" if half == session.language_name else f"   (at the {half}> prompt)"
            blocks = [block for one in named for block in _page(one, len(named) > 1)]
            return shown(usage(named[0]) + where, *blocks)
        known += [one.name for one in declared]
    mend = did_you_mean(name, known) or "`help` alone lists them."
    raise InputError(f"there is no command `{name}`", call.argument, mend)


def _overview(call: Call) -> Result:
    language = call.session.language
    phrase = language.phrase()
    blocks: list[Block] = [Text(phrase.summary), Code(phrase.example)]
    table = call.session.table
    in_scope = [one for one in table.declared() if table.find(one.name) is one]
    for title, group in grouped(in_scope).items():
        blocks += [Text(f"\n{title}"), Table((), [(usage(one), one.summary) for one in group])]
    blocks.append(
        Text(
            f"\n`help COMMAND` and `help {phrase.name}` say more. "
            "In a proof, a game or an exercise, `help` lists its commands too. "
            "`not` before a question swaps `holds` and `fails`."
        )
    )
    return shown(HALVES[language.name].title, *blocks)


def _page(one: Command, among_others: bool) -> list[Block]:
    where = f" (in an open {one.during.noun})" if one.during else ""
    lead = f"`{usage(one)}`{where}: " if among_others else ""
    blocks: list[Block] = [Text(lead + one.summary)]
    for part in filter(None, one.description.split("\n\n")):
        is_laid_out = any(line.startswith((" ", "- ")) for line in part.split("\n"))
        blocks.append(Code(part) if is_laid_out else Text(" ".join(part.split())))
    return [*blocks, Text("Example:"), Code(one.example)]


def usage(one: Command) -> str:
    return f"{one.name} {one.arguments}".strip()


def grouped(commands: Iterable[Command]) -> dict[str, Sequence[Command]]:
    """Commands under the first line of their module's docstring."""
    groups: dict[str, list[Command]] = {}
    for one in commands:
        title = (sys.modules[one.run.__module__].__doc__ or "").partition("\n")[0].rstrip(".")
        groups.setdefault(title, []).append(one)
    return dict(groups)
