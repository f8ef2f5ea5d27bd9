"""The session"""

from collections.abc import Iterator

from prover.base.blocks import Code
from prover.base.commands import Call, command, rest_of_line
from prover.base.errors import InputError, did_you_mean
from prover.base.files import write_keeping_backup
from prover.base.results import Result, acknowledged, shown
from prover.base.words import counted


@command("hoare", example="hoare\n{ true } x := 1 { x > 0 }", measure=rest_of_line, saved=False)
def hoare(call: Call) -> Result:
    """Switch to While programs and Hoare triples."""
    return _switch(call, "hoare")


@command("ccs", example="ccs\nbisim (a | b) (a.b + b.a)", measure=rest_of_line, saved=False)
def ccs(call: Call) -> Result:
    """Switch to CCS processes."""
    return _switch(call, "ccs")


def _switch(call: Call, language: str) -> Result:
    call.no_argument()
    call.session.switch(language)
    return acknowledged("")


_SAVED = "ccs\nClock = tick.Clock\nsave clock.ccs"


@command("load", "FILE", example=f"{_SAVED}\nload clock.ccs", measure=rest_of_line, saved=False)
def load(call: Call) -> Iterator[Result]:
    """Run a file, and keep its definitions.

    The name is relative to the file that holds the `load`. At the prompt, the language switches to
    the file's; inside a file, it comes back afterwards.
    """
    session = call.session
    language, comes_back = session.language_name, session.settled and not session.at_prompt
    yield from session.run_file(call.path(call.argument), call.argument)
    count = len(session.language.definitions()) if session.settled else 0
    if comes_back:
        session.switch(language)
    yield acknowledged(f"{counted(count, 'definition')}; `defs` lists them" if count else "")


@command("save", "FILE", example=_SAVED, measure=rest_of_line, saved=False)
def save(call: Call) -> Result:
    """Write this session as a script that replays.

    Lines that gave an error are left out, and loaded files are copied in. If the file exists, its
    old text is kept beside it as FILE.bak.
    """
    path = call.path(call.argument)
    backup = write_keeping_backup(path, call.session.transcript.script(), call.argument)
    kept = f"; its old text is in {backup}" if backup else ""
    return shown(f"saved to {path}{kept}", file=str(path))


@command("defs", "[NAME]", example="ccs\nClock = tick.Clock\ndefs", measure=rest_of_line)
def defs(call: Call) -> Result:
    """Show all definitions, or one."""
    definitions, name = call.session.language.definitions(), call.argument.text.rstrip(";")
    if name in definitions:
        return shown(definitions[name])
    if name:
        raise InputError(f"`{name}` is not defined", call.argument, did_you_mean(name, definitions))
    if not definitions:
        return shown("nothing is defined")
    return shown(counted(len(definitions), "definition"), Code("\n".join(definitions.values())))


@command(
    "redefine",
    "NAME",
    example="ccs\nP = a.0\nredefine P\nP = b.0",
    measure=rest_of_line,
    saved=False,
)
def redefine(call: Call) -> Result:
    """Allow a name to be defined again in the same file.

    The prompt needs no such line; `save` writes one wherever a name was redefined.
    """
    name = call.argument.text.rstrip(";")
    if not call.session.release(name):
        raise InputError(f"`{name}` is not defined", call.argument, "Name an earlier definition.")
    return acknowledged(f"`{name}` can be defined again")


@command("quit", example="quit", measure=rest_of_line, saved=False)
def quit_session(call: Call) -> Result:
    """Leave. So do Ctrl-D and `exit`."""
    call.session.stopping = call.session.has_quit = True
    return acknowledged("")


exit_session = quit_session._replace(name="exit", summary="The same as `quit`.", example="exit")
