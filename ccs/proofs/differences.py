"""Proofs that two processes differ: by the attacker's moves, or by a formula."""

from collections.abc import Iterable, Mapping, Sequence

from ccs.arguments import Reader
from ccs.logic.evaluator import Evaluator, is_recursive
from ccs.logic.formulas.names import expand
from ccs.proofs.bisimulations.choices import read_attack
from ccs.proofs.bisimulations.duel import SIDES, Attack, Duel
from ccs.proofs.bisimulations.perfect_play import PerfectPlay
from ccs.proofs.claims import Notion, Related, brief
from ccs.proofs.inference import CcsCalculus, Inference
from ccs.syntax.actions import TAU
from ccs.syntax.formulas import And, Box, Diamond, Formula, Or, Truth, only
from ccs.syntax.nodes import descendants
from prover.base.blocks import Block, Text
from prover.base.commands import Call
from prover.base.results import Result, Verdict, shown
from prover.proofs.calculus import WrongStep

_RULES = {
    "attack": "`attack left a`, `attack right -a-> Q1`: make a move; each answer is a new goal",
    "formula": "`formula F`: a formula that one process satisfies and the other does not",
}


class Differences(CcsCalculus[Related]):
    def rules(self) -> Mapping[str, str]:
        return _RULES

    def context(self, goal: Related) -> Sequence[Block]:
        return [Text("Go on with `rule attack left ACTION`, `right ACTION`, or `rule formula F`.")]

    def infer(self, goal: Related, reader: Reader, call: Call) -> Inference[Related]:
        if reader.word(_RULES, "rule for telling processes apart") == "formula":
            return self._by_formula(goal, reader, call)
        duel = Duel(goal, self.definitions, call.budget)
        return _by_attack(duel, read_attack(reader, duel, duel.start))

    #        P ⊨ F     Q ⊭ F
    #       -----------------      F is a formula that the notion respects
    #             P ≁ Q
    def _by_formula(self, goal: Related, reader: Reader, call: Call) -> Inference[Related]:
        written = reader.formula()
        formula = expand(written, self.definitions, reader.last).formula
        reader.end()
        _require_respected(formula, goal.notion)
        evaluator = Evaluator(reader.rules.moves, call.budget)
        left, right = (evaluator.holds(side, formula) for side in (goal.left, goal.right))
        if left == right:
            both = "both processes satisfy" if left else "neither process satisfies"
            raise WrongStep(f"{both} `{written}`", Text("`check P |= F` shows why."))
        if right and not goal.notion.both_ways:
            raise WrongStep(f"`{written}` must hold of the left process, and not of the right")
        facts = [(goal.left, left), (goal.right, right)]
        conditions = [f"{brief(side)} {'|=' if holds else '⊭'} {written}" for side, holds in facts]
        return Inference("formula", goal, (), conditions)

    def hint(self, goal: Related, call: Call) -> Result:
        duel = self._duel(goal, call)
        perfect = PerfectPlay(duel)
        if (attack := perfect.winning_attack(duel.start)) is None:
            return shown(f"{_hopeless(goal)}; if the claim is true, `undo` and attack differently")
        rounds = perfect.rounds(duel.start)
        reason = f"it wins in {rounds} rounds" if rounds != 1 else duel.why_no_answer(attack)
        return shown(f"try `rule {_step(duel, attack)}`: {reason}")

    def solve(self, goal: Related, call: Call) -> Iterable[str]:
        duel = self._duel(goal, call)
        perfect, waiting = PerfectPlay(duel), [duel.start]
        while waiting:
            call.budget.tick()
            if (attack := perfect.winning_attack(waiting.pop())) is None:
                raise WrongStep(_hopeless(goal))
            yield _step(duel, attack)
            waiting += reversed(duel.answers(attack))

    def _duel(self, goal: Related, call: Call) -> Duel:
        self.reliance.confirm(call)
        return Duel(goal, self.definitions, call.budget)

    def conclude(self, claim: Related, theorem: Related, call: Call) -> Result:
        self.require_proved(claim, theorem, call)
        return Result(Verdict.HOLDS, f"proved that {claim.sentence()}")


def _step(duel: Duel, attack: Attack) -> str:
    """The attack as it is typed: with its target only if that is needed."""
    _, action, target = duel.transition(attack)
    alike = [
        label for label, _ in duel.moves[attack.position[attack.side]] if label == attack.label
    ]
    return f"attack {SIDES[attack.side]} " + (f"-{action}-> {target}" if alike[1:] else f"{action}")


def _hopeless(goal: Related) -> str:
    return f"this goal is false, since {goal._replace(denied=False).sentence()}"


#        P -a-> P'      P' ≁ Q'  for every answer  Q -a-> Q'
#       -----------------------------------------------------      and the same for a move of Q
#                              P ≁ Q
def _by_attack(duel: Duel, attack: Attack) -> Inference[Related]:
    premises = [duel.claim_at(answer) for answer in duel.answers(attack)]
    return Inference("attack", duel.claim, premises, [str(duel.transition(attack))])


def _require_respected(formula: Formula, notion: Notion) -> None:
    """Processes that the notion relates must agree on the formula."""
    if is_recursive(formula):
        raise WrongStep("this rule takes a formula of HML, with no fixed point or CTL operator")
    parts = [part for part in descendants(formula) if isinstance(part, Formula)]
    if not (notion.both_ways or all(isinstance(p, Truth | And | Or | Diamond) for p in parts)):
        message = "a simulation keeps only formulas made of `tt`, `ff`, `and`, `or` and diamonds"
        raise WrongStep(message)
    if notion.weak and not _is_weak(formula, notion.rooted):
        advice = "Use `<<a>>` and `[[a]]`."
        if notion.rooted:
            advice += (
                " A first `tau` is seen by `<tau><<tau>>F` or `[tau][[tau]]F`, on the outside."
            )
        message = f"processes with `{notion.symbol}` between them can differ on a strong modality"
        raise WrongStep(message, Text(advice))


def _is_weak(formula: Formula, rooted: bool) -> bool:
    if not isinstance(formula, Diamond | Box):
        return all(_is_weak(p, rooted) for p in formula.children() if isinstance(p, Formula))
    body, silent = formula.body, only(TAU)
    absorbs_taus = isinstance(body, Truth) or (
        isinstance(body, type(formula)) and isinstance(body, Diamond | Box) and body.weak
    )
    is_first_tau = rooted and formula.actions is silent and absorbs_taus
    return (formula.weak or is_first_tau) and _is_weak(body, rooted=False)
