"""Random steps, chosen to come close to a proof, never finish one of a false claim."""

from collections import Counter
from random import Random

from prover.base.source import Source
from prover.interpreter.session import Session
from tests.while_lang.tools import samples
from while_lang.logic.wp import wp
from while_lang.proofs.moves import RULES, rule_for
from while_lang.semantics.interpreter import Ending
from while_lang.syntax.printer import show
from while_lang.syntax.programs import steps

_PROGRAMS = [
    *("skip", "x := x + 1", "x := y; y := x", "y := 4 / x", "assert x > 0", "assume x > 0"),
    *("if x > 0 then x := 0 fi", "a[x] := 1; y := a[y]", "x, y := y, x"),
    *("while x > 0 do x := x - 1 od", "while x != 0 do x := x - 1 od", "while x > 0 do skip od"),
    *("repeat x := x - 1 until x <= 0", "for y := 1 to 2 do x := x + 1 od"),
]
_ENDLESS = (Ending.REPEATS, Ending.GAVE_UP)
_ASSERTIONS = ["true", "false", "x > 0", "x >= 0", "x = 0", "x <= 0", "y = 1", "x > 0 or y = 1"]


def is_broken_by_a_run(total, pre, program, post):
    evaluator, pre, post = samples.evaluator(), samples.assertion(pre), samples.assertion(post)
    for state in samples.STATES[::2]:
        if evaluator.truth(pre, state):
            run = samples.run(program, state)
            if run.ending is Ending.FINISHED and not evaluator.truth(post, run.state):
                return True
            # A run of one of these programs that makes 1,000 passes never ends.
            if run.ending is Ending.FAULT or (total and run.ending in _ENDLESS):
                return True
    return False


def random_step(random, goal):
    last = steps(goal.program)[-1]
    likely = [show(term) for term in (goal.pre, goal.post, wp(last, goal.post))]
    first, second = (random.choice([*likely * 3, *_ASSERTIONS]) for _ in range(2))
    rule = random.choice([rule_for(goal.program)] * 25 + ["pre"] * 6 + list(RULES))
    if rule == "while" and goal.total:
        return f"rule while variant {random.choice(['x', 'x', '-x', '0', '2 - y'])}"
    if rule == "conseq" and getattr(last, "guard", None):
        second = f"({first}) and not ({show(last.guard)})"
    assertions = [f"{{ {text} }}" for text in (first, second)][: len(RULES[rule].assertions)]
    return " ".join(["rule", rule, *assertions])


def reaches_qed(random, claim):
    session = Session()
    session.switch("hoare")
    session.at_prompt = True

    def type_in(line):
        return list(session.run(Source(line).whole))[-1]

    type_in(f"proof {claim}")
    (proof,) = session.activities
    line = None
    for _ in range(16):
        if proof.goals:
            line = line or (
                "undo" if random.random() < 0.05 else random_step(random, proof.goals[0])
            )
            line = type_in(line).evidence.get("bridge")
    return type_in("qed").verdict == "holds"


def test_random_steps_never_prove_a_false_claim():
    random, seen = Random(4), Counter()
    for _ in range(110):
        total, program = random.random() < 0.5, random.choice(_PROGRAMS)
        pre, post = random.choice(_ASSERTIONS), random.choice(_ASSERTIONS)
        claim = f"{'total' * total} {{ {pre} }} {program} {{ {post} }}"
        is_false, is_proved = (
            is_broken_by_a_run(total, pre, program, post),
            reaches_qed(random, claim),
        )
        assert not (is_false and is_proved), claim
        seen[is_false, is_proved] += 1
    assert seen[True, False] > 30
    assert seen[False, True] > 20  # the same steps do finish proofs of true claims
