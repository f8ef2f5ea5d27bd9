import random

import pytest

from ccs.logic.denotation import Denotation
from ccs.proofs.claims import NOTIONS, Related
from prover.base.limits import Budget
from tests.ccs.generate import lts_of, random_formula, random_process
from tests.ccs.proofs.student import Student, is_related, near_pair
from tests.support import output, results, verdicts

SETUP = "P = a.(b + c); Q = a.b + a.c; R = a.R + c.b; X min= <b>tt or <->X\n"


@pytest.mark.parametrize(
    ("script", "winner", "mistake"),
    [
        ("P ~ Q as attacker; right -a-> b; left c", "attacker", None),
        ("P ~ Q as attacker; move Q -a-> b; move left b", "defender", 2),
        ("P ~ Q as defender; 1", "attacker", None),
        ("Q ~ Q + 0 as defender; c", "attacker", 1),
        ("tau.b ~~ b as defender; move; move", "defender", None),
        ("tau.b = b; left tau", "attacker", None),
        ("a.tau.b = a.b as attacker; left a; right b", "defender", None),
        ("P <~ Q; left a; left c", "attacker", None),
        ("R ~ a.R + c as attacker; left a; left c; left b", "defender", 1),
        ("Q |= <a><c>tt; c; 1", "defender", None),
        ("Q |= <a><c>tt; b", "attacker", 1),
        ("Q |= not [a]<b>tt; -a-> c", "defender", None),
        ("tau.a.tau.b |= <<a>><b>tt; move =a=> b; 1", "defender", None),
        ("R |= X; right; R -a-> R", "attacker", 2),
        ("R |= EG <a>tt as defender; right; 1", "defender", None),
    ],
)
def test_scripted_games(script, winner, mistake):
    (result,) = results(SETUP + "game " + script.replace("; ", "\n"), "t.ccs")
    assert (result.evidence["winner"], result.evidence["mistake"]) == (winner, mistake)


def test_the_losing_move_is_shown_with_a_winning_one():
    text = output(f"{SETUP}game P ~ Q\nright -a-> b\nleft b", "t.ccs")
    assert "You lost a won game with your move 2, `left -b-> 0`. `left -c-> 0` wins." in text


def test_an_illegal_move_is_an_error_in_a_file_and_a_second_try_at_the_prompt():
    assert verdicts(f"{SETUP}game P ~ Q\nleft b", "t.ccs") == ["error", "done"]
    student = Student(SETUP, "game P <~ Q")
    assert "only the left process" in student.read("right a")
    assert "no move number 7" in student.read("7")
    assert student.activity


def test_undo_and_hint():
    student = Student(SETUP, "game a.a.b ~ a.a.c + d as attacker", "left a")
    assert "`left -a-> b.0`" in student.read("hint")
    assert "(a.a.b.0, a.a.c.0 + d.0)" in student.read("undo")
    assert "`right -d-> 0`" in student.read("hint")
    assert "unfinished" in student.read("abort")
    assert "cannot win" in Student(SETUP, "game P ~ Q as defender").read("hint")


def test_a_game_stops_if_its_processes_are_redefined():
    assert "redefined" in Student(SETUP, "game P ~ Q", "P = b").read("1")


def play(claim, role, choose):
    student = Student()
    result = student.type(f"game {claim} as {role}")
    while student.activity:
        result = student.type(f"move {choose(student)}")
        assert result.verdict != "error"
    return result.evidence


def as_hinted(student):
    hinted = student.type("hint").message.split("`")[1]
    rows = student.activity.question()[1].rows
    return next(number.strip("()") for number, text in rows if text == hinted)


def judge(rng, claim, is_true):
    """The right side wins by following the hints; no other wins; and each loss is explained."""
    right, wrong = ("defender", "attacker") if is_true else ("attacker", "defender")

    def at_random(student):
        return rng.randint(1, min(20, len(student.activity.question()[1].rows)))

    assert play(claim, right, as_hinted)["winner"] == right, claim
    assert play(claim, wrong, at_random)["winner"] == right, claim
    careless = play(claim, right, at_random)
    assert (careless["winner"] == right) == (careless["mistake"] is None), claim


def test_the_machine_plays_the_bisimulation_games_perfectly():
    rng = random.Random(6)
    for _ in range(80):
        claim = Related(rng.choice(NOTIONS), *near_pair(rng))
        judge(rng, claim, is_related(*claim[:3]))


def test_the_machine_plays_the_hml_game_perfectly():
    rng = random.Random(7)
    for _ in range(100):
        process, formula = random_process(rng, 2), random_formula(rng, 3, fixed_points=True)
        judge(
            rng, f"{process} |= {formula}", 0 in Denotation(lts_of(process), Budget()).of(formula)
        )
