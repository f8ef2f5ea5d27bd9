"""Times `prove grade` on 300 different submissions of a ten-exercise sheet.

No two students give the same answer, so none is spared by sharing. A third of the answers are
wrong; one program loops, and one process explodes. The last line printed is the seconds taken.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

STUDENTS = 300
# An exercise's language and text, and a right and a wrong answer. N is the student's number.
EXERCISES = [
    ("hoare", "{ ?a } x := x + 1; y := 2 * x { y > 10 }\nrequire ?a weakest",
     "x + N > N + 4", "x > N + 5"),
    ("hoare", "{ true } y := ?a { y = 2 * x + 2 }", "2 * x + N - N + 2", "x + N"),
    ("hoare", "total { true } ?a { m = max(x, y) }\nrequire ?a keeps x, y",
     "if x + N > y + N then m := x else m := y fi", "if x > N then m := x else m := y fi"),
    ("hoare", "total { x >= 0 } y := 1; z := 0;\nwhile z != x invariant ?a variant x - z do"
     " z := z + 1; y := y * z od { y = x! }",
     "y = z! and 0 <= z and z + N <= x + N", "y = z! and z >= -N"),
    ("hoare", "total { x >= 0 and y > 0 } q := 0; r := x;\nwhile r >= y invariant x = q * y + r"
     " and r >= 0 variant ?a do r := r - y; q := q + 1 od { x = q * y + r and 0 <= r < y }",
     "r + N", "q + N"),
    ("ccs", "P = a.(b.0 + c.0)\nQ = a.b.0 + a.c.0\ncheck P |= ?a\nnot check Q |= ?a",
     "<a>(<b>tt and <c>tt) and [dN]ff", "<a><b>tt and [dN]ff"),
    ("ccs", "Spec = in.Half\nHalf = in.'out.Half + 'out.Spec\nwbisim Spec ?a",
     "((rec x. in.'cN.x) | (rec y. cN.'out.y)) \\ {cN}", "(rec x. in.'cN.x) | (rec y. cN.'out.y)"),
    ("ccs", "P = a.P + b.0\nQ = a.Q\ncheck P |= ?a\nnot check Q |= ?a",
     "min XN. [-]ff or <->XN", "max XN. [-]ff or <->XN"),
    ("ccs", "P = a.b.0 + b.a.0\nbisim P ?a", "a | b | (cN.0) \\ {cN}", "a.b.cN"),
    ("ccs", "P = a.0 + tau.b.0\nequiv weak-trace P ?a\nnot wbisim P ?a",
     "a + b + (cN.0) \\ {cN}", "a + b + cN"),
]  # fmt: skip
LOOPING = "m := 0; while m >= 0 invariant true variant m do m := m + 1 od"
EXPLODING = "rec x. (tau.(x | x) + in.x)"


def sheet(answers: list[str]) -> str:
    return "".join(
        f"{language}\nexercise e{number} points 1\n{text}\nanswer a = {answer}\nend\n"
        for number, ((language, text, _, _), answer) in enumerate(
            zip(EXERCISES, answers, strict=True)
        )
    )


def submission(student: int) -> tuple[list[str], int]:
    """A student's answers, and the score that they deserve."""
    right = [(student + number) % 3 > 0 for number in range(len(EXERCISES))]
    answers = [
        (good if is_right else bad).replace("N", str(student))
        for (_, _, good, bad), is_right in zip(EXERCISES, right, strict=True)
    ]
    for who, number, answer in ((7, 2, LOOPING), (8, 6, EXPLODING)):
        if student == who:
            answers[number], right[number] = answer, False
    return answers, sum(right)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "class").mkdir()
        (folder / "sheet.ex").write_text(sheet([one[2].replace("N", "0") for one in EXERCISES]))
        deserved = {}
        for student in range(1, STUDENTS + 1):
            answers, deserved[f"s{student}"] = submission(student)
            (folder / "class" / f"s{student}.ex").write_text(sheet(answers))
        command = [sys.executable, "-m", "prover", "grade", "sheet.ex", "class", "--json"]
        started = time.perf_counter()
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - started
    scores = {one["student"]: one["score"] for one in map(json.loads, run.stdout.splitlines())}
    if scores != deserved:
        sys.exit(f"wrong grades: {sorted(scores.items() ^ deserved.items())[:6]}\n{run.stderr}")
    print(f"{seconds:.1f}")


if __name__ == "__main__":
    main()
