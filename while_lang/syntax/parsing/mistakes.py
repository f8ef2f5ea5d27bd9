"""What to say when the grammar rejects a token: the likely mistake, and how to mend it."""

from collections.abc import Sequence
from typing import NamedTuple

from prover.base.errors import InputError, did_you_mean
from prover.base.source import Span
from while_lang.syntax.parsing.slips import known_slip
from while_lang.syntax.parsing.tokens import CLOSERS, RESERVED, Token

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
_BLOCK_ENDS = (*CLOSERS, "else", "until")
_USAGE = {
    "definition": "A definition looks like `function double(x) = 2 * x`.",
    "lemma": "A lemma looks like `lemma NAME: P by induction on n`.",
    "run": "Write, say, `run x := x + a[0] with x = 3, a = [5, 6]`.",
    "block": "A triple looks like `{ x > 0 } y := x + 1 { y > 1 }`.",
}


class _Open(NamedTuple):
    """A bracket or construct that has begun and not ended."""

    kind: str
    token: Token
    stage: int = 0

    @property
    def awaited(self) -> str:
        return _CLOSING.get(self.kind) or _STAGES[self.kind][self.stage]

    @property
    def in_guard(self) -> bool:
        return self.kind in ("if", "while") and self.stage == 0


def syntax_error(whole: Span, read: Sequence[Token], start: str) -> InputError:
    """The error for the last token that was read; its kind is "" at the end of the input."""
    return _Diagnosis(whole, read, start).error()


class _Diagnosis:
    def __init__(self, whole: Span, read: Sequence[Token], start: str) -> None:
        self._whole = whole
        self._usage = _USAGE.get(start, "")
        self._has_commands = start in ("block", "run")
        *self._before, self._bad = read
        nothing = Token("", whole.start, whole.start, 0, False)
        self._earlier, self._last = [nothing, nothing, *self._before][-2:]
        self._open: list[_Open] = []
        self._begun: list[Token] = []  # the tokens since a command could last have started
        for token in self._before:
            self._follow(token)

    def _follow(self, token: Token) -> None:
        kind, top = token.kind, self._open[-1] if self._open else None
        if kind in _CLOSING or kind in _STAGES:
            is_command = kind != "if" or (self._has_commands and not self._begun)
            self._open.append(_Open(kind if is_command else "conditional", token))
        elif top and kind in (top.awaited, ")", "end"):
            self._open.pop()
            if top.stage + 1 < len(_STAGES.get(top.kind, "")):
                self._open.append(top._replace(stage=top.stage + 1))
        in_if = top is not None and top.kind == "if" and kind in ("then", "else")
        if (kind in (";", "do", "repeat", "}") or in_if) and not self._in_brackets():
            self._begun = []
        else:
            self._begun.append(token)

    def _in_brackets(self) -> bool:
        return any(one.kind in _CLOSING for one in self._open[-3:])

    def _at(self, token: Token) -> Span:
        if not token.kind and self._before:
            return Span(self._whole.source, self._last.end - 1, self._last.end)
        return Span(self._whole.source, token.start, token.end)

    def _word(self, token: Token) -> str:
        return f"`{self._at(token).text[:30]}`" if token.kind else "the end"

    def _error(self, message: str, mend: str, token: Token | None = None) -> InputError:
        return InputError(message, self._at(token or self._bad), mend)

    def error(self) -> InputError:
        top = self._open[-1] if self._open else None
        return (
            (top and self._braces(top))
            or known_slip(self._whole, self._bad.start, self._at(self._bad))
            or self._stray()
            or (self._command() if self._has_commands else None)
            or self._unfinished()
            or (top and self._unclosed(top))
            or self._out_of_place()
        )

    def _braces(self, top: _Open) -> InputError | None:
        """Braces that are used as in C, or a command's habits inside an assertion."""
        bad = self._bad.kind
        if bad == "{" and top.in_guard and self._last.completes:
            mend = f"Write {_SHAPES[top.kind]}: braces are for assertions alone."
            return self._error(f"this `{top.kind}` lacks its `{top.awaited}`", mend)
        if top.kind != "{":
            return None
        is_first = top.token in (self._earlier, self._last)
        if is_first and len(self._open) > 1 and bad in (":=", "skip", "while"):
            mend = "Leave the braces out: `od` and `fi` end blocks."
            return self._error("braces are for assertions, not for blocks", mend, top.token)
        if bad == ":=":
            return self._error("an assertion cannot assign", "Write `=` to compare.")
        if bad in (",", ";") and self._last.completes:
            return self._error(f"`{bad}` cannot join conditions", "Write `and`, or close the `{`.")
        if bad == "}" and top.token is self._last:
            return self._error("this assertion is empty", "Write `{ true }`.")
        return None

    def _stray(self) -> InputError | None:
        if self._bad.kind == "STRAY":
            mend = "Remove it, or start a comment with `//`."
            return self._error(f"{self._word(self._bad)} has no meaning here", mend)
        if self._bad.kind == ":=" and self._last.kind in RESERVED:
            message = f"{self._word(self._last)} is a keyword"
            return self._error(message, "Choose another name.", self._last)
        return None

    def _command(self) -> InputError | None:
        """A command that starts wrongly."""
        if not self._begun:
            return self._no_command()
        first, bad = self._begun[0], self._bad
        if self._in_brackets() or any(one.kind in (":=", *RESERVED) for one in self._begun):
            return self._after_a_command()
        if bad.kind in ("=", ":"):
            mend = "Write `:=` to assign; `=` compares."
            return self._error(f"{self._word(bad)} does not assign", mend)
        name = self._at(first).text
        mend = did_you_mean(name, [*RESERVED, "total"]) if len(name) > 2 else ""
        if bad.kind == "(" and not mend:
            mend = f"Write `{name}[i] := e` for an array, or `x := {name}(...)` for a function."
        mend = mend or f"An assignment looks like `{name} := 1`, and `help` lists the commands."
        return self._error(f"`{name}` is no command", mend, first)

    def _after_a_command(self) -> InputError | None:
        """A name that follows a finished command, and was taken for the start of the next."""
        if self._last.kind != "NAME" or not self._earlier.completes or self._in_brackets():
            return None
        word, awaited = self._at(self._last).text, [one.awaited for one in self._open[-1:]]
        mend = did_you_mean(word, [*awaited, "else", "endif", "endwhile", "mod", "div"])
        if self._bad.kind == "=":
            return self._error("`=` does not assign", "Write `:=`, and a `;` before the command.")
        mend = mend or "Put an operator or `;` before it, or remove it."
        return self._error(f"`{word}` is not expected here", mend, self._last)

    def _no_command(self) -> InputError | None:
        bad, word = self._bad.kind, self._word(self._bad)
        if bad in ("invariant", "variant"):
            mend = f"Put it before `do`: `while B {bad} ... do`."
            return self._error(f"this `{bad}` belongs to no loop", mend)
        if bad in _BLOCK_ENDS and self._last.kind not in (";", "}", ""):
            mend = "Write `skip` for the command that does nothing."
            return self._error(f"a command is missing before {word}", mend)
        if bad == "do":
            return self._error("a loop cannot start with `do`", f"Write {_SHAPES['repeat']}.")
        if bad not in ("", *_BLOCK_ENDS, *_CLOSING.values()):
            mend = "The variable comes first, as in `x := 1`; an assertion needs braces: `{ P }`."
            return self._error(f"a command cannot start with {word}", mend)
        return None

    def _unfinished(self) -> InputError | None:
        """An operator or keyword that nothing follows."""
        if not self._before:
            return self._error("something is missing here", self._usage or "Write, say, `x > 0`.")
        if self._last.completes or (self._has_commands and not self._begun):
            return None
        if self._bad.kind == "ANY":
            return self._error("`*` stands only on its own", "Write `x := *` first, then use `x`.")
        last = self._word(self._last)
        mend = f"Put a number, a variable or a condition after {last}, or remove it."
        return self._error(f"something is missing after {last}", mend)

    def _unclosed(self, top: _Open) -> InputError | None:
        bad, word = self._bad, self._word(self._bad)
        if bad.kind == ":=" and top.in_guard and self._earlier is top.token:
            return self._error("a guard cannot assign", "Write `=` to compare.")
        keywords = [top.awaited, "invariant", "variant", "and"]
        if bad.kind == "NAME" and (mend := did_you_mean(self._at(bad).text, keywords)):
            return self._error(f"{word} is not expected here", mend)
        is_mixed_up = bad.kind in ("do", "then", ":", *CLOSERS) and top.kind not in _CLOSING
        where = f"{'in place of' if is_mixed_up else 'before'} {word} on line {self._at(bad).line}"
        if top.kind in _CLOSING:
            mend = f"Put `{top.awaited}` {where if bad.kind else 'where it ends'}, or an operator."
            return self._error(f"this `{top.kind}` is not closed", mend, top.token)
        in_body = top.awaited in (*CLOSERS, "until")
        if in_body and bad.kind not in ("", *_BLOCK_ENDS):
            return None
        if not bad.kind or (in_body and any(one.awaited == bad.kind for one in self._open)):
            where = "after its last command" if in_body else "in"
        opener, line = self._word(top.token), self._at(top.token).line
        mend = f"Put `{top.awaited}` {where}: the form is {_SHAPES[top.kind]}."
        return self._error(
            f"the {opener} on line {line} lacks its `{top.awaited}`", mend, top.token
        )

    def _out_of_place(self) -> InputError:
        bad, word = self._bad.kind, self._word(self._bad)
        if bad in (*_BLOCK_ENDS, *_CLOSING.values()):
            mend = "Remove it, or put in what it should belong to."
            return self._error(f"this {word} has nothing to close", mend)
        if bad == ":=" and self._has_commands:
            mend = "Separate commands by `;`, and compare with `=`."
            return self._error("there is one `:=` too many here", mend)
        mend = f"Put an operator{' or `;`' * self._has_commands} before it, or remove it."
        if self._usage and (not bad or not self._has_commands):
            mend = self._usage
        return self._error(f"{word} is not expected here" if bad else "this ends too early", mend)
