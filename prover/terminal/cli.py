"""The `prove` command."""

import argparse
import atexit
import gc
import importlib
import io
import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from prover.base.errors import InputError
from prover.base.files import decode
from prover.base.limits import MAX_FILE_BYTES
from prover.base.results import Audience, Result, rejected
from prover.base.source import Source
from prover.interpreter.session import Session
from prover.terminal.options import limits_of, new_parser
from prover.terminal.printer import Printer

# Each of these modules has `main(arguments) -> int`, and is imported only when it is called.
SUBCOMMANDS = {
    "course": ("DIR", "copy the examples and exercise sheets to DIR"),
    "handout": ("SHEET", "print a sheet with its answers blanked"),
    "grade": ("SHEET SUBMISSION...", "grade files, folders or zip archives"),
    "gradescope": ("SHEET", "build a Gradescope autograder"),
}
_DESCRIPTION = """Check Hoare triples and CCS processes.

With no file, prove opens the REPL, or runs what is piped in."""
_EXIT_STATUSES = "exit status: 0 holds or done, 1 fails or unproved, 2 error, 3 unknown"
_STOPPED_BY_CTRL_C = 130
_PIPE_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    # numpy would start a thread for each core, at a cost in time and memory; we multiply no matrix.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Big models make millions of small objects and few cycles; collecting often would be quadratic.
    gc.set_threshold(500_000, 20, 100)
    atexit.register(gc.freeze)  # nor is there a point in collecting on the way out
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        if (position := _subcommand_position(arguments)) is not None:
            module = importlib.import_module(f"prover.terminal.subcommands.{arguments[position]}")
            return int(module.main([*arguments[:position], *arguments[position + 1 :]]))
        return _run(_parser().parse_intermixed_args(arguments))
    except InputError as error:
        printer = Printer("--json" in arguments, "--ascii" in arguments)
        printer.report([rejected(error)])
        return printer.exit_status
    except KeyboardInterrupt:
        return _STOPPED_BY_CTRL_C
    except BrokenPipeError:
        # Python flushes standard output at exit, and would complain a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except OSError as error:
        print(f"prove: {error.strerror or error}", file=sys.stderr)
        return 2


def _subcommand_position(arguments: Sequence[str]) -> int | None:
    """Where the first word that is no option stands, if it names a subcommand."""
    for position, argument in enumerate(arguments):
        is_value = position > 0 and arguments[position - 1] in ("--timeout", "--max-states")
        if argument in ("-e", "-i", "--") or not (argument.startswith("-") or is_value):
            return position if argument in SUBCOMMANDS else None
    return None


def _parser() -> argparse.ArgumentParser:
    forms = [f"  prove {f'{n} {args}':28}{what}" for n, (args, what) in SUBCOMMANDS.items()]
    epilog = "\n".join(["for courses (each has its own --help):", *forms, "", _EXIT_STATUSES])
    parser = new_parser("prove", _DESCRIPTION, epilog)
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="a .hl, .ccs, .ex, .caal or .cwb file; - is stdin")
    add("-e", action="append", default=[], metavar="COMMAND", help="run this after each file")
    add("-i", action="store_true", help="open the REPL afterwards, on the last file's definitions")
    return parser


def _run(options: argparse.Namespace) -> int:
    printer = Printer(options.json, options.ascii)
    on_terminal = sys.stdin is not None and sys.stdin.isatty()
    interactive = options.i or (on_terminal and not options.files and not options.e)
    files: list[str | None] = options.files or [None if options.e or interactive else "-"]
    for number, file in enumerate(files, 1):
        session = Session(limits_of(options), printer.progress.watch)
        printer.report(_run_file(session, file, list_definitions=not options.e))
        for text in options.e:
            printer.report(session.run(Source(text, "<command>").whole))
        if interactive and number == len(files):
            if on_terminal:
                from prover.terminal.repl import repl

                repl(session, printer)
                return 0
            printer.report(session.run(_standard_input().whole))
        printer.report(session.close())
        if session.stopping and not session.has_quit:
            break
    return printer.exit_status


def _run_file(session: Session, file: str | None, list_definitions: bool) -> Iterator[Result]:
    if file is None:
        return
    try:
        if file == "-":
            results = session.run_script(_standard_input())
        else:
            results = session.run_file(Path(file))
        has_spoken = False
        for result in results:
            has_spoken |= result.audience is not Audience.PROMPT
            yield result
        if list_definitions and not has_spoken and not session.activities:
            yield from session.listing()
    except InputError as error:
        whole = Source("", file).whole
        yield replace(rejected(error, whole), command="load")


def _standard_input() -> Source:
    data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
    return Source(decode(data, "the input"), "<stdin>")
