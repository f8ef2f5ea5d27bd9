import random

import pytest

from tests.ccs.generate import ACTIONS, random_process, rules_of
from tests.ccs.proofs.student import Student
from tests.support import output, results, verdicts


def proof(claim, *steps, setup=""):
    script = "\n".join([setup, f"proof {claim}", *(f"rule {step}" for step in steps), "qed"])
    (result,) = results(script, "t.ccs")
    return result


@pytest.mark.parametrize(
    ("claim", "steps"),
    [
        ("a.b + c -a-> b", "SumL; Act"),
        ("a + b + c -c-> 0", "sumr; ACT"),
        ("a + b + c -b-> 0", "Sum 2; Act"),
        ("a | b | c -b-> a | 0 | c", "ParL; ParR; Act"),
        ("(a | 'a) \\ a -τ-> (0 | 0) \\ a", "Res; Com; Act; Act"),
        ("'a | a -tau-> 0 | 0", "Com a; Act; Act"),
        ("('a.b)[c/a] -'c-> b[c/a]", "Rel; Act"),
        ("rec x. a.x -a-> rec x. a.x", "Rec; Act"),
        ("Two -in-> Half", "Const; ParL; Rec; Act"),
        ("Cell >> Cell -in-> 'out.Cell >> Cell", "Link; Res; ParL; Rel; Const; Act"),
        ("(a | 'b){a/b} -tau-> 0 | 0", "Sub; Com; Act; Act"),
        ("Echo(1) -in(2)-> 'out(3).0", "Const; In"),
        ("in(x: 0..1).'out(x) | 'in(1) -tau-> 'out(1) | 0", "Com; Act; Act"),
    ],
)
def test_derivations(claim, steps):
    setup = """
        Cell = in.'out.Cell; Two = Cell | Cell; Half = 'out.Cell | Cell
        Echo(n) = if n > 0 then in(x: 0..3).'out(x + n).0
    """
    assert proof(claim, *steps.split("; "), setup=setup).verdict == "holds"


@pytest.mark.parametrize(
    ("claim", "step", "complaint"),
    [
        ("a.b -b-> 0", "Act", "does `a`, not `b`"),
        ("a.b -a-> 0", "Act", "leads to `b.0`, not to `0`"),
        ("a + b -a-> 0", "ParL", "ParL does not fit"),
        ("a + b -a-> 0", "Sum 3", "from 1 to 2"),
        ("a | b -a-> 0 | 0", "ParL", "leaves the right side as it is"),
        ("a | b -a-> b", "ParL", "keeps the `|`"),
        ("a | 'a -a-> 0 | 0", "Com", "a handshake does `tau`"),
        ("tau | tau -tau-> 0 | 0", "Com tau", "no complement"),
        ("a | a -tau-> 0 | 0", "Com", "no action fits"),
        ("(a + b) | ('a + 'b) -tau-> 0 | 0", "Com", "more than one action"),
        ("('a) \\ a -'a-> (0) \\ a", "Res", "side condition"),
        ("(b) \\ a -b-> (0) \\ c", "Res", "leads to"),
        ("(a)[b/a] -a-> (0)[b/a]", "Rel a", "makes `b` of `a`"),
        ("in(x: 0..1).0 -in(2)-> 0", "In", "not among the inputs"),
    ],
)
def test_wrong_steps(claim, step, complaint):
    result = proof(claim, step)
    assert result.verdict == "unproved"
    assert complaint in result.message


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        ("(a | b) \\ a -a-> 0", "does not let `a` through"),
        ("a | b -tau-> 0 | 0", "offer `{a}`, `{b}`"),
        ("a | b -a-> b", "tidy nothing"),
        ("(a)[b/a] -a-> 0", "into `b`"),
        ("'out >> in -'out-> 0 >> in", "can only meet each other"),
    ],
)
def test_derive_says_why_not(claim, reason):
    assert verdicts(f"not derive {claim}", "t.ccs") == ["holds"]
    assert reason in output(f"derive {claim}", "t.ccs")


def test_a_derivation_is_exported_as_a_script_that_replays(tmp_path):
    file = tmp_path / "out.ccs"
    student = Student("C = in.'out.C", "derive 'out.C >> C -tau-> C >> 'out.C", f'export "{file}"')
    assert "Com" in student.read("tree")
    assert verdicts(file.read_text(encoding="utf-8"), "t.ccs") == ["holds"]


def test_a_long_sum_takes_one_step():
    (result,) = results(f"derive {' + '.join(f'a{i}' for i in range(500))} -a7-> 0", "t.ccs")
    assert result.evidence["steps"] == ["Sum 8", "Act"]


def test_an_arrow_needs_a_blank_before_it():
    assert "blank before the arrow" in Student("P = a").read("proof P-a->0")


def test_redefining_a_name_stops_the_proof():
    student = Student("P = a", "proof P -a-> 0", "rule Const", "rule Act", "P = b")
    assert "redefined" in student.read("qed")


def test_every_move_is_derived():
    rng, student, rules = random.Random(1), Student(), rules_of()
    for term in (random_process(rng) for _ in range(40)):
        for action, after in rules.moves(term):
            assert student.type(f"derive {term} -{action}-> {after}").verdict == "holds"


def test_random_steps_never_derive_a_false_transition():
    rng, rules, proved = random.Random(2), rules_of(), 0
    names = ["Act", "SumL", "SumR", "Sum", "ParL", "ParR", "Com", "Res", "Rel", "Rec"]
    for term in (random_process(rng, 2) for _ in range(150)):
        if not (moves := rules.moves(term)):
            continue
        action, after = rng.choice([rng.choice(moves)[0], *ACTIONS[::3]]), rng.choice(moves)[1]
        student = Student(f"proof {term} -{action}-> {after}")
        for _ in range(30):
            name = rng.choice(names)
            given = rng.choice(["", *ACTIONS]) if name in ("Com", "Rel") else ""
            student.type(f"rule {name} {given}")
        if not student.activity.goals:  # before `qed`, whose own check would hide a wrong rule
            proved += 1
            assert (action, after) in moves
    assert proved > 5
