"""Small random programs and assertions as text, and runs of them by the interpreter."""

from itertools import product

from prover.base.limits import Budget
from prover.base.source import Source
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.interpreter import Interpreter
from while_lang.semantics.values import Array
from while_lang.syntax.parsing.parser import Parser
from while_lang.syntax.terms import Sort, Var

PARSER = Parser({}, known=[Var("a", Sort.ARRAY)])
STATES = [
    {"x": x, "y": y, "a": array}
    for x, y, array in product(range(-2, 4), range(-2, 3), [Array(), Array({0: 1, 1: -1, 2: 2}, 1)])
]


def evaluator():
    return Evaluator(Budget())


def assertion(text):
    return PARSER.assertion(Source(text).whole)


def run(program_text, state):
    return Interpreter(evaluator()).run(PARSER.program(Source(program_text).whole), state)


def number(random, depth=2):
    if depth == 0 or random.random() < 0.3:
        return random.choice(["x", "y", "x", "y", "0", "1", "2", "(-1)"])
    left, right = number(random, depth - 1), number(random, depth - 1)
    forms = ["({} + {})", "({} - {})", "({} + {})", "(2 * {})", "({} / 2)", "(-{})", "a[{}]"]
    return random.choice(forms).format(left, right)


def condition(random, depth=1):
    if depth == 0 or random.random() < 0.4:
        relation = random.choice(["=", "!=", "<", "<=", ">", ">="])
        return f"{number(random)} {relation} {number(random, 1)}"
    forms = ["({} and {})", "({} or {})", "({} ==> {})", "not ({})"]
    return random.choice(forms).format(condition(random, depth - 1), condition(random, depth - 1))


def program(random, length=3, depth=1):
    """Deterministic, with no loop and no fault."""
    return "; ".join(_command(random, depth) for _ in range(random.randint(1, length)))


def _command(random, depth):
    if depth and random.random() < 0.3:
        otherwise = random.choice(["", f"else {program(random, 2, depth - 1)}"])
        return f"if {condition(random, 0)} then {program(random, 2, depth - 1)} {otherwise} fi"
    forms = [
        "x := {}",
        "y := {}",
        "x := {}",
        "x, y := {}, {}",
        "a[{}] := {}",
        "a[x], a[y] := {}, {}",
    ]
    return random.choice([*forms, "x, a[x] := {}, {}"]).format(number(random, 1), number(random, 1))
