import pytest

from prover.base.limits import Budget
from while_lang.solver.smt import z3_process

HOPELESS = """(reset) (declare-const x Int) (declare-const y Int) (declare-const z Int)
    (assert (= (+ (* x x x) (* y y y) (* z z z)) 114)) (check-sat)"""
EASY = "(reset) (assert false) (check-sat)"


def test_z3_is_killed_when_it_runs_on_and_then_starts_afresh():
    assert z3_process.ask(HOPELESS, Budget(), seconds=0.1) == ""
    assert z3_process.ask(EASY, Budget()).strip() == "unsat"


def test_ctrl_c_stops_z3():
    worker, ticks = z3_process.start(), iter([False, True])

    def press(_):
        if next(ticks):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        z3_process.ask(HOPELESS, Budget(watcher=press))
    assert worker.process.returncode is not None


def test_an_empty_question_leaves_the_model_in_place():
    z3_process.ask("(reset) (declare-const x Int) (assert (= x 3)) (check-sat)", Budget())
    assert z3_process.ask("", Budget()) == ""
    assert z3_process.ask("(eval x)", Budget()).strip() == "3"
