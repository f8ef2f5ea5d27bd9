"""What students and teachers get wrong in a sheet, and the words that tell them what to do."""

import pytest

from tests.support import output

TRIPLE = "{ true } y := ?e { y = x }\n"
RIGHT = TRIPLE + "answer e = x"
CLOCK = "S = a.S\n"


def exercise(body, header="exercise one points 2"):
    return f"{header}\n{body}\nend\n"


STUDENTS = [
    (exercise(TRIPLE + "answer f = x"), "there is no hole `?f`. Write `answer e = ...`"),
    (exercise(TRIPLE + "answer E = x"), "Did you mean `e`?"),
    (exercise(TRIPLE + "answer = x"), "Line 3 is not read as an answer"),
    (exercise(TRIPLE + "answer e x"), "Write `answer NAME = TEXT`"),
    (exercise(TRIPLE + "anwser e = x"), "Write `answer NAME = TEXT`"),
    (exercise(TRIPLE + "?e = x"), "Write `answer NAME = TEXT`"),
    (exercise(TRIPLE + "answer e = # to do"), "not answered yet: e"),
    (exercise(TRIPLE + "answer e = y := x"), "The answer is the expression for `?e`"),
    (exercise(RIGHT + "\nI hope this is right"), "start any remark with `//`"),
    (exercise(RIGHT) + "answer e = x", "move it above the `end`"),
    ("exercise one\n" + RIGHT + " end", "Put `end` on a line of its own"),
    (exercise(RIGHT) + "exercise two\n" + RIGHT, "score: 2 of 2, and 1 more to mend first"),
    (exercise(RIGHT) * 2, "Rename one of them, or delete one"),
    (exercise("{ true } ?c { y = x }\nanswer c = y = x"), "Write `:=` to assign"),
    (exercise("valid ?p\nanswer p = invariant true"), "the assertion for `?p`, and nothing else"),
    (exercise(CLOCK + "bisim S ?p\nanswer p = P = a.P"), "for recursion write `rec x. a.x`"),
    (exercise(CLOCK + "bisim S ?p\nanswer p = P\nP = a.P"), "with no definitions"),
    (exercise(CLOCK + "bisim S ?p\nanswer p = S"), "Build it from other parts"),
    (exercise(CLOCK + "check S |= ?f\nanswer f = X max= <a>X"), "write `max X. <a>X`"),
    (exercise(CLOCK + "check S |= ?f\nanswer f = S |= <a>tt"), "one formula alone"),
    (exercise(CLOCK + "define ?d M\nbisim S M\nanswer d = N = a.N"), "Add `M = ...`"),
    (exercise("decide ?d valid true\nanswer d = valid"), "Write `yes` or `no`"),
    ("answer p = true", "At the prompt, type `open`"),
]
TEACHERS = [
    (exercise(RIGHT, "exercise one 2 points"), "Write `exercise NAME points 2`"),
    (exercise(RIGHT, "exercise my first points 2"), "Write `exercise NAME points 2`"),
    (exercise(RIGHT, "excercise one"), "Did you mean `exercise`?"),
    (exercise("points 2\n" + RIGHT, "exercise one"), "points belong in the first line"),
    (exercise("part 1 2 points\n" + RIGHT), "Write `part NAME points 2`"),
    (exercise("part a points 1\n" + RIGHT), "add up to 1"),
    (exercise("Give an expression.\n" + RIGHT), "Put it in double quotation marks"),
    (exercise("'Give an expression.'\n" + RIGHT), "Put it in double quotation marks"),
    (exercise(f'"Give it.\n{TRIPLE}hint "Copy."\nanswer e = x'), "no closing quotation mark"),
    (exercise("hint use x\n" + RIGHT), "a hint stands in quotation marks"),
    (exercise("{ true } y := ? { y = x }"), "Write `?name`"),
    (exercise("valid ?my-p\nanswer my-p = true"), "a name has letters, digits and `_`"),
    (exercise("allow infer\n" + RIGHT), "Did you mean `inference`?"),
    (exercise(TRIPLE + "require e avoids y\nanswer e = x"), "this line names no hole"),
    (exercise(TRIPLE + "require ?e\nanswer e = x"), "the demand is missing"),
    (exercise(TRIPLE + "require ?e avoids\nanswer e = x"), "`avoids` needs a list"),
    (exercise(TRIPLE + "require ?e length 3\nanswer e = x"), "Add one: `<= 3`"),
    (exercise("valid ?p\nrequire ?p wekest\nanswer p = true"), "Did you mean `weakest`?"),
    (exercise("require ?e avoids y\n" + RIGHT), "Move this line below"),
    (exercise("hidden\n" + RIGHT), "Put the check on the same line"),
    (exercise("valid true\nhidden answer e = x"), "a handout has no answers"),
    (exercise('hidden "Secret."\n' + RIGHT), "only checks, definitions and demands"),
    (exercise("wp x := ?e { x = 1 }\nanswer e = 1"), "Add a triple or a yes-or-no command"),
    (exercise("decide ?d\nanswer d = yes"), "a check is missing here"),
    (exercise("steps ?s\nanswer s = rule skip"), "Put `steps` between `proof` and `qed`"),
    (exercise(CLOCK + "define M\nbisim S M"), "`define ?defs Impl`"),
    (exercise("load other.hl"), "cannot read or write files"),
    ("valid ?p", "only exercises have holes"),
]


@pytest.mark.parametrize(("text", "advice"), STUDENTS + TEACHERS)
def test_the_message_says_what_to_do(text, advice):
    assert advice in " ".join(output(text, "sheet.ex").split())
