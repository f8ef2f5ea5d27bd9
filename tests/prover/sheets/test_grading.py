import csv
import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import PurePosixPath
from xml.etree import ElementTree

import pytest

from prover.base.errors import InputError
from prover.base.limits import Limits
from prover.base.source import Source
from prover.grading import uploads, workers
from prover.grading.grades import ExerciseGrade, Grade
from prover.grading.submissions import submissions_of
from prover.grading.tables import read_worksheet
from prover.grading.uploads import Upload, uploads_in
from prover.sheets.sheet import handout, read_sheet
from tests.support import ROOT, json_lines, prove

SHEET = """exercise double points 3
{ true } y := ?e { y = 2 * x }
answer e = x + x
end

ccs
exercise clock points 2
Clock = tick.Clock
wbisim Clock ?p
answer p = rec x. tick.x
end
"""
EXPLODING = "rec x. (tau.(x | x) + tick.x)"


def submission(e="2 * x", p="rec y. tick.tick.y"):
    return f"exercise double\nanswer e = {e}\nend\nexercise clock\nanswer p = {p}\nend\n"


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


@pytest.fixture(scope="module")
def sheet():
    return read_sheet(Source(SHEET, "sheet.ex"), Limits())


def students(sheet, found):
    return {one.student: one for one in submissions_of(found, [a.exercise for a in sheet.attempts])}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    (folder / "sheet.ex").write_text(SHEET)
    tampered = SHEET.replace("y = 2 * x", "true").replace("x + x", "0").replace("3", "30")
    files = {
        "Zoë Müller_11_assignsubmission_file/a.ex": submission()
        .replace("\n", "\r\n")
        .encode("utf-16"),
        "Al Broken_12_assignsubmission_file_a.ex": submission(e="<script>x +"),
        "=Evil()_13_assignsubmission_file_/../../a.ex": tampered,
        "Big Bang_14_assignsubmission_file/a.ex": submission(p=EXPLODING),
        "Pat Pdf_15_assignsubmission_file/a.pdf": b"%PDF-1.7",
    }
    zipped(folder / "moodle.zip", files)
    heading = "Identifier,Full name,Grade,Maximum Grade,Last modified (grade),Feedback comments\n"
    rows = "".join(f"Participant {number},N,,10.00,-,\n" for number in range(11, 17))
    (folder / "sheet.csv").write_text(heading + rows, encoding="utf-8-sig")
    options = ["--json", "--out", "out", "--moodle", "sheet.csv", "--max-states", "300"]
    run = prove("grade", "sheet.ex", "moodle.zip", *options, "--timeout", "3", cwd=folder)
    return folder, run, {line["student"]: line for line in json_lines(run.stdout)}


def test_each_student_gets_what_the_answers_earn_on_the_teachers_sheet(graded):
    _, _, grades = graded
    scores = {name: [e["score"] for e in one["exercises"]] for name, one in grades.items()}
    assert scores == {
        "Zoë Müller": [3, 2],
        "Al Broken": [0, 2],
        "=Evil()": [0, 2],
        "Big Bang": [3, 0],
        "Pat Pdf": [0, 0],
    }
    assert {one["max_score"] for one in grades.values()} == {5}


def test_what_could_not_be_judged_is_listed_for_the_teacher(graded):
    _, run, grades = graded
    assert run.returncode == 3
    assert grades["Big Bang"]["review"][0].startswith("clock is unknown")
    assert grades["Pat Pdf"]["review"] == ["a.pdf is a PDF document, not plain text"]


def test_names_and_answers_stay_text_in_every_report(graded):
    out = graded[0] / "out"
    rows = list(csv.reader(io.StringIO((out / "grades.csv").read_text(encoding="utf-8-sig"))))
    assert rows[1][:3] == ["'=Evil()", "2", "5"]
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert "<script" not in page
    root = ElementTree.parse(out / "junit.xml").getroot()
    assert (root.get("tests"), root.get("failures"), root.get("errors")) == ("10", "4", "1")
    assert "PDF" in root.findtext("testsuite[@name='Pat Pdf']/system-err")
    feedback = (out / "feedback" / "Zoë Müller.feedback.txt").read_text(encoding="utf-8")
    assert feedback.startswith("Zoë Müller: 5 of 5")
    assert sorted(os.listdir(graded[0])) == ["moodle.zip", "out", "sheet.csv", "sheet.ex"]  # noqa: PTH208


def test_the_moodle_worksheet_is_scaled_and_leaves_undecided_grades_empty(graded):
    text = (graded[0] / "out" / "sheet-graded.csv").read_text(encoding="utf-8-sig")
    grades = [row["Grade"] for row in csv.DictReader(io.StringIO(text))]
    assert grades == ["10.00", "4.00", "4.00", "", "0.00", ""]


def test_a_score_never_goes_into_the_worksheet_unscaled():
    half = [Grade("Ann", "1", [ExerciseGrade("e", 1, 2, "wrong", "", "")], [])]
    heading = "Identifier;Maximum Grade;Grade\n"
    text, _ = read_worksheet(heading + "Participant 1;30,00;", "w.csv").filled(half)
    assert text.endswith(";30,00;15,00\r\n")
    with pytest.raises(InputError, match="`3E1`, not a number"):
        read_worksheet(heading + "Participant 1;3E1;", "w.csv").filled(half)


def test_one_stray_byte_does_not_garble_a_submission_in_utf8(sheet):
    data = b"// caff\xe8\n" + submission(e="2 × x", p="τ.0").encode()
    (one,) = students(sheet, [Upload(PurePosixPath("ann.ex"), data)]).values()
    assert one.answers == {"double": {"e": "2 × x"}, "clock": {"p": "τ.0"}}


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["ann.ex", "maria.rossi.EX", "bo.ex.txt"], ["ann", "bo", "maria.rossi"]),
        (["all/ann/sheet.ex", "all/bo/mine.ex", "__MACOSX/._x"], ["ann", "bo"]),
        (["ann.ex", "ann.pdf", "bo.ex"], ["ann", "bo"]),
        (["a/ann.ex", "a/bo.ex", "b/cy.ex", "b/di.ex"], ["ann", "bo", "cy", "di"]),
        (
            ["doejane_LATE_12_34_s.ex", "doejane_LATE_12_35_s-1.ex", "anon_Xy_9_s.ex"],
            ["anon_Xy", "doejane"],
        ),
        (
            ["A B_1_assignsubmission_file/s.ex", "A B_2_assignsubmission_file/s.ex"],
            ["A B (1)", "A B (2)"],
        ),
    ],
)
def test_who_handed_in_what(tmp_path, sheet, names, expected):
    archive = zipped(tmp_path / "class.zip", dict.fromkeys(names, submission()))
    assert list(students(sheet, uploads_in(archive, ()))) == expected


def test_answers_count_without_exercise_lines_and_from_an_online_editor(sheet):
    page = b"<p>answer e = 2 * x</p><p>answer p = a &gt;&gt; b<br>answer q = 0</p>"
    (one,) = students(sheet, [Upload(PurePosixPath("ann.html"), page)]).values()
    assert one.answers == {"double": {"e": "2 * x"}, "clock": {"p": "a >> b"}}
    assert one.problems == ["ann.html, line 3: `answer q` fits no hole"]


@pytest.mark.parametrize(
    ("text", "answer", "problem"),
    [
        ("exercise double\nanswer e = 1\n\nccs\nP = 0\nexercise clock\nend", "1", ""),
        ("exercise clock\nend\nExercise Double: 3 points\nanswer e = 1\nend.", "1", ""),
        ('exercise double\n"Unclosed\nanswer e = 1\nend\nThanks, what ?e was hard', "1", ""),
        ("exercise double\nanswer e =\nend\nanswer e = 1", "1", ""),
        ("exercise double\nanswer e = 1\nend\nexercse other\nanswer e = 2\nend", "1", "line 2"),
        ("exercise double\nanswer e = 2\nend\nexercise double\nanswer e = 1\nend", "1", "line 5"),
        ("exercise double\nanswer e = 1\nend\nexercise new\nanswer e = 2\nend", "1", "of `new`"),
    ],
)
def test_a_damaged_frame_loses_no_answer_and_a_doubt_is_listed(sheet, text, answer, problem):
    (one,) = students(sheet, [Upload(PurePosixPath("ann.ex"), text.encode())]).values()
    assert one.answers == {"double": {"e": answer}}
    assert [problem in listed for listed in one.problems] == [True] * bool(problem)


def test_a_letter_under_endless_accents_is_cut_short():
    assert len(Source("a" + "\u0301\u0323" * 5000).text) < 40


def test_grading_against_a_handout_that_lacks_checks_is_refused(tmp_path):
    hiding = SHEET.replace("wbisim", "hidden wbisim")
    (tmp_path / "handout.ex").write_text(handout(read_sheet(Source(hiding), Limits())))
    (tmp_path / "ann.ex").write_text(submission())
    run = prove("grade", "handout.ex", "ann.ex", cwd=tmp_path)
    assert run.returncode == 2
    assert "lacks the hidden checks" in run.stdout + run.stderr


def test_one_huge_file_costs_only_its_student_and_a_huge_archive_is_refused(
    tmp_path, sheet, monkeypatch
):
    archive = zipped(tmp_path / "class.zip", {"ann.ex": submission(), "bo.ex": " " * 5_000_000})
    found = students(sheet, uploads_in(archive, ()))
    assert (found["ann"].problems, found["bo"].problems) == ([], ["bo.ex is larger than 1 MB"])
    monkeypatch.setattr(uploads, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        uploads_in(archive, ())


def test_a_link_to_the_teachers_sheet_is_not_followed(tmp_path, sheet):
    (tmp_path / "sheet.ex").write_text(SHEET)
    (tmp_path / "class").mkdir()
    (tmp_path / "class" / "eve.ex").symlink_to(tmp_path / "sheet.ex")
    assert students(sheet, uploads_in(tmp_path / "class", ()))["eve"].answers == {}


def test_a_worker_that_does_not_come_back_is_killed_and_the_class_goes_on(sheet, monkeypatch):
    monkeypatch.setattr(workers, "_CHECKS_BEFORE_KILLING", 0)
    monkeypatch.setattr(workers, "_SPARE_SECONDS", 3)
    counting = "par i in 1..40: rec x. (tau.tau.(x | tau.0) + tick.x)"
    texts = {"ann.ex": submission(p=counting), "bo.ex": submission()}
    found = students(sheet, [Upload(PurePosixPath(n), t.encode()) for n, t in texts.items()])
    resources = workers.Resources(Limits(600, 10**9), jobs=1)
    ann, bo = workers.grade_class(sheet, list(found.values()), resources)
    assert ann.to_review == [
        "clock is unknown: checking this answer took too long, and was stopped"
    ]
    assert bo.score == 5


def test_handout_refuses_a_sheet_whose_answers_are_wrong_and_prints_none_of_it(tmp_path):
    (tmp_path / "sheet.ex").write_text(SHEET.replace("x + x", "x + 41"))
    run = prove("handout", tmp_path / "sheet.ex")
    assert (run.returncode, run.stdout) == (2, "")
    assert "do not earn full marks" in run.stderr


def test_course_copies_the_sheets_and_keeps_what_was_changed(tmp_path):
    assert prove("course", tmp_path / "mine").returncode == 0
    example = tmp_path / "mine" / "examples" / "factorial.hl"
    example.write_text("my work")
    assert "left as they are" in prove("course", tmp_path / "mine").stdout
    assert example.read_text() == "my work"
    sheets = [path.read_text(encoding="utf-8") for path in tmp_path.glob("mine/sheets/*.ex")]
    assert sum(text.count("\nexercise ") for text in sheets) >= 60


def test_the_gradescope_zip_grades_with_the_code_in_its_wheel(tmp_path):
    (tmp_path / "sheet.ex").write_text(SHEET)
    assert prove("gradescope", tmp_path / "sheet.ex").returncode == 0
    with zipfile.ZipFile(tmp_path / "sheet-autograder.zip") as archive:
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
        archive.extractall(tmp_path / "source")
    with zipfile.ZipFile(next(tmp_path.glob("source/*.whl"))) as wheel:
        assert "ccs/syntax/reading/grammar.lark" in wheel.namelist()
        assert wheel.read("prover/api.py") == (ROOT / "prover" / "api.py").read_bytes()
    # setup.sh needs the package index, so this interpreter stands in for the one that it makes.
    python = tmp_path / "venv" / "bin" / "python"
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    (tmp_path / "submission").mkdir()
    (tmp_path / "submission" / "mine.ex").write_text(submission(e="x"))
    script, environment = (
        tmp_path / "source" / "run_autograder",
        {**os.environ, "AUTOGRADER": str(tmp_path)},
    )
    subprocess.run(["bash", script], env=environment, check=True, timeout=120)
    results = json.loads((tmp_path / "results" / "results.json").read_text())
    assert results["score"] == 2
    assert [(t["name"], t["status"]) for t in results["tests"]] == [
        ("double", "failed"),
        ("clock", "passed"),
    ]
