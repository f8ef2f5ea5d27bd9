"""`prove grade SHEET SUBMISSION...`"""

import argparse
import json
import os
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import Progress

from prover.base.errors import InputError
from prover.base.files import decode, make_folder, read_bytes, read_source, write_file
from prover.base.results import Verdict, aside
from prover.grading.grades import Grade
from prover.grading.junit import junit_xml
from prover.grading.report import html_report
from prover.grading.submissions import Submission, submissions_of
from prover.grading.tables import Worksheet, class_table, grades_csv, read_worksheet
from prover.grading.uploads import uploads_in
from prover.grading.workers import DEFAULT_MEGABYTES, Resources, grade_class
from prover.sheets.sheet import Sheet, read_sheet
from prover.terminal.options import limits_of, new_parser, positive_count
from prover.terminal.printer import Printer

_REPORTS = {
    "csv": "grades.csv",
    "junit": "junit.xml",
    "html": "report.html",
    "feedback": "feedback",
}


def main(arguments: Sequence[str]) -> int:
    options = _options(arguments)
    aside_printer = Printer(False, options.ascii, sys.stderr)
    sheet = read_sheet(read_source(options.sheet), limits_of(options))
    _vet_sheet(sheet, aside_printer)
    worksheet = None
    if options.moodle:
        name = str(options.moodle)
        worksheet = read_worksheet(decode(read_bytes(options.moodle), name), name)
    grades = _graded(sheet, _submissions(options, sheet), options)
    lines = "".join(json.dumps(grade.as_data()) + "\n" for grade in grades)
    try:
        written = _write_reports(options, grades, lines)
        written += _write_worksheet(options, worksheet, grades) if worksheet else []
    finally:  # the grades are shown even if a report cannot be written
        if options.json:
            print(lines, end="", flush=True)
        else:
            Printer(False, options.ascii).show(class_table(grades))
    aside_printer.report(map(aside, written))
    return 3 if any(one.status == "unknown" for g in grades for one in g.exercises) else 0


def _options(arguments: Sequence[str]) -> argparse.Namespace:
    epilog = "exit status: 0 graded, 3 graded with some answers unknown, 2 error"
    parser = new_parser("prove grade", "Grade submissions against a teacher's sheet.", epilog)
    add = parser.add_argument
    add("sheet", type=Path, metavar="SHEET")
    add("submissions", type=Path, nargs="+", metavar="SUBMISSION", help="file, folder or zip")
    add("--out", type=Path, metavar="DIR", help="write every report into this folder")
    add("--csv", type=Path, metavar="FILE", help="write a spreadsheet")
    add("--html", type=Path, metavar="FILE", help="write a page about the class")
    add("--junit", type=Path, metavar="FILE", help="write JUnit XML")
    add("--feedback", type=Path, metavar="DIR", help="write a text file for each student")
    add("--moodle", type=Path, metavar="FILE", help="fill in a copy of this grading worksheet")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    add("--jobs", type=positive_count, default=cores or 1, metavar="N", help="default: all cores")
    add(
        "--memory",
        type=positive_count,
        default=DEFAULT_MEGABYTES,
        metavar="MB",
        help=f"for each job (default: {DEFAULT_MEGABYTES})",
    )
    options = parser.parse_intermixed_args(arguments)
    for report, name in _REPORTS.items() if options.out else ():
        setattr(options, report, getattr(options, report) or options.out / name)
    return options


def _vet_sheet(sheet: Sheet, printer: Printer) -> None:
    """An error in the sheet would cost every student points. Missing answers cost nobody."""
    faults = [fault for fault in sheet.faults if "unanswered" not in fault.evidence]
    printer.report(faults)
    if any(fault.verdict is Verdict.ERROR for fault in faults):
        raise InputError(f"{sheet.source.name} has errors", mend="Mend them before grading.")
    if faults:
        printer.show(aside("The sheet's own answers do not all hold. Grading goes on."))
    if any(attempt.exercise.hides_checks for attempt in sheet.attempts):
        message = f"{sheet.source.name} is a handout, and lacks the hidden checks"
        raise InputError(message, mend="Name the sheet that it was made from.")


def _submissions(options: argparse.Namespace, sheet: Sheet) -> list[Submission]:
    ours = [options.sheet, options.moodle, *(getattr(options, report) for report in _REPORTS)]
    ours += [_worksheet_copy(options)] if options.moodle else []
    ours += [options.out / "grades.json"] if options.out else []
    skipped = [path.resolve() for path in ours if path]
    uploads = [
        one for path in dict.fromkeys(options.submissions) for one in uploads_in(path, skipped)
    ]
    if not uploads:
        raise InputError("there is no submission to grade", mend="Name files, folders or zips.")
    return submissions_of(uploads, [attempt.exercise for attempt in sheet.attempts])


def _graded(
    sheet: Sheet, submissions: list[Submission], options: argparse.Namespace
) -> list[Grade]:
    resources = Resources(limits_of(options), options.jobs, options.memory)
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not sys.stderr.isatty()) as progress:
        bar = progress.add_task(f"grading {len(submissions)} submissions", total=None)
        return grade_class(
            sheet, submissions, resources, lambda n, of: progress.update(bar, completed=n, total=of)
        )


def _write_reports(options: argparse.Namespace, grades: list[Grade], lines: str) -> list[str]:
    reports: list[tuple[Path | None, Callable[[], str]]] = [
        (options.out and options.out / "grades.json", lambda: lines),
        (options.csv, lambda: grades_csv(grades)),
        (options.junit, lambda: junit_xml(grades)),
        (options.html, lambda: html_report(options.sheet.name, grades)),
    ]
    written = []
    for path, content in reports:
        if path:
            make_folder(path.parent)
            write_file(path, content())
            written.append(f"wrote {path}")
    if options.feedback:
        _write_feedback(options.feedback, grades)
        written.append(f"wrote a file for each student into {options.feedback}")
    return written


def _write_feedback(folder: Path, grades: list[Grade]) -> None:
    make_folder(folder)
    taken: set[str] = set()
    for grade in grades:
        name = re.sub(r"[^\w .'-]", "_", grade.student).strip(" .")[:60] or "student"
        while name.casefold() in taken:
            name += "_"
        taken.add(name.casefold())
        write_file(folder / f"{name}.feedback.txt", grade.feedback())


def _worksheet_copy(options: argparse.Namespace) -> Path:
    return Path(options.out or options.moodle.parent) / f"{options.moodle.stem}-graded.csv"


def _write_worksheet(
    options: argparse.Namespace, worksheet: Worksheet, grades: list[Grade]
) -> list[str]:
    text, missing = worksheet.filled(grades)
    write_file(_worksheet_copy(options), text)
    absent = [f"not in the worksheet: {', '.join(missing)}"] if missing else []
    return [f"wrote {_worksheet_copy(options)}", *absent]
