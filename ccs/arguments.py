"""Reads a command's arguments from left to right, and checks the processes among them."""

import re
from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeVar

from ccs.language import Ccs
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action
from ccs.syntax.formulas import Formula
from ccs.syntax.reading.parser import Parsed
from ccs.syntax.terms import Term
from ccs.syntax.words import pattern, skip_blanks
from prover.base.commands import Call
from prover.base.errors import InputError, did_you_mean
from prover.base.holes import NO_HOLES
from prover.base.source import Span

Phrase = TypeVar("Phrase")

_FILE = r'"|[~/]|\.\.?[/\\]|[^\s()]*\.(?i:svg|dot|gv|tex|tikz|png|pdf|aut|ccs|txt|html)[\s;]*$'


class Reader:
    def __init__(self, call: Call, span: Span | None = None) -> None:
        language = call.language(Ccs)
        self.definitions = language.known
        self.rules = Rules(self.definitions)
        self.remaining = skip_blanks(span or call.argument)
        self.last = self.remaining.part(0, 0)  # what was read last
        self._call = call
        self._parser = language.parser(call.holes)
        self._parsed: Parsed | None = None

    def process(self, variables: Iterable[str] = (), guarded: bool = True) -> Term:
        """A process, as far as it goes. The names in `variables` stand for any process."""
        if self.at_end():
            more = "another process" if self._parsed else "a process"
            mend = "Give a name, such as `P`, or a term in brackets, such as `(a.0 + b.0)`."
            raise InputError(f"{more} is missing here", self._here(), mend)
        accept = self.definitions.checked if guarded else self.definitions.resolve
        return accept(self._parse("process"), self.last, variables)

    def last_process(self) -> Term:
        process = self.process()
        self.end()
        return process

    def formula(self) -> Formula:
        formula: Formula = self._parse("formula")
        return formula

    def action(self) -> Action:
        if (trace := self.hole("trace", Reader.trace)) is not None:
            if len(trace) != 1:
                raise InputError("this answer must be one action", self.last)
            return trace[0]
        written = self._parse("action")
        return self.definitions.resolver(self.last).action(written.action)

    def trace(self) -> tuple[Action, ...]:
        """Actions with blanks, dots or commas between them. `eps` is the empty trace."""
        if (trace := self.hole("trace", Reader.trace)) is not None:
            return trace
        start, actions = self.remaining, []
        if not self.take("eps", "ε"):
            while self.remaining.match(pattern(r"['¬]|[^\W\d_]")):
                actions.append(self.action())
                self.take(".", ",")
        self.last = start.until(max(start.start, self.last.end))
        return tuple(actions)

    def transition(self) -> tuple[Term, Action, Term]:
        """`P -a-> Q`"""
        mend = "Write a transition as `P -a-> Q`, with a blank before the arrow."
        source = self.process()
        self.expect("--", "-", mend=mend)
        action = self.action()
        self.expect("-->", "->", "-→", "→", mend=mend)
        return source, action, self.process()

    def satisfaction(self) -> tuple[Term, Formula]:
        """`P |= F`"""
        process = self.process()
        self.expect("|=", "⊨", "⊧", mend="Write the process, `|=`, and the formula: `P |= <a>tt`.")
        return process, self.formula()

    def word(self, choices: Collection[str], what: str) -> str:
        """One of the choices, in either case. `what` names them in an error."""
        found = self.remaining.match(pattern(r"[\w-]+"))
        word = found.group().lower() if found else ""
        if word not in choices:
            listed = f"Choose from: {', '.join(choices)}."
            message = f"`{found.group()}` is no {what}" if found else f"the {what} is missing"
            at = self.remaining.part(0, len(word)) if word else self._here()
            raise InputError(message, at, f"{did_you_mean(word, choices)} {listed}".strip())
        self._advance(self.remaining.start + len(word))
        return word

    def take(self, *texts: str) -> str | None:
        """Read the first of these words or symbols that comes next, if any does."""
        for text in texts:
            whole_word = r"(?![\w'^-])" if text[-1].isalnum() else ""
            if found := self.remaining.match(pattern(re.escape(text) + whole_word)):
                self._advance(found.end())
                return text
        return None

    def expect(self, *texts: str, mend: str = "") -> str:
        if taken := self.take(*texts):
            return taken
        wanted = min(texts, key=lambda text: (not text.isascii(), len(text)))
        raise InputError(f"`{wanted}` is missing here", self._here(), mend or f"Add `{wanted}`.")

    def number(self, default: int | None = None) -> int:
        if found := self.remaining.match(pattern(r"[0-9]{1,18}(?![\w.])")):
            self._advance(found.end())
            return int(found.group())
        if default is None:
            raise InputError("a number is missing here", self._here(), "Give one, such as 3.")
        return default

    def at_file(self) -> bool:
        """Whether what is left looks like the name of a file."""
        return bool(self.remaining.match(pattern(_FILE)))

    def rest(self) -> Span:
        """All that is left, such as the name of a file."""
        self._advance(self.remaining.end)
        return self.last

    def at_end(self) -> bool:
        return bool(self.remaining.match(pattern(r"[\s;]*\Z")))

    def end(self) -> None:
        """Complain if anything is left."""
        if self.at_end():
            return
        if self._parsed and self._parsed.span == self.last:
            raise self._parsed.complaint(self.remaining)
        extra = self.remaining.first_line()
        raise InputError("there is more here than the command takes", extra, "Leave it out.")

    def _parse(self, phrase: str) -> Any:
        parsed = self._parser.first(phrase, self.remaining)
        self._advance(parsed.span.end)
        self._parsed = parsed
        return parsed.tree

    def hole(self, kind: str, read: Callable[["Reader"], Phrase]) -> Phrase | None:
        """The answer for the hole that comes next, or None if none does."""

        def parse(answer: Span) -> Phrase:
            reader = Reader(self._call, answer)
            reader._parser = reader._parser._replace(holes=NO_HOLES)
            phrase = read(reader)
            reader.end()
            return phrase

        if not (hole := self.remaining.match(pattern(r"\?\w+"))):
            return None
        self._advance(hole.end())
        return self._parser.holes.fill(self.last, kind, parse)

    def _advance(self, offset: int) -> None:
        self.last = self.remaining.until(offset)
        self.remaining = skip_blanks(Span(self.last.source, offset, self.remaining.end))

    def _here(self) -> Span:
        """The next word, or the place where it is missing."""
        if self.at_end():
            return Span(self.last.source, self.last.end, self.last.end)
        return self.remaining.first_word()[0]
