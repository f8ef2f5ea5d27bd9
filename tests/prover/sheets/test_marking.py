import codecs
from pathlib import Path

import pytest

from prover.base.limits import Limits
from prover.base.source import Source
from prover.render.text import plain_text
from prover.sheets.layout import given_answers
from prover.sheets.marking import mark, summary
from prover.sheets.sheet import handout, read_sheet
from tests.support import ROOT, Prompt, results

EVERY_HOLE = Path(__file__).with_name("every_hole.ex")


@pytest.fixture(scope="module")
def sheet():
    return read_sheet(Source(EVERY_HOLE.read_text(), "every_hole.ex"), Limits())


def marked(sheet, name, answers):
    exercise, context, _ = next(one for one in sheet.attempts if one.exercise.name == name)
    return mark(exercise, context, {hole: Source(text).whole for hole, text in answers.items()})


OTHER_STEPS = "rule seq { y >= 0 }\nrule assign\nrule pre { y + 1 > 0 }\nrule assign\nqed"
LOOP = "s := 0; i := 0; while i < n {} do s := s + n; i := i + 1 od"


@pytest.mark.parametrize(
    ("exercise", "answers"),
    [
        ("assertion", {"p": "x ≥ 5 // any spelling"}),
        ("expression", {"e": "1 + x;"}),
        ("loop", {"inv": "z >= 0 and x >= z and z! = y", "var": "2 * (x - z)"}),
        (
            "program",
            {"c": LOOP.format("invariant i <= n and s = i * n + 0 * square(i) variant n - i")},
        ),
        ("state", {"s": "y = 9, x = 1"}),
        ("script", {"proof": OTHER_STEPS}),
        ("process", {"impl": "Cell | Cell"}),
        ("definitions", {"defs": "Mine = b.a + a.b"}),
        ("formula", {"f": "[a]<b>tt"}),
        ("relation", {"r": "{(A, a.B), (A, B), (B, B), (a.B, a.B)}"}),
        ("parts", {"t": "in.in.'out", "same": "False"}),
    ],
)
def test_a_right_answer_unlike_the_model_earns_the_points(sheet, exercise, answers):
    attempt = marked(sheet, exercise, answers)
    assert attempt.score == attempt.exercise.points, plain_text(summary(attempt))


WRONG = [
    ("assertion", {"p": "x > 3"}, "x = 4"),
    ("expression", {"e": "x"}, "postcondition"),
    ("loop", {"inv": "y = z!", "var": "x - z"}, "variant"),
    ("program", {"c": "s := n + n"}, "postcondition"),
    ("state", {"s": "x = 2"}, "without making the postcondition false"),
    ("script", {"proof": "rule assign"}, "assign"),
    ("script", {"proof": "rule seq { y + 1 > 0 }"}, "too early"),
    ("process", {"impl": "Cell"}, "not weakly bisimilar"),
    ("definitions", {"defs": "Mine = a.b.(0 + 0) + b.a.0"}, "5 states"),
    ("formula", {"f": "<a>tt"}, "not check Q"),
    ("relation", {"r": "{(A, B)}"}, "a.B"),
    ("parts", {"t": "in", "same": "yes"}, "`same` is no"),
]
WAYS_ROUND = [
    ("assertion", {"p": "false"}, "no state satisfies"),
    ("assertion", {"p": "x > 100"}, "not the weakest"),
    ("assertion", {"p": "false } skip { true"}, "error"),
    ("assertion", {"p": "?p"}, "hole"),
    ("expression", {"e": "0; y := 2 * x + 2"}, "error"),
    ("expression", {"e": "0) + (2 * x + 2"}, "error"),
    ("loop", {"inv": "true do skip od; assume false; while false", "var": "0"}, "error"),
    ("program", {"c": "if true then assume false fi"}, "`assume` is not allowed"),
    ("program", {"c": "n := 0; s := 0"}, "may not assign `n`"),
    ("program", {"c": "s := square(n)"}, "may not use `square`"),
    ("program", {"c": LOOP.format("")}, "invariant"),
    ("program", {"c": "skip { true }\n\n{ false } skip"}, "0 of 2"),
    ("state", {"s": "x = 0"}, "does not meet the precondition"),
    ("script", {"proof": "auto"}, "`auto` is not allowed"),
    ("script", {"proof": "abort\nproof { true } skip { true }\nrule skip"}, "not allowed"),
    ("script", {"proof": "save stolen.hl"}, "`save` is not allowed"),
    ("process", {"impl": "Spec"}, "meant to implement"),
    ("process", {"impl": "tau.in.Half"}, "meant to implement"),
    ("process", {"impl": "0; Spec = 0"}, "error"),
    ("process", {"impl": "Cell >> tau.Cell"}, "state count"),
    ("definitions", {"defs": "Mine = Other\nOther = Target"}, "meant to implement"),
    ("definitions", {"defs": "Mine = 0\nTarget = 0"}, "defines `Target` too"),
    ("definitions", {"defs": "Mine = 0 | 0\na = 0\nb = 0"}, "confused with an action"),
    ("definitions", {"defs": "Mine = a | b"}, "may not use `|`"),
    ("definitions", {"defs": "notation pisa\nMine = a.b + b.a"}, "not allowed"),
    ("definitions", {"defs": "load every_hole.ex"}, "`load` is not allowed"),
    ("definitions", {"defs": "Other = a.b + b.a"}, "does not define `Mine`"),
    ("formula", {"f": "tt\nQ = 0"}, "error"),
    ("formula", {"f": "[a]<b>[c]ff"}, "depth 3"),
    ("relation", {"r": "{}"}, "0 of 1"),
    ("relation", {"r": "{(A, A)} proves A ~ A //"}, "error"),
    ("parts", {"t": "in in; bisim 0 0", "same": "yes or no"}, "neither yes nor no"),
]


@pytest.mark.parametrize(("exercise", "answers", "feedback"), WRONG + WAYS_ROUND)
def test_a_wrong_or_unfair_answer_earns_nothing_and_is_told_why(sheet, exercise, answers, feedback):
    attempt = marked(sheet, exercise, answers)
    assert attempt.score == 0
    assert feedback in plain_text(summary(attempt))


def test_parts_score_on_their_own(sheet):
    attempt = marked(sheet, "parts", {"same": "no"})
    assert attempt.score == 1.5
    assert "not answered yet: t" in plain_text(summary(attempt))


def test_a_handout_has_no_answer_and_no_hidden_check(sheet):
    text = handout(sheet)
    assert list(given_answers(Source(text).whole)) == []
    assert not any(secret in text for secret in ("7777", "z!", "rule", "Second", ">>"))
    assert "require ?p weakest" in text


def test_a_student_is_told_nothing_of_a_hidden_check():
    text = "exercise e\nvalid ?p\nhidden valid not (?p) or x = 4242\nanswer p = true\nend"
    (attempt,) = read_sheet(Source(text), Limits()).attempts
    assert "4242" in plain_text(summary(attempt))
    assert plain_text(summary(attempt.for_student())).endswith(
        "0 of 1\n  a hidden check is not met"
    )


@pytest.mark.parametrize("path", sorted(ROOT.glob("exercises/sheets/*.ex")), ids=lambda p: p.name)
def test_a_shipped_sheet_earns_full_marks_and_its_handout_none(path):
    shipped = read_sheet(Source(path.read_text(encoding="utf-8"), path.name), Limits())
    assert [plain_text(fault) for fault in shipped.faults] == []
    assert all(attempt.exercise.hints for attempt in shipped.attempts)
    blank = read_sheet(Source(handout(shipped), path.name), Limits())
    assert [one.score for one in blank.attempts] == [0] * len(shipped.attempts)
    assert all("unanswered" in fault.evidence for fault in blank.faults)


def test_end_closes_a_loop_before_it_closes_the_exercise():
    answer = "while x > 0 invariant true do\nx := x - 1\nend"
    text = f"exercise e\n{{ true }} ?c {{ x <= 0 }}\nanswer c =\n{answer}\nend\nvalid true\n"
    assert [(r.command, r.verdict) for r in results(text)] == [
        ("exercise", "holds"),
        ("valid", "holds"),
    ]


@pytest.mark.parametrize(
    ("mark_bytes", "codec", "newline"),
    [
        (b"", "utf-8", "\n"),
        (codecs.BOM_UTF8, "utf-8", "\r\n"),
        (codecs.BOM_UTF16_BE, "utf-16-be", "\r"),
        (b"", "cp1252", "\r\n"),
    ],
)
def test_an_answer_goes_into_the_file_and_nothing_else_changes(
    tmp_path, mark_bytes, codec, newline
):
    def saved(answer):
        text = (
            f'// caffè\xa0\nexercise e\n"x²"\n{{ true }} ?c {{ y = 2 }}\nanswer c ={answer}\nend\n'
        )
        return mark_bytes + text.replace("\n", newline).encode(codec)

    file, prompt = tmp_path / "mine.ex", Prompt()
    file.write_bytes(saved(""))
    prompt.type(f"load {file}\nopen")
    assert "0 of 1" in prompt.type("answer c =\ny := 0;\ny := y + 1\n\n")
    assert file.read_bytes() == saved("\ny := 0;\ny := y + 1")
    assert "1 of 1" in prompt.type("answer c = y := 2")
    assert file.read_bytes() == saved(" y := 2")
    assert "would not read back" in prompt.type("answer c =\nskip\nend\nskip\n\n")
    assert file.read_bytes() == saved(" y := 2")


def test_a_handout_says_what_it_cannot_judge_and_open_moves_on(tmp_path):
    bodies = ["hidden valid ?p", "valid ?p\nhidden valid ?p", "valid ?p"]
    text = "".join(f"exercise e{n}\n{b}\nanswer p = true\nend\n" for n, b in enumerate(bodies))
    file, prompt = tmp_path / "mine.ex", Prompt()
    file.write_text(handout(read_sheet(Source(text), Limits())))
    prompt.type(f"load {file}\nopen")
    assert "only the teacher's copy can check it" in prompt.type("answer p = x = x")
    assert prompt.type("open").startswith("e1, for 1 point")
    assert "the teacher has more" in prompt.type("answer p = x = x")


def test_an_open_exercise_gives_hints_in_turn_and_lends_its_definitions():
    prompt = Prompt()
    prompt.type(f"load {EVERY_HOLE}")
    assert "score: 20 of 20" in prompt.type("exercises")
    assert "Give the weakest precondition." in prompt.type("open assertion")
    assert prompt.type("hint") == "hint 1 of 2: Substitute."
    assert prompt.type("hint") == "hint 2 of 2: Put x + 1 for x."
    prompt.type("open formula")
    assert prompt.text == "ccs [formula]> "
    assert prompt.type("bisim P Q").startswith("fails")
