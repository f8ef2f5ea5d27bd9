"""What to say when the grammar rejects a token: the likely mistake, and how to mend it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from prover.base.errors import InputError, did_you_mean
from prover.base.source import Span
from while_lang.syntax.tokens import CLOSERS, RESERVED, Token

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_SHAPES = {
    "if": "`if B then C else C fi`",
    "while": "`while B do C od`",
    "for": "`for i := lo to hi do C od`",
    "repeat": "`repeat C until B`",
    "conditional": "`if B then e else e`",
}
# The words that each construct waits for, in turn.
_STAGES = {
    "if": ("then", "fi"),
    "while": ("do", "od"),
    "for": ("to", "do", "od"),
    "repeat": ("until",),
    "conditional": ("then", "else"),
}
_COMMAND_FOLLOWS = ("", ";", "do", "repeat", "}")
_USAGE = {
    "definition": "A definition looks like `function double(x) = 2 * x`.",
    "lemma": "A lemma looks like `lemma NAME: P by induction on n`.",
    "run": "Write, say, `run x := x + a[0] with x = 3, a = [5, 6]`.",
    "block": "A triple looks like `{ x > 0 } y := x + 1 { y > 1 }`.",
}


class _Slip(NamedTuple):
    """A mistake known by its look: the text before the rejected token, and from it on."""

    before: str
    after: str
    message: str
    mend: str


_OTHER_LANGUAGES = r"(?i)\b(int|var|let|bool|integer|long)\s+"
_SLIPS = [
    _Slip(r"[\w\]]\s*", r"(\+\+|--)", "there is no `++` or `--`", "Write `i := i + 1` or `i := i - 1`."),
    _Slip(r"[\w\]]\s*\+", r"\+", "there is no `++`", "Write `i := i + 1`."),
    _Slip(r"", r"[-+*/%]=(?!=)", "there is no `+=` or the like", "Write it out: `x := x + 1`."),
    _Slip(r"", r":\s+=|=:", "assignment is written `:=`", "Write `:=`, with no blank inside."),
    _Slip(r"=", r"[<>]", "the `=` comes last", "Write `<=` or `>=`."),
    _Slip(r"[<>!]\s+", r"=", "a blank splits this comparison", "Write `<=`, `>=` or `!=`."),
    _Slip(r"/|=", r"=", "this is no comparison", "Write `=` for equal, and `!=` for different."),
    _Slip(r"/", r"\*", "comments are not written `/* */`", "Start a comment with `//` or `#`."),
    _Slip(r"", r"/\*", "comments are not written `/* */`", "Start a comment with `//` or `#`."),
    _Slip(r"\d", r"\.\d", "there are only integers", "Scale the numbers up, or use `/`."),
    _Slip(r"\b\d+", r"[^\W\d]|\(", "a `*` is missing", "Write products out: `2 * x`."),
    _Slip(r"\)", r"\(", "a `*` is missing", "Write products out: `(a + b) * (c + d)`."),
    _Slip(r"", r"&", "`&` is no operator", "Write `and`."),
    _Slip(r"", r"\|", "`|` is no operator", "Write `or`; for an absolute value, `abs(x)`."),
    _Slip(r"", r"~", "`~` is no operator", "Write `not`, or `!=` for different."),
    _Slip(r"", r"\?", "there is no `? :`", "Write `if B then e else e`."),
    _Slip(r"", r"[\"']", "there are no strings", "Use integers, and start a comment with `//`."),
    _Slip(r"\w", r"\.\s*(length|size)", "arrays have no length", "Keep it in a variable `n`."),
    _Slip(r"\[[^\]\[]*", r",", "an array has one index", "Write `a[i * n + j]`."),
    _Slip(r":=\s*", r"\[|\{", "an array cannot be listed", "Assign elements: `a[0] := 1; a[1] := 2`."),
    _Slip(r"\]", r"\[", "an array has one index", "Write `a[i * n + j]`."),
    _Slip(_OTHER_LANGUAGES, r"\w", "variables are not declared", "Just assign: `x := 0`."),
    _Slip(r"(?i)\b(elif|elsif|elseif)\b\s*", "", "there is no `elif`", "Write `else if B then C fi fi`."),
    _Slip(r"(?i)\b(return|print|break|continue)\b\s*", "", "the language has no such command", "Leave results in variables, and end loops by their guard."),
    _Slip(r"(?i)\bbegin\s+", "", "there is no `begin`", "Leave it out: `od` and `fi` end blocks."),
    _Slip(r"(?i)\bfor\s*", r"\(", "this is C's `for`", f"Write {_SHAPES['for']}."),
    _Slip(r"(?i)\bfor\s+\w+\s*", r"(?i)=|in\b|from\b", "a `for` starts with `:=`", f"Write {_SHAPES['for']}."),
    _Slip(r"", r"(?i)downto\b", "a `for` only counts up", "Write a `while` loop to count down."),
    _Slip(r"(?i)\b(sum|product|count)\s+", r"\w+\s*(?!in\b)[=:]", "the range is missing", "Write `sum i in lo..hi: e`."),
    _Slip(r"(?i)(\bforall|\bexists|∀|∃)[^:.]*(\.\.[^:]*)?", r"(?![:.])", "a quantifier needs a `:` before its body", "Write `forall i in lo..hi: P`, or `forall i: P`."),
]  # fmt: skip


class _Open(NamedTuple):
    """A bracket or construct that has begun and not ended."""

    kind: str
    token: Token
    stage: int = 0

    @property
    def awaited(self) -> str:
        return _CLOSING.get(self.kind) or _STAGES[self.kind][self.stage]


def syntax_error(whole: Span, read: Sequence[Token], start: str) -> InputError:
    """The error for the last token that was read; its kind is "" at the end of the input."""
    return _Diagnosis(whole, read, start).error()


class _Diagnosis:
    def __init__(self, whole: Span, read: Sequence[Token], start: str) -> None:
        self._whole = whole
        self._usage = _USAGE.get(start, "")
        self._has_commands = start in ("block", "run")
        *self._before, self._bad = read
        self._last = (
            self._before[-1] if self._before else Token("", whole.start, whole.start, 0, False)
        )
        self._open: list[_Open] = []
        self._command_start = 0  # the index of the latest token at which a command could start
        for index, token in enumerate(self._before):
            self._follow(index, token)

    def _follow(self, index: int, token: Token) -> None:
        kind, top = token.kind, self._open[-1] if self._open else None
        is_command = self._has_commands and index == self._command_start
        if kind in _CLOSING or kind in _STAGES:
            self._open.append(
                _Open("conditional" if kind == "if" and not is_command else kind, token)
            )
        elif top and (kind == top.awaited or kind in (")", "end")):
            self._open.pop()
            if top.stage + 1 < len(_STAGES.get(top.kind, "")):
                self._open.append(top._replace(stage=top.stage + 1))
        in_if = top is not None and top.kind == "if" and kind in ("then", "else")
        in_brackets = any(one.kind in _CLOSING for one in self._open[-3:])
        if (kind in _COMMAND_FOLLOWS or in_if) and not in_brackets:
            self._command_start = index + 1

    def _at(self, token: Token) -> Span:
        if not token.kind and self._before:
            return Span(self._whole.source, self._last.end - 1, self._last.end)
        return Span(self._whole.source, token.start, token.end)

    def _word(self, token: Token) -> str:
        return f"`{self._at(token).text[:30]}`" if token.kind else "the end"

    def error(self) -> InputError:
        found = self._braces() or self._slip() or self._command() or self._unfinished()
        return found or self._unclosed() or self._out_of_place()

    def _slip(self) -> InputError | None:
        text, offset = self._whole.source.text, self._bad.start
        before = text[max(self._whole.start, offset - 80) : offset]
        for slip in _SLIPS:
            follows = re.compile(slip.after).match(text, offset, self._whole.end)
            if follows and re.search(
                rf"(?:{slip.before.removeprefix('(?i)')})\Z", before, re.IGNORECASE
            ):
                return InputError(slip.message, self._at(self._bad), slip.mend)
        return None

    def _braces(self) -> InputError | None:
        """Braces that are used as in C, or an assignment inside an assertion."""
        top, bad = self._open[-1] if self._open else None, self._bad
        if (
            top
            and bad.kind == "{"
            and top.stage == 0
            and top.kind in ("if", "while")
            and self._last.completes
        ):
            mend = f"Write {_SHAPES[top.kind]}: braces are for assertions alone."
            return InputError(f"this `{top.kind}` lacks its `{top.awaited}`", self._at(bad), mend)
        if not top or top.kind != "{":
            return None
        is_first = top.token in self._before[-2:] or (
            bad.kind in RESERVED and top.token is self._last
        )
        if is_first and len(self._open) > 1 and bad.kind in (":=", "skip", "while"):
            mend = "Leave the braces out: `od` and `fi` end blocks."
            return InputError(
                "braces are for assertions, not for blocks", self._at(top.token), mend
            )
        if bad.kind == ":=" and self._before[-2].kind != "NUMBER":
            return InputError("an assertion cannot assign", self._at(bad), "Write `=` to compare.")
        if bad.kind in (",", ";") and self._last.completes:
            return InputError(
                f"{self._word(bad)} cannot join conditions", self._at(bad), "Write `and`."
            )
        if bad.kind == "}" and top.token is self._last:
            return InputError("this assertion is empty", self._at(bad), "Write `{ true }`.")
        return None

    def _command(self) -> InputError | None:
        """A command that starts wrongly."""
        begun, bad = self._before[self._command_start :], self._bad
        if not self._has_commands or any(token.kind in (":=", *RESERVED) for token in begun):
            return None
        if not begun:
            return self._no_command()
        if begun[0].kind != "NAME" or any(one.kind in _CLOSING for one in self._open):
            return None
        name = self._at(begun[0])
        if bad.kind in ("=", ":") or self._whole.source.text.startswith(("<-", "←"), bad.start):
            mend = "Write `:=` to assign; `=` compares."
            return InputError(f"{self._word(bad)} does not assign", self._at(bad), mend)
        if mend := did_you_mean(name.text, [*RESERVED, "total"]) if len(name.text) > 2 else "":
            return InputError(f"`{name.text}` is no command", name, mend)
        if bad.kind == "(":
            mend = f"Write `{name.text}[i] := e` for an array, or `x := {name.text}(...)`."
            return InputError("a call is no command", name, mend)
        mend = f"An assignment looks like `{name.text} := 1`."
        return InputError(
            f"`{name.text}` is no command", name, f"{mend} `help` lists the commands."
        )

    def _no_command(self) -> InputError | None:
        bad = self._bad
        if bad.kind in ("invariant", "variant"):
            mend = f"Put it before `do`: `while B {bad.kind} ... do`."
            return InputError(f"this `{bad.kind}` belongs to no loop", self._at(bad), mend)
        if bad.kind in (*CLOSERS, "else", "until") and self._last.kind not in (";", "}", ""):
            mend = "Write `skip` for the command that does nothing."
            return InputError(f"a command is missing before {self._word(bad)}", self._at(bad), mend)
        if bad.kind in ("NUMBER", "(", "-", "not", "true", "false"):
            mend = "The variable comes first, as in `x := 1`; an assertion needs braces: `{ P }`."
            return InputError(f"a command cannot start with {self._word(bad)}", self._at(bad), mend)
        if bad.kind == "do":
            return InputError(
                "a loop cannot start with `do`", self._at(bad), f"Write {_SHAPES['repeat']}."
            )
        return None

    def _unfinished(self) -> InputError | None:
        """An operator or keyword that nothing follows."""
        bad, last = self._bad, self._last
        if bad.kind == ":=" and last.kind in RESERVED:
            return InputError(
                f"{self._word(last)} is a keyword", self._at(last), "Choose another name."
            )
        if (
            last.completes
            or self._command_start == len(self._before)
            and self._has_commands
            or bad.kind == "STRAY"
        ):
            return None
        if not last.kind:
            return InputError(
                "something is missing here",
                self._at(bad),
                self._usage or "Write an assertion or a number here.",
            )
        if bad.kind == "ANY":
            return InputError(
                "`*` stands only on its own", self._at(bad), "Write `x := *` first, then use `x`."
            )
        mend = f"Put a number, a variable or a condition after {self._word(last)}, or remove it."
        return InputError(f"something is missing after {self._word(last)}", self._at(bad), mend)

    def _unclosed(self) -> InputError | None:
        bad = self._bad
        if not self._open or bad.kind == "STRAY":
            return None
        top = self._open[-1]
        where = f"before {self._word(bad)} on line {self._at(bad).line}" if bad.kind else ""
        if (
            bad.kind == ":="
            and top.stage == 0
            and top.kind in ("if", "while")
            and self._before[-2] is top.token
        ):
            return InputError("a guard cannot assign", self._at(bad), "Write `=` to compare.")
        if bad.kind == "NAME" and (
            mend := did_you_mean(self._at(bad).text, [top.awaited, "invariant", "variant", "and"])
        ):
            return InputError(f"{self._word(bad)} is not expected here", self._at(bad), mend)
        if top.kind in _CLOSING:
            mend = (
                f"Put `{top.awaited}` {where or 'where it ends'}, or an operator if one is missing."
            )
            return InputError(f"this `{top.kind}` is not closed", self._at(top.token), mend)
        if (
            top.stage == len(_STAGES[top.kind]) - 1
            and top.kind != "conditional"
            and bad.kind not in ("", "else", "until", *CLOSERS)
        ):
            return None
        opener = "if" if top.kind == "conditional" else top.kind
        place = where or ("after its last command" if top.awaited in (*CLOSERS, "until") else "in")
        mend = f"Put `{top.awaited}` {place}: the form is {_SHAPES[top.kind]}."
        message = f"the `{opener}` on line {self._at(top.token).line} lacks its `{top.awaited}`"
        return InputError(message, self._at(top.token), mend)

    def _out_of_place(self) -> InputError:
        bad, word = self._bad, self._word(self._bad)
        if bad.kind == "STRAY":
            return InputError(
                f"{word} has no meaning here",
                self._at(bad),
                "Remove it, or start a comment with `//`.",
            )
        if bad.kind in (*CLOSERS, ")", "]", "}", "else", "until"):
            mend = "Remove it, or put in what it should belong to."
            return InputError(f"this {word} has nothing to close", self._at(bad), mend)
        if bad.kind == ":=":
            return InputError(
                "there is one `:=` too many here",
                self._at(bad),
                "Separate commands by `;`, and compare with `=`.",
            )
        mend = (
            self._usage
            if self._usage and not self._has_commands
            else f"Put an operator{' or `;`' * self._has_commands} before it, or remove it."
        )
        message = f"{word} is not expected here" if bad.kind else "this ends too early"
        return InputError(message, self._at(bad), mend)
