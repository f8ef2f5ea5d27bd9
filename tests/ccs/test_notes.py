"""What the lecture notes print is read as it stands."""

import pytest

from tests.support import output, verdicts

JOBS = "range Job = {easy, hard}\nvalues Job\nS = in(job).'out(done(job)).S\n"


@pytest.mark.parametrize(
    "script",
    [
        "bisim (rec.x a.x) (rec x. a.x)",
        "bisim (rec.x (a.x + b)) (rec y. a.y + b)",
        "P = rec.P\ncheck P |= <rec><rec>tt",
        "P = if 1 < 2 then rec.P else a.P\ncheck P |= <rec><rec>tt",
        "bisim ((vd)(a.(d.b.0 | d.c.0) | 'd.0)) (a.(tau.b + tau.c))",
        "bisim ((v get_h)(v put_h)(get_h | put_h | a)) a",
        "bisim (vend) (vend.0)",
        "check a |= E[tt U <a>tt] and A[tt U [-]ff]",
        "check a |= [∅]ff and □_∅ ff and not ◇_∅ tt",
        "check c[1, 2] |= <c[1][2]>tt and [c[2, 1]]ff",
        JOBS + "check S |= [in(easy)](<'out(done(easy))>tt and ['out(done(hard)), 'out(easy)]ff)",
        "prop Can(a) = <a>tt\ncheck visit[1] |= Can(visit[1]) and not Can(visit[2])",
    ],
)
def test_it_holds(script):
    assert verdicts(script, "notes.ccs") == ["holds"]


def test_an_unknown_function_is_an_error_unless_it_only_tags_what_is_sent():
    assert verdicts("P(n) = if even(n) then a\nsize P(2)", "t.ccs") == ["error"]


def test_a_name_that_may_be_a_slip_is_noted_once():
    script = "C = a.0\nP = a.c\nQ = b.c\nbisim P Q\nbisim c c"
    assert output(script, "t.ccs").count("Did you mean the process `C`?") == 1


def test_a_command_above_its_definition_is_told_where_that_is():
    assert "not defined until line 3" in output("size P\n\nP = a.0", "t.ccs")


def test_a_long_state_loses_its_sets_before_its_components():
    hidden = ", ".join(f"channel{number}" for number in range(20))
    said = output(f"size (a | b) \\ {{{hidden}}} | last", "t.ccs")
    assert "`(a.0 | b.0) \\ {...} | last.0`" in said
