"""Syntax trees to text that parses back to the same tree, with few brackets."""

from itertools import pairwise

from while_lang.syntax.programs import (
    Assert,
    Assign,
    Assume,
    Claim,
    For,
    Havoc,
    If,
    Loop,
    Program,
    Repeat,
    Seq,
    Skip,
    Triple,
    While,
    steps,
)
from while_lang.syntax.terms import COMPARISONS, Apply, Binder, Bool, Num, Op, Term, Var

# How tightly each form binds. A binder or conditional is bracketed unless it stands alone.
_ALONE, _IFF, _IMPLIES, _OR, _AND, _NOT, _COMPARE, _ADD, _MULTIPLY, _SIGN, _POWER, _ATOM = range(12)
# An infix operator's own level, and the levels that its left and right operand must have.
_INFIX = {
    "<==>": (_IFF, _OR, _OR),
    "==>": (_IMPLIES, _OR, _IMPLIES),
    **dict.fromkeys(COMPARISONS, (_COMPARE, _ADD, _ADD)),
    **dict.fromkeys("+-", (_ADD, _ADD, _MULTIPLY)),
    **dict.fromkeys("*/%", (_MULTIPLY, _MULTIPLY, _SIGN)),
}
_LONGEST_NUMBER = 13_000  # bits; Python refuses to print much more


def show(phrase: Term | Program | Triple) -> str:
    """The phrase on one line."""
    if isinstance(phrase, Term):
        return _term(phrase)[0]
    return " ".join(line.strip() for line in show_lines(phrase))


def show_variant(variant: tuple[Term, ...]) -> str:
    return show(variant[0]) if len(variant) == 1 else f"({_listed(variant)})"


def show_number(value: int) -> str:
    if value.bit_length() <= _LONGEST_NUMBER:
        return str(value)
    return f"{'-' * (value < 0)}(a number of about {value.bit_length() * 30103 // 100000:,} digits)"


def shortened(text: str, most: int = 70) -> str:
    return text if len(text) <= most else f"{text[: most - 4]} ..."


def quoted(term: Term) -> str:
    """A term as it is named inside a sentence."""
    return f"`{shortened(show(term), 110)}`"


def _listed(terms: tuple[Term, ...]) -> str:
    return ", ".join(map(show, terms))


def _at(level: int, term: Term) -> str:
    text, own = _term(term)
    return text if own >= level else f"({text})"


def _term(term: Term) -> tuple[str, int]:
    match term:
        case Num(value):
            return show_number(value), _ATOM if value >= 0 else _SIGN
        case Bool(value):
            return str(value).lower(), _ATOM
        case Var(name):
            return name, _ATOM
        case Apply(function, args):
            return f"{function.name}({_listed(args)})", _ATOM
        case Binder(kind, var, bounds, body):
            where = f" in {_at(_ADD, bounds[0])}..{_at(_ADD, bounds[1])}" if bounds else ""
            return f"{kind} {var.name}{where}: {show(body)}", _ALONE
    return _operation(term)


def _operation(term: Op) -> tuple[str, int]:
    name, args = term.op, term.args
    match name:
        case "and":
            return _conjunction(args), _AND
        case "or":
            return " or ".join(_at(_NOT, arg) for arg in args), _OR
        case "not":
            return f"not {_at(_ATOM, args[0])}", _NOT
        case "neg":
            inner = f"({show(args[0])})" if isinstance(args[0], Num) else _at(_POWER, args[0])
            return f"-{inner}", _SIGN
        case "^":
            return f"{_at(_ATOM, args[0])}^{_at(_ATOM, args[1])}", _POWER
        case "!":
            return f"{_at(_ATOM, args[0])}!", _ATOM
        case "select" | "store":
            return f"{_at(_ATOM, args[0])}[{' := '.join(map(show, args[1:]))}]", _ATOM
        case "if":
            return f"if {_at(_IFF, args[0])} then {_at(_IFF, args[1])} else {show(args[2])}", _ALONE
    if name in _INFIX:
        own, left, right = _INFIX[name]
        return f"{_at(left, args[0])} {name} {_at(right, args[1])}", own
    return f"{name}({_listed(args)})", _ATOM


def _conjunction(parts: tuple[Term, ...]) -> str:
    """`a <= b and b < c` is written `a <= b < c`."""
    pieces = [_at(_NOT, parts[0])]
    for before, part in pairwise(parts):
        match before, part:
            case Op("<" | "<=", (_, middle)), Op("<" | "<=" as name, (left, right)) if (
                left == middle
            ):
                pieces.append(f" {name} {_at(_ADD, right)}")
            case _:
                pieces.append(f" and {_at(_NOT, part)}")
    return "".join(pieces)


def show_lines(phrase: Program | Triple) -> list[str]:
    """The phrase with one command on each line, indented."""
    match phrase:
        case Triple(pre, program, post, total):
            opening = f"{'total ' * total}{{ {show(pre)} }}"
            return [opening, *show_lines(program), f"{{ {show(post)} }}"]
        case Seq():
            return _sequence(phrase)
        case If(guard, then, otherwise):
            is_implicit = isinstance(otherwise, Skip) and otherwise.span is None
            second = [] if is_implicit else ["else", *_indented(otherwise)]
            return [f"if {_guard(guard)} then", *_indented(then), *second, "fi"]
        case While(guard, body):
            return [f"while {_guard(guard)}{_notes(phrase)} do", *_indented(body), "od"]
        case For(counter, low, high, body):
            header = f"for {counter.name} := {show(low)} to {show(high)}{_notes(phrase)} do"
            return [header, *_indented(body), "od"]
        case Repeat(guard, body):
            return ["repeat", *_indented(body), f"until {_guard(guard)}{_notes(phrase)}"]
    return [_simple(phrase)]


def _simple(command: Skip | Assign | Havoc | Assert | Assume | Claim) -> str:
    match command:
        case Assign(targets, values):
            return f"{_listed(targets)} := {_listed(values)}"
        case Havoc(target):
            return f"{show(target)} := *"
        case Assert(condition):
            return f"assert {show(condition)}"
        case Assume(condition):
            return f"assume {show(condition)}"
        case Claim(assertion):
            return f"{{ {show(assertion)} }}"
    return "skip"


def _sequence(program: Program) -> list[str]:
    parts = steps(program)
    last = max((i for i, part in enumerate(parts) if not isinstance(part, Claim)), default=0)
    lines: list[str] = []
    for index, part in enumerate(parts):
        lines += show_lines(part)
        if index < last and not isinstance(part, Claim):
            lines[-1] += ";"
    return lines


def _indented(program: Program) -> list[str]:
    return [f"  {line}" for line in show_lines(program)]


def _guard(guard: Term | None) -> str:
    return "*" if guard is None else show(guard)


def _notes(loop: Loop) -> str:
    variant = f" variant {show_variant(loop.variant)}" if loop.variant else ""
    return "".join(f" invariant {show(invariant)}" for invariant in loop.invariants) + variant
