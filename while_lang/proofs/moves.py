"""What is typed after `rule`, and the kernel rule that it calls."""

import re
from collections.abc import Callable
from typing import NamedTuple

from prover.base.errors import InputError, did_you_mean
from prover.base.source import Span
from while_lang.logic.kernel import Kernel, Step
from while_lang.syntax.parsing.parser import Parser
from while_lang.syntax.printer import show, show_variant
from while_lang.syntax.programs import (
    Assert,
    Assign,
    Assume,
    For,
    Havoc,
    If,
    Program,
    Repeat,
    Seq,
    Skip,
    Triple,
    While,
)
from while_lang.syntax.terms import Term


class Rule(NamedTuple):
    use: Callable[..., Step]
    assertions: str  # the letters of those that follow its name
    shape: str  # of the goals that it fits
    leaves: str


_ANY = "{ P } C { Q }"
RULES = {
    "skip": Rule(Kernel.skip, "", "{ P } skip { P }", "nothing"),
    "assign": Rule(Kernel.assign, "", "{ Q[E/x] } x := E { Q }", "nothing"),
    "seq": Rule(Kernel.seq, "R", "{ P } C1; C2 { Q }", "{ P } C1 { R } and { R } C2 { Q }"),
    "if": Rule(
        Kernel.if_,
        "",
        "{ P } if B then C1 else C2 fi { Q }",
        "{ P and B } C1 { Q } and { P and not B } C2 { Q }",
    ),
    "while": Rule(
        Kernel.while_, "", "{ I } while B do C od { I and not B }", "{ I and B } C { I }"
    ),
    "pre": Rule(Kernel.pre, "R", _ANY, "{ R } C { Q }, if P implies R"),
    "post": Rule(Kernel.post, "S", _ANY, "{ P } C { S }, if S implies Q"),
    "conseq": Rule(Kernel.conseq, "RS", _ANY, "{ R } C { S }, if P implies R and S implies Q"),
    "or": Rule(Kernel.or_, "", "{ P1 or P2 } C { Q }", "{ P1 } C { Q } and { P2 } C { Q }"),
    "assert": Rule(Kernel.assert_, "", "{ B and Q } assert B { Q }", "nothing"),
    "assume": Rule(Kernel.assume, "", "{ B ==> Q } assume B { Q }", "nothing"),
    "havoc": Rule(Kernel.assign, "", "{ forall v: Q[v/x] } x := * { Q }", "nothing"),
    "repeat": Rule(
        Kernel.unfold, "", "{ P } repeat C until B { Q }", "{ P } C; while not B do C od { Q }"
    ),
    "for": Rule(
        Kernel.unfold,
        "",
        "{ P } for i := lo to hi do C od { Q }",
        "{ P } i := lo; while i <= hi do C; i := i + 1 od { Q }",
    ),
}
TOTAL_LOOP = "total { I and B and E = K } C { I and E < K }, if I and B implies E >= 0"

_FOR_COMMAND = {
    **{Skip: "skip", Assign: "assign", Seq: "seq", If: "if", While: "while", Assert: "assert"},
    **{Assume: "assume", Havoc: "havoc", Repeat: "repeat", For: "for"},
}
_OTHER_NAMES = {
    **dict.fromkeys(("assignment", "asgn", "ass"), "assign"),
    **dict.fromkeys(("sequence", "composition", "comp"), "seq"),
    **dict.fromkeys(("consequence", "cons"), "conseq"),
    **{"conditional": "if", "loop": "while", "disjunction": "or"},
}
_NAME = re.compile(r"\w*")
_VARIANT = re.compile(r"(?i)(?:variant|decreases)\b")
_LOOP_MEND = (
    "The invariant is the goal's precondition: set it first with `rule conseq { I } "
    "{ I and not B }`. Then type `rule while`, or `rule while variant E` in a total proof."
)


class Move(NamedTuple):
    """A rule with its assertions; or `while`, with the parts of its variant."""

    rule: str
    terms: tuple[Term, ...] = ()

    def __str__(self) -> str:
        if self.rule == "while" and self.terms:
            return f"while variant {show_variant(self.terms)}"
        return " ".join([self.rule, *[f"{{ {show(term)} }}" for term in self.terms]])

    def on(self, goal: Triple, kernel: Kernel) -> Step:
        arguments = [self.terms] if self.rule == "while" else self.terms
        return RULES[self.rule].use(kernel, goal, *arguments)


def rule_for(command: Program) -> str:
    """The rule that is about this kind of command."""
    return _FOR_COMMAND[type(command)]


def usage(rule: str, total: bool = False) -> str:
    if rule == "while" and total:
        return "while variant E"
    return " ".join([rule, *[f"{{ {letter} }}" for letter in RULES[rule].assertions]])


def read_move(text: Span, parser: Parser) -> Move:
    word = text.match(_NAME)
    name = text.until(word.end() if word else text.start)
    rest = text.part(len(name.text), len(text.text.rstrip("; \t"))).stripped()
    rule = _OTHER_NAMES.get(name.text.lower(), name.text.lower())
    if rule not in RULES:
        mend = did_you_mean(rule, RULES) or f"The rules are {', '.join(RULES)}."
        message = f"there is no rule `{name.text}`" if rule else "the name of a rule is missing"
        raise InputError(message, name if rule else text, mend)
    if rule == "while":
        return Move(rule, _variant(rest, parser))
    wanted, mend = len(RULES[rule].assertions), f"Write `rule {usage(rule)}`."
    if rest.text and not wanted:
        raise InputError(f"nothing follows `rule {rule}`: it reads all from the goal", rest, mend)
    if wanted == 2 and rest.text.startswith("{"):
        terms = parser.assertions(rest)
    else:
        terms = [parser.assertion(rest)] if rest.text else []
    if len(terms) != wanted:
        count = "an assertion" if wanted == 1 else "two assertions"
        raise InputError(f"the rule `{rule}` needs {count}", text, mend)
    return Move(rule, tuple(terms))


def _variant(text: Span, parser: Parser) -> tuple[Term, ...]:
    if not text.text:
        return ()
    word = text.match(_VARIANT)
    if word is None:
        raise InputError("only `variant E` can follow `rule while`", text, _LOOP_MEND)
    expression = Span(text.source, word.end(), text.end).stripped()
    if not expression.text:
        raise InputError("the variant is missing", text, "Write a number that each pass lowers.")
    return parser.variant(expression)
