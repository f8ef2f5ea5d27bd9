"""`prove course DIR`"""

from collections.abc import Sequence
from pathlib import Path

import prover
from prover.base.blocks import Block, Code, Text
from prover.base.files import make_folder, write_file
from prover.base.results import shown
from prover.terminal.options import new_parser
from prover.terminal.printer import Printer


def shipped_course() -> Path:
    """Inside the package when it came from a wheel; beside it in a checkout."""
    package = Path(prover.__file__).parent
    packed = package / "exercises"
    return packed if packed.is_dir() else package.parent / "exercises"


def main(arguments: Sequence[str]) -> int:
    parser = new_parser("prove course", "Copy the examples and exercise sheets to a folder.")
    parser.add_argument("folder", type=Path, metavar="DIR")
    options = parser.parse_args(arguments)
    course, kept = shipped_course(), []
    files = sorted(path for path in course.rglob("*") if path.is_file())
    for file in files:
        copy = options.folder / file.relative_to(course)
        make_folder(copy.parent)
        if not copy.exists():
            write_file(copy, file.read_bytes())
        elif not copy.is_file() or copy.read_bytes() != file.read_bytes():
            kept.append(str(copy))
    details: list[Block] = [
        Text("These differ from ours, and were left as they are:"),
        Code("\n".join(kept)),
    ]
    advice = Text(
        "The sheets hold model answers. To work on one: `prove handout SHEET > mine.ex`, "
        "then `prove -i mine.ex` and `open`."
    )
    message = f"{options.folder} has the course's {len(files)} files"
    result = shown(message, *(details if kept else []), advice, kept=kept)
    Printer(options.json, options.ascii).show(result)
    return 0
