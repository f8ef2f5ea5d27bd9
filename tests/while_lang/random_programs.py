"""Random terms, programs and triples as text, with few names so that they clash."""

from itertools import product

from prover.base.source import Source
from while_lang.semantics.values import Array
from while_lang.syntax.parsing.parser import Parser

NAMES = ["x", "y", "i"]


def read(kind, text):
    return getattr(Parser({}), kind)(Source(text).whole)


def number(random, depth=2):
    if depth == 0 or random.random() < 0.25:
        return random.choice([*NAMES, *NAMES, "0", "1", "2", "-1", "-3"])
    a, b = number(random, depth - 1), number(random, depth - 1)
    forms = [f"({a} + {b})", f"({a} - {b})", f"a[{a}]"] * 3
    forms += [f"({a} {sign} {divisor})" for sign in "/%" for divisor in (b, "-2", "3")]
    forms += [f"({a} * {b})", f"min({a}, {b})", f"abs({a})", f"(-{a})", f"gcd({a}, {b})"]
    forms += [f"(2^{random.choice(NAMES)})", f"({random.choice(NAMES)}!)", f"({a})^2"]
    forms += [f"(if {condition(random, 0)} then {a} else {b})"]
    forms += [f"(sum {_binding(random)}: {a})", f"(count {_binding(random)}: {a} > 0)"]
    return random.choice(forms)


def _binding(random):
    return f"{random.choice(NAMES)} in {number(random, 0)}..{number(random, 0)}"


def condition(random, depth=2):
    if depth == 0 or random.random() < 0.4:
        relation = random.choice(["=", "!=", "<", "<=", ">", ">="])
        return f"{number(random, depth)} {relation} {number(random, min(depth, 1))}"
    a, b = condition(random, depth - 1), condition(random, depth - 1)
    forms = [f"({a} {joint} {b})" for joint in ("and", "or", "or", "==>", "<==>")]
    forms += [f"({kind} {_binding(random)}: {a})" for kind in ("forall", "exists")]
    return random.choice([*forms, f"not ({a})"])


def program(random, depth=2):
    name, other = random.sample(NAMES, 2)
    e, f, test = number(random, 1), number(random, 1), condition(random, 1)
    forms = [f"{name} := {e}", f"a[{f}] := {e}"] * 3 + ["skip", f"{name}, {other} := {e}, {f}"]
    forms += [f"a[{name}], a[{other}] := {e}, {f}", f"assume {test}", f"assert {test}"]
    forms += [f"{name} := *"]
    if depth and random.random() < 0.8:
        first, second = program(random, depth - 1), program(random, depth - 1)
        notes = f"invariant {random.choice(['true', condition(random, 0)])} variant {name}"
        forms = [f"{first}; {second}"] * 4 + [f"{first}; {{ {condition(random, 0)} }} {second}"]
        forms += [f"if {guard} then {first} else {second} fi" for guard in (test, test, "*")]
        forms += [f"while {name} > 0 {notes} do {first}; {name} := {name} - 1 od"] * 2
        forms += [f"while {test} {notes} do {first} od"]
        forms += [f"repeat {first}; {name} := {name} - 1 until {name} <= 0 {notes}"]
    return random.choice(forms)


def small_states(random, count):
    for values in random.sample(list(product(range(-3, 4), repeat=len(NAMES))), count):
        entries = {index: random.randint(-2, 2) for index in range(-3, 4)}
        yield dict(zip(NAMES, values, strict=True)) | {"a": Array(entries, random.randint(0, 1))}
