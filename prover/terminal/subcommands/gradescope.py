"""`prove gradescope SHEET`"""

from collections.abc import Sequence
from pathlib import Path

from prover.base.blocks import Text
from prover.base.files import write_file
from prover.base.results import shown
from prover.grading.gradescope import autograder_zip
from prover.terminal.options import limits_of, new_parser
from prover.terminal.printer import Printer
from prover.terminal.subcommands.handout import flawless_sheet


def main(arguments: Sequence[str]) -> int:
    parser = new_parser("prove gradescope", "Build a Gradescope autograder for a sheet.")
    parser.add_argument("sheet", type=Path, metavar="SHEET")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="default: SHEET-autograder.zip beside it"
    )
    options = parser.parse_args(arguments)
    sheet = flawless_sheet(options, may_use_files=False)  # only the sheet goes into the zip
    if sheet is None:
        return 2
    path = options.output or options.sheet.with_name(f"{options.sheet.stem}-autograder.zip")
    write_file(path, autograder_zip(sheet, limits_of(options)))
    advice = Text("Upload it under `Configure Autograder`. It holds the model answers.")
    Printer(options.json, options.ascii).show(shown(f"wrote {path}", advice, file=str(path)))
    return 0
