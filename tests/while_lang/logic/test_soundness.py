"""On random programs: no `holds` that a run breaks, and no `fails` that does not replay."""

import os
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from random import Random

from prover.base.limits import Budget, TimeIsUp
from prover.base.results import Verdict
from prover.interpreter.guard import allow_deep_recursion
from tests.while_lang.random_programs import condition, program, read, small_states
from while_lang.explanation.verdicts import explain
from while_lang.logic.wp import wp
from while_lang.semantics.interpreter import Ending, Interpreter, replaying, with_old
from while_lang.semantics.values import Array
from while_lang.solver.validity import Solver
from while_lang.syntax.printer import show
from while_lang.syntax.terms import conj, fits
from while_lang.verification.report import Settings
from while_lang.verification.verifier import verify

SEEDS = range(*map(int, os.environ.get("SOUNDNESS_SEEDS", "0,30").split(",")))


def random_triple(random):
    """Half of them get the weakest precondition, so that many are true or nearly true."""
    total = random.choice(["", "total "])
    triple = read(
        "triple", f"{total}{{ {condition(random, 1)} }} {program(random)} {{ {condition(random)} }}"
    )
    weakest = wp(triple.program, triple.post)
    if random.random() < 0.6 and fits(weakest, 150):
        return replace(triple, pre=conj(weakest))
    return triple


def breaks(triple, state, choose, passes=40):
    evaluator = Solver(Budget()).evaluator
    if not evaluator.truth(triple.pre, with_old(state)):
        return False
    run = Interpreter(evaluator).run(triple.program, state, choose, passes, None, triple.total)
    if run.ending is Ending.FINISHED:
        return evaluator.truth(triple.post, run.state) is False
    return run.ending is Ending.FAULT or (triple.total and run.ending is Ending.REPEATS)


def from_json(value):
    if isinstance(value, int):
        return value
    return Array({int(i): v for i, v in value.items() if i != "default"}, value["default"])


def check(triple, random):
    solver = Solver(Budget(3))
    report = verify(triple, solver, Settings(frame=random.random() < 0.8, infer=False))
    evidence = explain(report, solver).evidence
    if report.verdict is Verdict.HOLDS:
        for state in small_states(random, 60):
            assert not breaks(triple, state, lambda _: random.randint(-1, 1)), (show(triple), state)
    elif report.verdict is Verdict.FAILS:
        state = {name: from_json(value) for name, value in evidence["input"].items()}
        choose = replaying(evidence.get("choices", []))
        if "trap" not in evidence:
            assert breaks(triple, state, choose, 200_000), show(triple)
        elif "*" not in show(triple).replace(" * ", ""):
            run = Interpreter(solver.evaluator).run(triple.program, state, choose, 500)
            assert run.ending is not Ending.FINISHED, show(triple)
    elif report.verdict is Verdict.UNPROVED:
        state = {name: from_json(value) for name, value in evidence["state"].items()}
        assert not solver.evaluator.truth(read("assertion", evidence["obligation"]), state)
    return report.verdict


def test_verdicts_agree_with_runs():
    allow_deep_recursion()
    seen = Counter()
    for seed in SEEDS:
        random = Random(seed)
        try:
            seen[check(random_triple(random), random)] += 1
        except TimeIsUp:
            seen[Verdict.UNKNOWN] += 1
    assert min(seen[Verdict.HOLDS], seen[Verdict.FAILS]) > len(SEEDS) // 8


def test_verdicts_on_long_chains_agree_with_runs():
    """Long programs take other ways through the solver than short ones."""
    allow_deep_recursion()
    links = ["x := x + y", "y := y + x", "if x > y then y := x fi", "if y > 0 then x := x + y fi"]
    links += ["if i > 0 then x := x + i else x := x - i fi", "assert x >= 0"] * 2
    seen = Counter()
    for seed in SEEDS[::6]:
        random = Random(seed)
        chain = random.choices(links, k=40)
        chain[random.randrange(40)] = random.choice(["skip", "x := x - y - 1", "y := i"])
        text = f"{{ x >= 0 and y >= 0 }} {'; '.join(chain)} {{ x >= 0 and y >= 0 }}"
        with suppress(TimeIsUp):
            seen[check(read("triple", text), random)] += 1
    assert seen[Verdict.HOLDS] and seen[Verdict.FAILS]
