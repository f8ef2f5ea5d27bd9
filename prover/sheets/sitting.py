"""Runs the items of one exercise with the answers put in, in a session that nothing leaves."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from prover.base.commands import Call, Command, Outcome, Run, Statement
from prover.base.errors import InputError
from prover.base.examiner import Answer, Defined, Examiner, Rules, UnfairAnswer, judged, listed
from prover.base.holes import NO_HOLES, Holes, Phrase
from prover.base.results import Result, Verdict
from prover.base.source import Span
from prover.interpreter.reader import statements_of
from prover.interpreter.session import Session
from prover.proofs.proof import Proof
from prover.sheets.demands import PROOF_SCRIPT, require
from prover.sheets.exercise import Item
from prover.sheets.layout import trimmed
from prover.sheets.mistakes import in_answer_terms

SECONDS_PER_CHECK = 10.0
_TRUTHS = {
    **dict.fromkeys(("yes", "y", "true", "holds"), True),
    **dict.fromkeys(("no", "n", "false", "fails"), False),
}
_STEPS = ("rule", "undo", "goals")


class Sitting(Holes):
    def __init__(
        self, context: Session, given: Mapping[str, Span], allowed: Collection[str]
    ) -> None:
        self.session = context.copy()
        self.session.limits = context.limits._replace(
            timeout=context.limits.timeout or SECONDS_PER_CHECK
        )
        self.session.holes, self.session.may_use_files = self, False
        self.session.names_are_final = True
        self._given = given
        self._answers: dict[str, Answer] = {}
        self._rules = Rules(allowed, self._answers)
        self._examiners: dict[str, Examiner] = {}

    @property
    def examiner(self) -> Examiner:
        name = self.session.language_name
        if name not in self._examiners:
            self._examiners[name] = self.session.language.examiner(self._rules)
        return self._examiners[name]

    def fill(self, hole: Span, kind: str, parse: Callable[[Span], Phrase]) -> Phrase:
        name, text = hole.text[1:], self._text_for(hole)
        try:
            phrase = parse(text)
        except InputError as error:
            raise in_answer_terms(error, name, kind, text) from None
        self._answers[name] = Answer(name, kind, text, phrase)
        self.examiner.vet(self._answers[name])
        return phrase

    def _text_for(self, hole: Span) -> Span:
        name = hole.text[1:]
        if name not in self._given:
            raise InputError(f"`{hole.text}` has no answer", hole, f"Add `answer {name} = ...`.")
        return trimmed(self._given[name])

    def blames_answer(self, result: Result) -> bool:
        """Whether this is an error inside an answer, which its author may always see."""
        at = result.span
        return result.verdict is Verdict.ERROR and any(
            at and at.source is text.source and text.start <= at.start <= text.end
            for text in self._given.values()
        )

    def run(self, items: Sequence[Item]) -> Iterator[tuple[Item, Result]]:
        # A `define` above the first statement is in that statement's language.
        first = next((item.language for item in items if item.language), self.session.language_name)
        self.session.switch(first)
        for item in items:
            self.session.switch(item.language or self.session.language_name)
            yield from ((item, result) for result in self._run_item(item))

    def _run_item(self, item: Item) -> Iterator[Result]:
        if item.hole is None:
            return self._check(item.argument)
        acts: dict[str, Callable[[Span, Call], Outcome]] = {
            "require": self._require,
            "define": self._define,
            "steps": self._take_steps,
            "decide": self._decide,
        }
        return self._guarded(
            item.kind, item.whole.stripped(), item.argument, partial(acts[item.kind], item.hole)
        )

    def _guarded(self, name: str, span: Span, argument: Span, run: Run) -> Iterator[Result]:
        return self.session.execute(Statement(Command(name, "", "", "", "", run), span, argument))

    def _check(self, text: Span) -> Iterator[Result]:
        for statement in statements_of(self.session, text):
            vet = partial(self._vet, self.examiner, statement.command.name)
            for result in self.session.execute(statement):
                if result.verdict is Verdict.HOLDS and not statement.negated:
                    yield from self._guarded(
                        result.command, statement.span, statement.argument, vet
                    )
                yield result

    @staticmethod
    def _vet(examiner: Examiner, command: str, call: Call) -> list[Result]:
        examiner.vet_check(command, call)
        return []

    def _require(self, hole: Span, call: Call) -> Result:
        answer = self._answers.get(hole.text[1:])
        if answer is None:
            mend = "Move this line below the statement that uses the hole."
            raise InputError(f"`{hole.text}` has not been used yet", hole, mend)
        return require(answer, self.examiner, call)

    def _define(self, hole: Span, call: Call) -> Iterator[Result]:
        before = set(self.session.language.definitions())
        text = self._text_for(hole)
        what = f"definitions, of {call.argument.text or 'any names'} and of any helpers"
        yield from self._run_answer(text, self.examiner.definition_commands, what)
        names = [name for name in self.session.language.definitions() if name not in before]
        self.fill(hole, "definitions", lambda _: Defined(names, listed(call.argument)))
        for name in listed(call.argument):
            if name not in names:
                raise InputError(
                    f"the answer does not define `{name}`", text, f"Add `{name} = ...`."
                )

    def _take_steps(self, hole: Span, call: Call) -> Iterator[Result]:
        call.no_argument()
        proof = next((one for one in self.session.activities if isinstance(one, Proof)), None)
        if proof is None:
            raise InputError(
                "no proof is open", call.span, "Put `steps` between `proof` and `qed`."
            )
        text = self._text_for(hole)
        if text.text.split()[-1].lower() == "qed":  # the sheet has its own
            text = text.part(0, len(text.text) - len("qed"))
        allowed = (*_STEPS, *{"auto"}.intersection(self._rules.allowed))
        yield from self._run_answer(text, allowed, "proof steps")
        self.fill(hole, PROOF_SCRIPT, lambda _: proof.rules_used())

    def _run_answer(self, text: Span, commands: Collection[str], what: str) -> Iterator[Result]:
        """Run an answer made of statements. Each is looked at before it runs."""
        self.session.holes = NO_HOLES
        try:
            for statement in statements_of(self.session, text):
                if statement.command.name not in commands or statement.negated:
                    word = statement.span.first_word()[0]
                    mend = f"It may hold only {what}."
                    raise UnfairAnswer(f"`{word.text}` is not allowed in this answer", word, mend)
                yield from self.session.execute(statement)
        finally:
            self.session.holes = self

    def _decide(self, hole: Span, call: Call) -> Iterator[Result]:
        claimed = self.fill(hole, "yes or no", _truth)
        for statement in statements_of(self.session, call.argument):
            for result in self.session.execute(statement):
                if result.verdict is Verdict.UNPROVED:
                    message = "the question was not settled: " + result.message
                    result = replace(result, verdict=Verdict.UNKNOWN, message=message)
                elif result.verdict in (Verdict.HOLDS, Verdict.FAILS):
                    truth = result.verdict is Verdict.HOLDS
                    message = f"`{hole.text[1:]}` is {'yes' if truth else 'no'}: {result.message}"
                    result = replace(judged(claimed == truth, message), details=result.details)
                yield result


def _truth(text: Span) -> bool:
    word = text.text.rstrip(".").lower()
    if word not in _TRUTHS:
        raise InputError("this answer is neither yes nor no", text, "Write `yes` or `no`.")
    return _TRUTHS[word]
