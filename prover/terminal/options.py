"""The options that every form of `prove` takes."""

import argparse
import math

from prover import __version__
from prover.base.limits import DEFAULT_MAX_STATES, Limits


def new_parser(program: str, description: str, epilog: str = "") -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        program,
        description=description,
        epilog=epilog,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--json", action="store_true", help="print one JSON object a line, and nothing else")
    add(
        "--timeout",
        type=_seconds,
        metavar="SECONDS",
        help="time for each check (default: 10 for a triple, 60 for CCS)",
    )
    add(
        "--max-states",
        type=positive_count,
        default=DEFAULT_MAX_STATES,
        metavar="N",
        help=f"states that each check may explore (default: {DEFAULT_MAX_STATES:,})",
    )
    add("--ascii", action="store_true", help="print ASCII characters only")
    add("--version", action="version", version=f"hoare-ccs {__version__}")
    return parser


def limits_of(options: argparse.Namespace) -> Limits:
    return Limits(options.timeout, options.max_states)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")
    return seconds


def positive_count(text: str) -> int:
    digits = text.replace(",", "").replace("_", "")
    if not (digits.isdecimal() and len(digits) < 19 and int(digits) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(digits)
