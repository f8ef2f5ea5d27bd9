"""Syntax errors in the user's words, with the likely mend."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ccs.syntax.reading.lexer import END, Token
from prover.base.errors import InputError
from prover.base.source import Span

_CLOSING = {"(": ")", "[": "]", "{": "}", "<": ">"}
_ENDS_TERM = r"(NAME|_ZERO|_RPAREN|_RBRACKET|_RBRACE)"
_ENDS_VALUE = r"(VARIABLE|NUMBER|_RPAREN|_RBRACE)"
_WANTS_TERM = r"(^|_DOT|_PLUS|_BAR|_LINK|_LPAREN|_THEN|_ELSE|_COLON)"
_ENDS_FORMULA = r"(TRUTH|FORMULA_NAME|_RPAREN)"


class Mistake(NamedTuple):
    """What to say when the parser stops. `{0}` is the text there, and `{1}` the token before."""

    after: str  # matches the end of the kinds of the tokens read
    at: str  # matches the text at which the parser stopped
    message: str
    mend: str
    inside: str = ""  # matches the kind of the innermost open bracket


_IN_ACTIONS = (
    Mistake("(ADD|MINUS|TIMES|POWER|COMPARE|AND|OR|NOT|_TO)", "", "a value must follow `{1}`",
            "Put a number or a variable there."),
    Mistake("NAME _ARGUMENTS VARIABLE", r"\.", "a dot is missing before this bracket",
            "Write `a.(P + Q)`. Without the dot, `a(x)` passes a value."),
    Mistake("_ARGUMENTS", r"\)", "these brackets are empty", "Leave them out."),
    Mistake("CO", "", "an action must follow `{1}`", "The complement of `a` is `'a`."),
    Mistake("_COLON (VARIABLE|NUMBER)", r"(?!\)|$)", "this is not a range",
            "Write `0..3`, `{{easy, hard}}`, or the name of a range.", "_ARGUMENTS"),
    Mistake("(_COLON|_IN) NUMBER", "", "a range needs both ends", "Write it as `0..3`."),
    Mistake("_ARGUMENTS VARIABLE", r"in\b|∈", "an input takes its range after a colon",
            "Write `in(x: 0..1)`."),
    Mistake(_ENDS_VALUE, r"\w", "a comma is missing before `{0}`",
            "Separate arguments with commas.", "_ARGUMENTS"),
)  # fmt: skip

_IN_PROCESSES = (
    Mistake(_WANTS_TERM, r"(?!0\b)\d+\s*\.(?!\.)",
            "`{0}.` is a delay of timed CCS, which is not supported",
            "Model time with an action such as `tick`."),
    Mistake("^", r"\d+\s*$", "`{0}` is not a process",
            "A number cannot be given a name: pass it as an argument, as in `Buffer({0})`."),
    Mistake("^", r"[,~≈=]", "`{0}` does not belong before a process",
            "Only a blank goes between the arguments of a command: `bisim P Q`."),
    Mistake("^_LPAREN \\w+( \\w+)*", ",", "`,` does not join processes",
            "Write `bisim P Q` for two arguments, and `P + Q` for a choice.", "_LPAREN"),
    Mistake(_WANTS_TERM, r"\d", "`{0}` is not a process",
            "The process that stops is `0`, and names start with a letter."),
    Mistake("_BAR", r"\|", "parallel composition is one bar", "Write `P | Q`."),
    Mistake("_PLUS", r"\+", "choice is one plus", "Write `P + Q`."),
    Mistake("_DOT", r"\.", "there are two dots here", "Write `a.P`."),
    Mistake(_WANTS_TERM, r"[!?~_`\"-]\w", "an action cannot start with `{0}`",
            "Write `a` to receive and `'a` to send."),
    Mistake(_WANTS_TERM, r"@", "`@`, the Workbench's divergent agent, is not supported",
            "Use `rec x. tau.x`."),
    Mistake(_WANTS_TERM, r"[<⟨◇□\[]", "a process belongs here, and this looks like a formula",
            "Ask about a formula with `check P |= F`."),
    Mistake(_WANTS_TERM, r"\{", "braces do not group processes", "Use round brackets."),
    Mistake("_DOT", "", "a process must follow this dot", "End with `0`, as in `a.0`."),
    Mistake("(_PLUS|_BAR|_LINK|_THEN|_ELSE|_COLON)", "", "a process must follow `{1}`",
            "Add one, such as `0`, or take out the `{1}`."),
    Mistake("(^|_LPAREN)", r"$|[)+|]", "a process is missing here", "Write one, such as `a.0`."),
    Mistake("_IF( (?!_THEN)\\w+)*", r"(?![)\]])", "`then` is missing after the condition",
            "Write `if n > 0 then P else Q`."),
    Mistake("INDEXED VARIABLE _IN( (?!_COLON)\\w+)*", "", "a colon must follow the range",
            "Write `sum i in 0..2: P`."),
    Mistake("_REC NAME", "", "a dot must follow the variable of `rec`", "Write `rec x. a.x`."),
    Mistake("_RESTRICT", "", "the channels to hide must follow `\\`", "Write `P \\ {{a, b}}`."),
    Mistake("_RESTRICT NAME", ",\\s*[a-z]", "several channels need braces",
            "Write `P \\ {{a, b}}`."),
    Mistake("_SLASH NAME", r"\w", "a comma is missing before `{0}`", "Write `[b/a, d/c]`.",
            "RELABEL|SUBSTITUTE"),
    Mistake("_RELABEL", r"\]", "`[]` is not an operator of CCS", "Choice is `P + Q`."),
    Mistake("", r"(?!$)", "a relabelling is a list of pairs `new/old`",
            "`P[b/a]` does `b` where P does `a`. Arguments go in round brackets.",
            "RELABEL|SUBSTITUTE"),
    Mistake("NAME", r"['\w]", "a comma is missing before `{0}`", "Write `{{a, b}}`.", "_LBRACE"),
    Mistake("_LPAREN NAME", r"\w[^()]*\)\s*[(\w]", "an operator is missing before `{0}`",
            "For a restriction write `(nu {0})P`, or `P \\ {{{0}}}`."),
    Mistake(_ENDS_TERM, r"\.", "only an action can stand before a dot",
            "CCS has no sequencing of processes: write `a.c.0 + b.c.0` for `(a + b).c`."),
    Mistake(_ENDS_TERM, r"else\b", "this `else` has no `if`",
            "`if` binds tighter than `+` and `|`: write `if b then (P + Q) else R`."),
    Mistake(_ENDS_TERM, r"(fi|end|endif)\b", "`if` has no closing word in CCS", "Leave `{0}` out."),
    Mistake(_ENDS_TERM, r"where\b", "`where` belongs to CWB-NC, which is not supported",
            "Give each name a definition of its own."),
    Mistake(_ENDS_TERM, r"->|→", "a prefix is written with a dot", "Write `a.P`."),
    Mistake(_ENDS_TERM, r"/|-?\s*\{", "a restriction needs a backslash", "Write `P \\ {{a, b}}`."),
    Mistake(_ENDS_TERM, r"[^\s(]+\s*(=|≝|≜|:=)\s", "a new definition starts here",
            "Put `;` or a line break before it."),
    Mistake(_ENDS_TERM, r"(\|=|⊨)", "`{0}` does not belong here", "Write `check P |= F`."),
    Mistake("NAME", r"\(", "an operator is missing before this bracket",
            "Arguments take no space, `{1}(1)`, and a prefix needs a dot, `a.(P + Q)`."),
    Mistake(_ENDS_TERM, r"(or|and)\b|&|,", "`{0}` does not join processes",
            "Choice is `P + Q`, parallel composition `P | Q`, and a prefix `a.P`."),
    Mistake(_ENDS_TERM, r"['(\w]", "an operator is missing before `{0}`",
            "Put `.`, `+` or `|` there, or leave the rest out."),
)  # fmt: skip

_IN_FORMULAS = (
    Mistake("(_LANGLE|_LBRACKET)", r"[>⟩\]]", "this modality names no action",
            "Write `<a>F` for one action, or `<->F` for any."),
    Mistake("NAME", r"\.", "a modality takes one step", "Write `<a><b>F` for `a` and then `b`.",
            "_LANGLE|_LBRACKET"),
    Mistake("NAME", r"[*]|[+|]|or\b", "a modality takes a list of actions",
            "Write `<a, b>F` for either, and `<->F` for any.", "_LANGLE|_LBRACKET"),
    Mistake("_COMMA", "-", "`-` must come first", "`<->` is any action, and `<-a, b>` any other."),
    Mistake("FIXED_POINT FORMULA_NAME", "", "a dot must follow the variable of a fixed point",
            "Write `max X. <a>X`."),
    Mistake("(_RANGLE|_RBRACKET)", r"\.", "no dot follows a modality", "Write `<a>tt`."),
    Mistake("(_RANGLE|_RBRACKET|SUBSCRIPT)", "", "a formula must follow this modality",
            "`<a>tt` says that `a` can happen, and `[a]ff` that it cannot.",
            "^$|_LPAREN|_ARGUMENTS"),
    Mistake("(_BOTH|_EITHER|_IMPLIES|_NEGATION|TEMPORAL|_UNTIL|_DOT)", "",
            "a formula must follow `{1}`", "Add one, such as `<a>tt`."),
    Mistake("(^|_LPAREN)", "", "a formula is missing here", "Write one, such as `<a>tt`."),
    Mistake("FORMULA_NAME", r"\.", "this is a process, where a formula belongs",
            "`<a><b>tt` says that `a` and then `b` can happen."),
    Mistake(_ENDS_FORMULA, r"[|+,]", "`{0}` does not join formulas",
            "Write `F or G`, or `F and G`."),
    Mistake(_ENDS_FORMULA, r"<[=-]+>|[↔⇔]", "there is no `if and only if` in formulas",
            "Write `(F ==> G) and (G ==> F)`."),
    Mistake(_ENDS_FORMULA, r"U\b", "`U` needs a path quantifier",
            "Write `A(F U G)` or `E(F U G)`."),
    Mistake(_ENDS_FORMULA, r"[WR]\b", "there is no operator `{0}`",
            "A weak until is `max X. G or (F and [-]X)`."),
    Mistake("PATHS _LPAREN( (?!_UNTIL)\\w+)*", r"\)", "`U` is missing in these brackets",
            "Write `A(F U G)`, or use `AG F`, `AF F`, `EG F` or `EF F`."),
    Mistake("FORMULA_NAME", r"[<⟨\[(\w]", "`{1}` is not an operator",
            "There are not, and, or, <a>, [a], AG, AF, EG, EF, `min X.` and `max X.`.",
            "^$|_LPAREN"),
    Mistake(_ENDS_FORMULA, r"[<⟨\[(\w]", "`and` or `or` is missing before `{0}`",
            "Join the two formulas, or leave the rest out.", "^$|_LPAREN"),
)  # fmt: skip

_EXAMPLES = {
    "process": "`a.P + 'b.0`",
    "formula": "`<a>tt and [b]ff`",
    "action": "`a`, `'a` or `tau`",
    "set": "`{a, b}`",
    "expression": "`n + 1` or `n < 2`",
    "range": "`0..3` or `{easy, hard}`",
}


def explain(phrase: str, read: Sequence[Token], stuck: Token, whole: Span) -> InputError:
    """The error for a phrase that cannot go on with the token `stuck`."""
    ahead = "" if stuck.kind == END else Span(whole.source, stuck.span.start, whole.end).text[:200]
    opener = _innermost_open(read)
    kinds = " ".join(token.kind.replace("_PISA", "") for token in read[-40:])
    at = read[-1].span if read and stuck.kind == END else stuck.span
    own = {"process": _IN_PROCESSES, "formula": _IN_FORMULAS}.get(phrase, ())
    for mistake in (*_IN_ACTIONS, *own):
        if (
            re.search(rf"(?:^| )(?:{mistake.after})$" if mistake.after else "", kinds)
            and re.match(mistake.at, ahead)
            and re.search(mistake.inside, opener.kind if opener else "")
        ):
            texts = stuck.span.text[:40], read[-1].span.text[:40] if read else ""
            return InputError(mistake.message.format(*texts), at, mistake.mend.format(*texts))
    return _unbalanced(opener, stuck) or _unexpected(phrase, stuck, at)


def _innermost_open(read: Sequence[Token]) -> Token | None:
    open_brackets: list[Token] = []
    for token in read:
        if token.kind != "COMPARE" and token.value in _CLOSING:
            open_brackets.append(token)
        elif token.kind != "COMPARE" and token.value in _CLOSING.values():
            open_brackets.pop()
    return open_brackets[-1] if open_brackets else None


def _unbalanced(opener: Token | None, stuck: Token) -> InputError | None:
    closes = stuck.value in _CLOSING.values()
    if opener and (stuck.kind == END or opener.value == "<" or closes):
        wanted = _CLOSING[opener.value]
        if stuck.value == wanted:
            return InputError(f"something is missing before `{wanted}`", stuck.span, "Complete it.")
        mend = f"Close it with `{wanted}`" + (f", not `{stuck.value}`." if closes else ".")
        return InputError(f"this `{opener.span.text[0]}` is never closed", opener.span, mend)
    if closes and stuck.value != ">":
        mend = "Take it out, or open a bracket earlier."
        return InputError(f"this `{stuck.value}` closes nothing", stuck.span, mend)
    return None


def _unexpected(phrase: str, stuck: Token, at: Span) -> InputError:
    mend = f"Write something like {_EXAMPLES[phrase]}."
    if stuck.kind == END:
        return InputError(f"the {phrase} is missing, or not finished", at, mend)
    return InputError(f"`{stuck.span.text[:40]}` does not belong here in the {phrase}", at, mend)
