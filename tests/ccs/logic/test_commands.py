"""The logic's commands, as a student meets them."""

import pytest

from ccs.logic.evaluator import Evaluator
from ccs.logic.explaining.runs import Run
from ccs.syntax.actions import Action
from ccs.syntax.formulas import TT, And, Diamond, only
from prover.base.errors import BadEvidence
from prover.base.limits import Budget
from tests.ccs.generate import rules_of, term_of
from tests.support import output, results, verdicts

MODELS = """
Maybe = a.Maybe + b.0
Often = a.b.Often + a.Often
Count(n) = inc.Count(n+1) + if n > 0 then dec.Count(n-1)
Bag = inc.(Bag | dec.0)
Drift(n) = tau.Drift(n+1) + if n = 7 then a.0
Inv(F) max= F and [-]Inv(F)
Pos(F) min= F or <->Pos(F)
prop Can(x) = <x>tt
"""


def last(script, **limits):
    return results(MODELS + script, "t.ccs", **limits)[-1]


@pytest.mark.parametrize(
    "script",
    [
        "check Often |= Inv(Pos(Can(b)))",
        "not check Maybe |= Inv(Pos(Can(b)))",
        "check Maybe |= Pos(not Pos(Can(a)))",
        "set K = {b, c}\ncheck Often |= not Can(K) and <-K>Can(K)",
        "prop Send(x) = <'x>tt\ncheck 'a.0 |= Send(a) and not Send('a)",
        "prop Only(x) = [-x, c]ff\ncheck a.0 + c.0 |= Only(a) and Only(-{b}) and not Only(-{a})",
        # An argument keeps its own variables, and its own place in the alternation.
        "prop Ever(F) = min X. F or <a>X\nnot check Maybe |= max X. Ever(<b>X)",
        "prop Ever(F) = min X. F or <a>X\ncheck Often |= max X. Ever(<b>X)",
        "Again max= Pos(<b>Again)\ncheck Often |= Pos(<b>Again)",
        "Turn(F, G) max= F and <->Turn(G, F)\ncheck Often |= Turn(<a>tt, <b>tt)",
        "Turn(F, G) max= F and [-]Turn(G, F)\nnot check Often |= Turn(<a>tt, <b>tt)",
        "X max= Step\nprop Step = <a>X\ncheck Maybe |= Step",
        "check Maybe |= Inv(T) and [c]F and not Pos(F)",
        "check 0 |= max X. not not X",
        "not check 0 |= min X. X",
        "check 0 |= EG tt and not AF ff and <<->>tt and not [[-]]ff",
        "check in(x: 0..1).'out(x).0 |= [in(1)](<'out(1)>tt and ['out(0)]ff)",
    ],
)
def test_formulas_mean_what_they_should(script):
    assert last(script).verdict == "holds"


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("check 0 |= max X. not X", "odd number of negations"),
        ("check 0 |= min X. X ==> ff", "odd number of negations"),
        ("prop No(F) = not F\ncheck 0 |= max X. No(X)", "odd number of negations"),
        ("X max= not Y\nY max= not X\ncheck 0 |= X", "odd number of negations"),
        ("X max= <a>Y\nY min= <b>X\ncheck 0 |= X", "`min X.` and `max X.`"),
        ("prop X = <a>X\ncheck 0 |= X", "`X max= ...`"),
        ("G(F) max= F and G(<a>F)\ncheck 0 |= G(tt)", "changes its argument"),
        ("G(F) max= H(<a>F)\nprop H(F) = G(F)\ncheck 0 |= G(tt)", "changes its argument"),
        ("check 0 |= Invv(tt)", "Did you mean `Inv`?"),
        ("check 0 |= Maybe", "is a process"),
        ("check 0 |= a", "`<a>tt`"),
        ("check 0 |= Inv", "takes 1 argument"),
        ("check 0 |= Inv(a)", "is used as a formula"),
        ("check 0 |= Can(<a>tt)", "where an action is needed"),
    ],
)
def test_a_formula_without_meaning_is_explained(script, words):
    assert last(script).verdict == "error"
    assert words in output(MODELS + script, "t.ccs")


def test_a_broken_liveness_property_has_a_lasso():
    result = last("P = req.W\nW = wait.retry.W + grant.P\ncheck P |= AG [req] AF <req>tt")
    assert result.evidence == {"trace": ["req", "wait", "retry"], "loop": ["wait", "retry"]}


@pytest.mark.parametrize(
    ("script", "verdict"),
    [
        ("check Bag |= " + "<inc>" * 25 + "<dec>" * 25 + "[dec]ff", "holds"),
        ("check Count(0) |= EF <dec><dec><dec>tt", "holds"),
        ("check Bag |= AG [dec][dec][dec]ff", "fails"),
        ("check Count(0) |= AF [inc]ff", "fails"),
        ("check Drift(0) |= <<a>>tt", "holds"),
        ("check Count(0) |= [[inc]]<<dec>>tt", "holds"),
        ("deadlock-free Drift(0)", "fails"),
        ("livelock-free (Bag | a.a.rec x. tau.x)", "fails"),
        ("check Drift(0) |= [[b]]ff", "unknown"),
        ("check Count(0) |= EF [inc]ff", "unknown"),
        ("livelock-free Drift(0)", "unknown"),
    ],
)
def test_a_finite_part_decides_or_nothing_does(script, verdict):
    assert last(script, max_states=1500).verdict == verdict


def test_unknown_names_what_grows():
    assert "`Count`" in last("check Count(0) |= AG <inc>tt", max_states=500).message
    assert "`Bag`" in last("deadlock-free Bag", max_states=500).message


def test_what_was_explored_before_a_limit_still_counts():
    assert last("check Count(0) |= EF <dec>tt", max_states=5).verdict == "holds"


def test_large_networks_get_the_same_answers():
    script = """
        Cell = in.'out.Cell
        Once(i) = go[i].done.0
        Many = par i in 1..7: Once(i)
        deadlock-free Many
        check Many |= AG <->tt
        check Many |= AF [-]ff
        check Many |= max X. min Y. <done>X or <-done>Y
        livelock-free Many
        check Many |= [-][-][-][-][-][-][-][-]<->tt
        deadlock-free (par i in 1..11: Cell)
    """
    found = results(script, "t.ccs")
    assert [r.verdict for r in found] == ["fails", "fails", "holds", "fails", *["holds"] * 3]
    assert len(found[0].evidence["trace"]) == len(found[1].evidence["trace"]) == 14


def test_ten_thousand_modalities_in_a_row():
    assert verdicts("A = a.A\ncheck A |= " + "<a>" * 10_000 + "[b]ff", "t.ccs") == ["holds"]


def test_the_evaluator_shares_subformulas_at_any_depth():
    rules, formula = rules_of("A = a.A"), TT
    for _ in range(20_000):
        formula = Diamond(only(Action("a")), And((formula, formula)), False)
    assert Evaluator(rules.moves, Budget()).holds(term_of("A", rules), formula)


def test_a_run_that_cannot_happen_is_refused():
    start, end = term_of("a.b.0"), term_of("b.0")
    for run in Run(start, [(Action("b"), end)]), Run(start, [(Action("a"), end)], loop=0):
        with pytest.raises(BadEvidence):
            run.replay(rules_of(), Budget())


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("check 'out.0 |= <out>tt", "Did you mean `'out`?"),
        ("check in(x: 0..1).0 |= <in>tt", "as in `in(0)`"),
        ("check (a.0 | 'a.0) \\ {a} |= <a>tt", "is restricted"),
    ],
)
def test_a_slip_in_an_action_gets_a_note(script, words):
    assert words in output(script, "t.ccs")


def test_states_and_iterate_give_the_same_set():
    for command in ("states", "iterate"):
        assert last(f"{command} Often |= <a><a>tt and EF <b>tt").evidence["satisfying"] == ["Often"]
