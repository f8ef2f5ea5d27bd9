"""Which While answers are fair, and what a teacher can demand of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from prover.base.commands import Call
from prover.base.errors import InputError, LimitReached
from prover.base.examiner import (
    Answer,
    Defined,
    Demand,
    Examiner,
    Rules,
    UnfairAnswer,
    judged,
    listed,
)
from prover.base.results import Result, Verdict
from prover.base.source import Source
from while_lang.explanation.values import brief
from while_lang.language import Hoare
from while_lang.logic.wp import wp
from while_lang.semantics.values import state_json
from while_lang.solver import validity
from while_lang.syntax.parsing.term_builder import BUILT_IN
from while_lang.syntax.parsing.tokens import tokens
from while_lang.syntax.printer import show, show_variant
from while_lang.syntax.programs import (
    Assume,
    Claim,
    Loop,
    Program,
    Skip,
    assigned,
    loops,
    rewrite,
    walk,
)
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import Term, current, implies, negation


class HoareExaminer(Examiner):
    definition_commands = ("function", "predicate")

    def __init__(self, hoare: Hoare, rules: Rules) -> None:
        self._hoare = hoare
        self._allowed = rules.allowed
        hoare.settings = hoare.settings._replace(infer="inference" in rules.allowed)

    def vet(self, answer: Answer) -> None:
        if isinstance(answer.phrase, Defined):
            for name in answer.phrase.names:
                if name.lower() in BUILT_IN and name not in answer.phrase.asked:
                    message = f"`{name}` would replace the built-in function in the exercise"
                    raise UnfairAnswer(message, answer.span, "Choose another name.")
        for command in walk(answer.phrase) if isinstance(answer.phrase, Program) else ():
            if isinstance(command, Assume) and "assume" not in self._allowed:
                message = "`assume` is not allowed in an answer"
                raise UnfairAnswer(message, command.span, "Use `if` to tell cases apart.")

    def vet_check(self, command: str, call: Call) -> None:
        """No way of winning a While check depends on where the answer stands."""

    def symbols(self, answer: Answer) -> Sequence[str]:
        match answer.phrase:
            case Defined(names):
                text = " ".join(self._hoare.texts[name] for name in names)
            case tuple(terms) if answer.kind == "expression":
                text = show_variant(terms)
            case phrase if isinstance(phrase, Program):
                text = show(_as_run(phrase))
            case phrase if isinstance(phrase, Term):
                text = show(phrase)
            case _:
                text = answer.span.text
        printed = Source(text)
        return [printed.text[token.start : token.end] for token in tokens(printed.whole)]

    def demands(self) -> Mapping[str, Demand]:
        return {"satisfiable": self._satisfiable, "weakest": self._weakest, "keeps": _keeps}

    def _satisfiable(self, answer: Answer, call: Call) -> Result:
        call.no_argument()
        decided = self._decided(negation(_assertion(answer, call)), call)
        return judged(
            decided.state is not None and not decided.unspecified,
            f"no state satisfies `{answer.name}`",
        )

    def _weakest(self, answer: Answer, call: Call) -> Result:
        call.no_argument()
        given, latest = _assertion(answer, call), self._hoare.last
        if latest is None or latest.triple.pre != given or loops(latest.triple.program):
            message = f"`?{answer.name}` is not the precondition of a loop-free triple just above"
            mend = "For a loop, write the weakest one in a line `hidden valid WEAKEST ==> ?p`."
            raise InputError(message, call.span, mend)
        weakest = wp(latest.triple.program, latest.triple.post)
        at_start = {variable: current(variable) for variable in free_variables(weakest, given)}
        state = self._decided(substitute(implies(weakest, given), at_start), call).state
        if state is None:
            return judged(True, f"`{answer.name}` is the weakest precondition")
        where = brief(state) if state else "every state"
        message = (
            f"`{answer.name}` is a precondition, but not the weakest: it is false at {where}, "
            "from where the program works too"
        )
        return Result(Verdict.FAILS, message, {"state": state_json(state)})

    def _decided(self, claim: Term, call: Call) -> validity.Answer:
        """Valid, or false in the state that comes with it."""
        decided = self._hoare.solver(call.budget).decide(claim)
        if decided.status is validity.Status.UNKNOWN:
            raise LimitReached("the solver could not decide this demand", "Try a simpler answer.")
        return decided


def _as_run(program: Program) -> Program:
    """Without its annotations, which may well mention what the code has to avoid."""

    def bare(command: Program) -> Program:
        if isinstance(command, Loop):
            return replace(command, invariants=(), variant=())
        return Skip() if isinstance(command, Claim) else command

    return rewrite(program, bare)


def _assertion(answer: Answer, call: Call) -> Term:
    if answer.kind != "assertion" or not isinstance(answer.phrase, Term):
        raise InputError(
            f"this demand is for an assertion, and `?{answer.name}` is none", call.span
        )
    return answer.phrase


def _keeps(answer: Answer, call: Call) -> Result:
    if not isinstance(answer.phrase, Program):
        raise InputError(f"this demand is for a program, and `?{answer.name}` is none", call.span)
    changed = {variable.name for variable in assigned(answer.phrase)}
    broken = [name for name in listed(call.argument) if name in changed]
    return judged(not broken, f"`{answer.name}` may not assign `{'`, `'.join(broken)}`")
