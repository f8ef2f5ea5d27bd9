"""Transition derivations, step by step: `proof P -a-> Q`."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ccs.arguments import Reader
from ccs.proofs.claims import Transition, brief, reaches
from ccs.proofs.inference import CcsCalculus
from ccs.proofs.transitions.kernel import Step, TransitionRules
from ccs.proofs.transitions.obstacles import why_not
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action, renamed
from ccs.syntax.terms import (
    Constant,
    If,
    Input,
    Link,
    Par,
    Prefix,
    Rec,
    Relabel,
    Restrict,
    Substitute,
    Sum,
    Term,
)
from prover.base.blocks import Table, Text
from prover.base.commands import Call
from prover.base.errors import BadEvidence
from prover.base.results import Result, Verdict, shown
from prover.proofs.calculus import WrongStep

_LONGEST_BINARY_SUM = 6  # `auto` picks a summand of a longer one by its number


class _Rule(NamedTuple):
    name: str
    sources: tuple[type[Term], ...]  # the first is its own, and it is taken for the others too
    conclusion: str
    meaning: str


_RULES = {
    rule.name.lower(): rule
    for rule in [
        _Rule("Act", (Prefix, Input), "a.P -a-> P", "a prefix does its action"),
        _Rule("SumL", (Sum,), "P + Q -a-> P'", "the left summand moves"),
        _Rule("SumR", (Sum,), "P + Q -a-> Q'", "the right summand moves"),
        _Rule("Sum", (Sum,), "P1 + ... + Pn -a-> P'", "summand N moves, with `Sum N`"),
        _Rule("ParL", (Par,), "P | Q -a-> P' | Q", "the left side moves alone"),
        _Rule("ParR", (Par,), "P | Q -a-> P | Q'", "the right side moves alone"),
        _Rule(
            "Com", (Par,), "P | Q -tau-> P' | Q'", "the two sides do an action and its complement"
        ),
        _Rule("Res", (Restrict,), "P \\ L -a-> P' \\ L", "a move passes if L does not block it"),
        _Rule("Rel", (Relabel,), "P[f] -f(a)-> P'[f]", "a move is relabelled"),
        _Rule("Const", (Constant, Rec), "A -a-> P'", "a name moves as its body does"),
        _Rule(
            "Rec", (Rec, Constant), "rec x. P -a-> P'", "a recursion moves as its unfolding does"
        ),
        _Rule("In", (Input,), "a(x: R).P -a(v)-> P{v/x}", "an input takes a value of its range"),
        _Rule("Link", (Link,), "P >> Q -a-> P' >> Q'", "a link moves as its definition does"),
        _Rule("Sub", (Substitute,), "P{b/a} -c-> P'", "the substitution is carried out"),
        _Rule("If", (If,), "", ""),
    ]
}


class Transitions(CcsCalculus[Transition]):
    def __init__(self, claim: Transition, rules: Rules) -> None:
        super().__init__(rules.definitions, claim.source, claim.target)
        self._rules = rules

    def rules(self) -> Mapping[str, str]:
        return {r.name: f"{r.conclusion}: {r.meaning}" for r in _RULES.values() if r.meaning}

    def infer(self, goal: Transition, reader: Reader, call: Call) -> Step:
        rule = _RULES[reader.word(_RULES, "rule for transitions")]
        if not isinstance(goal.source, rule.sources):
            raise _misfit(rule, goal)
        step = self._use(rule.name, goal, reader)
        reader.end()
        return step

    def _use(self, name: str, goal: Transition, reader: Reader) -> Step:
        kernel = TransitionRules(goal, self.definitions)
        match goal.source, name:
            case Prefix() as source, _:
                return kernel.act(source)
            case Input() as source, _:
                return kernel.receive(source)
            case Sum() as source, "Sum":
                return kernel.summand(source, reader.number(next(self._summands(goal, source), 1)))
            case Sum() as source, _:
                return kernel.sum_left(source) if name == "SumL" else kernel.sum_right(source)
            case Par() as source, "Com":
                return kernel.communicate(source, self._channel(goal, source, reader))
            case Par() as source, _:
                return kernel.par_left(source) if name == "ParL" else kernel.par_right(source)
            case Restrict() as source, _:
                return kernel.restrict(source)
            case Relabel() as source, _:
                if not reader.at_end():
                    return kernel.relabel(source, reader.action())
                return kernel.relabel(source, self._only("Rel", self._origins(goal, source), goal))
            case Link() as source, _:
                return kernel.link(source)
            case (Constant() | Rec() | Substitute()) as source, _:
                return kernel.unfold(source)
        raise _misfit(_RULES[name.lower()], goal)

    def _channel(self, goal: Transition, source: Par, reader: Reader) -> Action:
        """What the left side does in a handshake. `Com a` names the channel, either way round."""
        TransitionRules(goal, self.definitions).require_handshake()
        fitting = self._handshakes(goal, source)
        if reader.at_end():
            return self._only("Com", fitting, goal)
        given = reader.action()
        return (
            given.complement() if given not in fitting and given.complement() in fitting else given
        )

    def _only(self, rule: str, fitting: list[Action], goal: Transition) -> Action:
        if not fitting:
            raise WrongStep(f"no action fits {rule} here", *self._dead_end(goal))
        if len(fitting) > 1:
            choices = " or ".join(f"`rule {rule} {action}`" for action in fitting[:4])
            raise WrongStep(f"more than one action fits {rule} here", Text(f"Choose: {choices}."))
        return fitting[0]

    def _dead_end(self, goal: Transition) -> list[Text | Table]:
        if self.exists(goal):
            return [Text("The goal holds by another rule; `hint` says which.")]
        return why_not(goal, self._rules)

    def exists(self, goal: Transition) -> bool:
        return goal.action in self._actions(goal.source, goal.target)

    def _actions(self, source: Term, target: Term) -> list[Action]:
        moves = self._rules.moves(source)
        return [*dict.fromkeys(a for a, end in moves if reaches(self.definitions, end, target))]

    def _summands(self, goal: Transition, source: Sum) -> Iterator[int]:
        numbered = enumerate(source.parts, 1)
        return (j for j, part in numbered if self.exists(goal._replace(source=part)))

    def _handshakes(self, goal: Transition, source: Par) -> list[Action]:
        target = TransitionRules(goal, self.definitions).target(Par)
        offered = {action.complement() for action in self._actions(source.right, target.right)}
        return [action for action in self._actions(source.left, target.left) if action in offered]

    def _origins(self, goal: Transition, source: Relabel) -> list[Action]:
        target = TransitionRules(goal, self.definitions).target(Relabel)
        done = self._actions(source.body, target.body)
        return [action for action in done if renamed(action, source.renaming) == goal.action]

    def _candidates(self, goal: Transition) -> list[str]:
        """The steps that are worth trying on a goal that holds."""
        source = goal.source
        if isinstance(source, Sum) and len(source.parts) > _LONGEST_BINARY_SUM:
            return [f"Sum {next(self._summands(goal, source))}"]
        if isinstance(source, Par):
            return ["ParL", "ParR", *[f"Com {a}" for a in self._handshakes(goal, source)]]
        if isinstance(source, Relabel):
            return [f"Rel {action}" for action in self._origins(goal, source)]
        return [rule.name for rule in _rules_for(source)]

    def _right_step(self, goal: Transition, call: Call) -> tuple[str, Step]:
        for text in self._candidates(goal):
            try:
                step = self.try_step(goal, text, call)
            except WrongStep:
                continue
            if all(map(self.exists, step.premises)):
                return text, step
        raise BadEvidence(f"no rule derives the transition {goal}")

    def hint(self, goal: Transition, call: Call) -> Result:
        self.reliance.confirm(call)
        if not self.exists(goal):
            message = "this goal is false; if the claim is true, `undo` and choose differently"
            return shown(message, *why_not(goal, self._rules))
        text, _ = self._right_step(goal, call)
        return shown(f"try `rule {text}`: {_RULES[text.split()[0].lower()].meaning}")

    def solve(self, goal: Transition, call: Call) -> Iterable[str]:
        self.reliance.confirm(call)
        if not self.exists(goal):
            raise WrongStep(f"there is no transition `{goal}`", *why_not(goal, self._rules))
        waiting = [goal]
        while waiting:
            call.budget.tick()
            text, step = self._right_step(waiting.pop(), call)
            waiting += reversed(step.premises)
            yield text

    def conclude(self, claim: Transition, theorem: Transition, call: Call) -> Result:
        self.require_proved(claim, theorem, call)
        if not self.exists(claim):
            raise BadEvidence(f"{claim} was derived, but the transition rules do not give it")
        return Result(Verdict.HOLDS, f"derived `{claim}`")


def _rules_for(source: Term) -> list[_Rule]:
    return [rule for rule in _RULES.values() if isinstance(source, rule.sources[0])]


def _misfit(rule: _Rule, goal: Transition) -> WrongStep:
    fitting = " or ".join(one.name for one in _rules_for(goal.source))
    advice = Text(f"For this process, use {fitting}." if fitting else "No rule lets `0` move.")
    if rule.name == "If":
        return WrongStep(
            "an `if` needs no rule: it is decided as soon as its values are known", advice
        )
    shapes = Table((), [("it concludes", rule.conclusion), ("the goal is", str(goal))])
    return WrongStep(f"{rule.name} does not fit `{brief(goal.source)}`", shapes, advice)
