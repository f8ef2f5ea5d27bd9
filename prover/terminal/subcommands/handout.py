"""`prove handout SHEET`"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from prover.base.errors import InputError
from prover.base.files import read_source, write_keeping_backup
from prover.base.results import rejected, shown
from prover.sheets.sheet import Sheet, handout, read_sheet
from prover.terminal.options import limits_of, new_parser
from prover.terminal.printer import Printer


def main(arguments: Sequence[str]) -> int:
    parser = new_parser("prove handout", "Print a sheet without its answers and hidden checks.")
    parser.add_argument("sheet", type=Path, metavar="SHEET")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write it to this file")
    options = parser.parse_args(arguments)
    sheet = flawless_sheet(options)
    if sheet is None:
        return 2
    text = handout(sheet)
    if options.output:
        write_keeping_backup(options.output, text)
    elif options.json:
        Printer(as_json=True).show(shown("the handout", handout=text))
    else:  # it is a file, whatever the console's encoding
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()
    return 0


def flawless_sheet(options: argparse.Namespace, may_use_files: bool = True) -> Sheet | None:
    """The sheet, if its own answers earn full marks.

    What is wrong goes to standard error: it quotes answers, and the output may be the handout.
    """
    printer = Printer(options.json, options.ascii, sys.stdout if options.json else sys.stderr)
    try:
        sheet = read_sheet(read_source(options.sheet), limits_of(options), may_use_files)
        printer.report(sheet.faults)
        if sheet.faults:
            message = f"the answers in {options.sheet} do not earn full marks"
            raise InputError(message, mend="Mend the sheet, and try it with `prove SHEET`.")
    except InputError as error:
        printer.report([rejected(error)])
        return None
    return sheet
