"""Large systems as users meet them: through the commands."""

import re
import subprocess
import sys

import pytest

from benchmarks.models import buffers, philosophers, quiet_scheduler, scheduler
from ccs.semantics.exploration import small_size
from ccs.syntax.terms import constant
from tests.ccs.generate import rules_of
from tests.support import ROOT, results, verdicts


def answer(model, command, **limits):
    [result] = results(f"{model}\n{command}", "model.ccs", **limits)
    return result


def counts(model, command):
    evidence = answer(model, command).evidence
    return evidence["states"], evidence["transitions"]


@pytest.mark.parametrize(
    ("process", "expected"),
    [("0", (1, 0)), ("a | b", (4, 4)), ("a.0 + a.0", (2, 1)), ("a | 'a", (4, 5))],
)
def test_size_counts_what_the_rules_give(process, expected):
    assert counts("", f"size {process}") == expected


def test_size_says_it_in_words():
    assert answer("P = a.P", "size P").message == "`P` has 1 state and 1 transition"


def test_size_of_a_network():
    assert counts(scheduler(10), "size Impl") == (15_360, 84_480)


def test_states_wider_than_a_word():
    ring = """
        Node(i) = t[i].work.'t[(i + 1) % 60].Node(i)
        Cell = in.'out.Cell
        Impl = ('t[0].0 | par i in 0..59: Node(i)) \\ {t} | par i in 1..6: Cell
    """
    assert counts(ring, "size Impl") == (121 * 64, 121 * 64 * 7)


def test_a_deep_and_narrow_network():
    counter = """
        Zero(i) = c[i].'done.One(i)
        One(i) = c[i].(if i < 10 then 'c[i + 1].Zero(i) else wrap.'done.Zero(i))
        Drive = tick.'c[1].done.Drive
        Impl = (Drive | par i in 1..10: Zero(i)) \\ {c, done}
    """
    assert counts(counter, "minimize strong Impl") == (4095, 4095)
    assert counts(counter, "minimize weak Impl") == (1025, 1025)


def test_a_long_silent_chain_is_not_saturated(monkeypatch):
    monkeypatch.setattr("ccs.large.limits._MOST_ENTRIES", 20_000)
    chain = "Pick(n) = 'out(n).0 + if n < 2600 then tau.Pick(n + 1)"
    assert counts(chain, "minimize weak Pick(0)") == (2602, 5201)


@pytest.mark.parametrize("component", ["Count(0)", "Share(3)"])
def test_a_component_that_is_finite_only_in_its_place_takes_the_rules(component, monkeypatch):
    monkeypatch.setattr("ccs.large.components.SURELY_WORTH_IT", 50)
    monkeypatch.setattr("ccs.semantics.exploration.SMALL", 2)
    model = f"""
        Count(n) = inc.Count(n + 1)
        Share(n) = inc.(if 6 / n > 0 then Share(n - 1))
        Impl = ({component} | 'inc.'inc.0 | a) \\ {{inc}}
    """
    assert counts(model, "size Impl") == (6, 7)


@pytest.mark.parametrize(
    ("process", "expected"),
    [
        ("go.Impl", (15_361, 84_481)),
        ("go.Impl + tau.tau.Impl + stop.0", (15_363, 84_484)),
        ("Impl + stop.0", (15_362, 84_482)),
        ("(go.Impl | 'go.0) \\ {go}", (15_361, 84_481)),
        ("Wait(0)", (16_860, 85_980)),
        ("Fork(0)", (29_524, 177_147)),
    ],
)
def test_a_network_that_starts_later_is_compiled(process, expected, monkeypatch):
    monkeypatch.delattr("ccs.semantics.exploration.Exploration.finish")
    model = f"""{scheduler(10)}
        Wait(n) = if n < 1500 then tick.Wait(n + 1) else Impl
        Fork(n) = if n < 9 then a.(b[n].c[n].0 | Fork(n + 1))
    """
    assert counts(model, f"size {process}") == expected


@pytest.mark.parametrize("process", ["go.go.Wide", "a | go.Wide"])
def test_the_first_look_is_short_if_a_wide_network_is_near(process):
    rules = rules_of(f"Wide = par i in 1..500: a[i].0\nP = {process}")
    assert small_size(rules, constant("P")) == small_size(rules, constant("Wide")) < 10


def test_a_long_component_is_compiled(monkeypatch):
    monkeypatch.setattr("ccs.large.components.SURELY_WORTH_IT", 50)
    monkeypatch.delattr("ccs.semantics.exploration.Exploration.finish")
    assert counts("C(n) = if n < 999 then a.C(n + 1)", "size C(0) | b | c") == (4000, 7996)


def test_a_network_behind_a_prefix_is_composed():
    commands = "deadlock-free (go.Impl) \\ {x}\nlivelock-free go.Impl\ndeadlock-free go.Impl + no.0"
    found = verdicts(f"{buffers(30)}\n{commands}", "model.ccs", max_states=5000)
    assert found == ["holds", "holds", "fails"]


def test_composition_reaches_what_exploration_cannot(monkeypatch):
    monkeypatch.setattr("ccs.semantics.exploration.SMALL", 40)
    commands = "wbisim Impl Spec\nequiv congruence Impl Spec\nlivelock-free Impl"
    assert verdicts(f"{buffers(40)}\n{commands}", "model.ccs") == ["holds"] * 3
    assert answer(buffers(40), "deadlock-free Impl", max_states=5000).verdict == "holds"
    assert answer(buffers(22), "equiv congruence (tau.Impl) (tau.tau.Spec)").verdict == "holds"
    assert answer(quiet_scheduler(20), "wbisim Impl Spec").verdict == "holds"


def test_a_deep_difference_has_a_formula():
    model = buffers(24).replace("S23 = put.S24 + get.S22", "S23 = get.S22")
    result = answer(model, "wbisim Impl Spec")
    assert result.verdict == "fails"
    assert result.evidence["formula"].count("put") == 24


def test_a_deadlock_is_found_before_the_limit_and_told_in_the_users_names():
    result = answer(philosophers(9), "deadlock-free Impl", max_states=40_000)
    assert result.evidence["trace"] == ["tau"] * 9
    assert re.search(r"P(\d)_1 \| Held\1", result.details[0].rows[-1][2])


def test_a_broken_invariant_is_found_without_the_whole_space():
    result = answer(buffers(40), "check Impl |= AG [get][[get]]ff")
    assert result.verdict == "fails"
    assert result.evidence["trace"].count("get") == 2


def test_the_limit_on_states_is_exact_and_says_how_far_it_got():
    assert answer(buffers(12), "size Impl", max_states=4096).verdict == "done"
    result = answer(buffers(12), "size Impl", max_states=4095)
    assert result.verdict == "unknown"
    assert "more than 4,095 states (while exploring, at 4,096 states)" in result.message


def test_small_checks_do_not_import_numpy():
    commands = "size Impl\nwbisim Impl Spec\nminimize weak Impl\ndeadlock-free Impl"
    script = f"{buffers(4)}\n{commands}\ncheck Impl |= AG EF <get>tt"
    program = (
        "import sys; from tests.support import verdicts;"
        f"print(*verdicts({script!r}, 'model.ccs'), 'numpy' in sys.modules)"
    )
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT)
    assert ran.stdout == "done holds done holds holds False\n"


@pytest.mark.parametrize("command", ["bisim", "wbisim"])
def test_a_difference_between_large_quotients_has_a_formula(command):
    model = scheduler(8)
    faulty = model.splitlines()[-1].replace("Impl", "Faulty").replace("W7", "Last")
    last = "Last = c7.a7.(b7.'c0.Last + 'c0.b7.0)"
    result = answer(f"{model}\n{faulty}\n{last}", f"{command} Impl Faulty")
    assert result.verdict == "fails"
    assert "a7" in result.evidence["formula"]


@pytest.mark.parametrize(
    ("formula", "verdict", "steps"),
    [("AG EF <b>tt", "holds", 0), ("AG <a>tt", "fails", 899), ("AF [-]ff", "fails", 900)],
)
def test_a_long_sequential_process_is_checked_on_arrays(monkeypatch, formula, verdict, steps):
    monkeypatch.setattr("ccs.logic.deciding.decision._LARGE", 10)
    monkeypatch.setattr("ccs.logic.deciding.parity.MAX_POSITIONS", 1_500)
    ring = "R(n) = if n < 899 then a.R(n + 1) else b.R(0)"
    [result] = results(f"{ring}\ncheck R(0) |= {formula}", "t.ccs")
    assert (result.verdict, len(result.evidence.get("trace", ()))) == (verdict, steps)
