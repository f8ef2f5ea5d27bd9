"""Proofs that two processes agree. Laws and relations are steps of the same proof, and mix."""

from collections.abc import Iterable, Mapping, Sequence

from ccs.arguments import Reader
from ccs.proofs.bisimulations.choices import read_answer
from ccs.proofs.bisimulations.duel import Duel
from ccs.proofs.bisimulations.kernel import Relation, has_known_moves
from ccs.proofs.bisimulations.perfect_play import PerfectPlay
from ccs.proofs.bisimulations.relations import (
    Answering,
    found_relation,
    next_challenge,
    read_relation,
    read_up_to,
    require_known_moves,
    require_witness,
    with_pair,
)
from ccs.proofs.claims import Related
from ccs.proofs.counterexamples import refutation
from ccs.proofs.equations.kernel import LAWS, Law, outermost
from ccs.proofs.equations.rewriting import Rewriter
from ccs.proofs.equations.steps import by_laws, is_trivial, read_link
from ccs.proofs.inference import CcsCalculus, Inference
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Term
from prover.base.blocks import Block, Code, Text
from prover.base.commands import Call
from prover.base.errors import LimitReached
from prover.base.results import Result, Verdict, shown
from prover.base.words import counted
from prover.proofs.calculus import WrongStep

Goal = Related | Answering
Step = Inference[Goal]

_RULES = {
    "relation": "`relation {(P, Q), ...}`, perhaps with `+ Id` and `up to ~`: the whole relation",
    "moves": "`moves`, or `moves up to ~`: build a relation by answering each move in turn",
    "answer": "`answer Q1`, or `answer 2`: answer the move that is waiting",
    "refl": "the two sides are the same, but for the order and grouping of sums",
    "sym": "swap the two sides",
    **{law.name: law.equation for law in LAWS.values()},
}


class Agreements(CcsCalculus[Goal]):
    _built: Relation | None = None  # by the latest step, to be shown at `qed`

    def rules(self) -> Mapping[str, str]:
        return _RULES

    def context(self, goal: Goal) -> Sequence[Block]:
        return goal.options if isinstance(goal, Answering) else ()

    def infer(self, goal: Goal, reader: Reader, call: Call) -> Step:
        name = reader.word(_RULES, "rule or law")
        self._built = None
        if name == "relation":
            return self._by_relation(goal, reader, call)
        if isinstance(goal, Answering):
            if name != "answer":
                raise WrongStep(f"a move is waiting for its answer: `{goal}`", *goal.options)
            return self._by_answer(goal, reader, call)
        if name == "answer":
            raise WrongStep("no move is waiting for an answer", Text("Start with `rule moves`."))
        if name == "moves":
            return self._by_moves(goal, reader, call)
        if name in LAWS:
            laws, term = read_link(name, goal, reader)
            self.reliance.add(term or goal.left)
            return Inference(*by_laws(goal, laws, term, reader.rules, call.budget))
        reader.end()
        return _by_reflexivity(goal) if name == "refl" else _by_symmetry(goal)

    def _by_relation(self, goal: Goal, reader: Reader, call: Call) -> Step:
        claim = goal.claim if isinstance(goal, Answering) else goal
        relation = read_relation(reader, claim.variables)
        reader.end()
        self.reliance.add(*relation.terms())
        require_witness(self._duel(claim, call), relation)
        return Inference("relation", goal, (), [str(relation)])

    def _by_moves(self, goal: Related, reader: Reader, call: Call) -> Step:
        relation = Relation(((goal.left, goal.right),), True, read_up_to(reader))
        reader.end()
        require_known_moves(goal, relation)
        return self._asking("moves", goal, self._duel(goal, call), relation)

    def _by_answer(self, goal: Answering, reader: Reader, call: Call) -> Step:
        duel = self._duel(goal.claim, call)
        answer = read_answer(reader, duel, goal.attack_in(duel))
        return self._asking("answer", goal, duel, with_pair(goal.relation, duel, answer))

    def _asking(self, rule: str, goal: Goal, duel: Duel, relation: Relation) -> Step:
        left, self._built = next_challenge(duel, relation), relation
        return Inference(rule, goal, left, [] if left else [str(relation)])

    def _duel(self, claim: Related, call: Call) -> Duel:
        return Duel(claim, self.definitions, call.budget)

    def hint(self, goal: Goal, call: Call) -> Result:
        self.reliance.confirm(call)
        try:
            return (
                self._answer_hint(goal, call)
                if isinstance(goal, Answering)
                else self._hint(goal, call)
            )
        except WrongStep as hopeless:
            return shown(hopeless.message, *hopeless.details)

    def _hint(self, goal: Related, call: Call) -> Result:
        if is_trivial(goal):
            return shown(f"try `rule refl`: {_RULES['refl']}")
        if chain := self._chain(goal, call):
            law, term = chain[0]
            return shown(f"try `rule {law.name} = {term}`, by the law: {law.equation}")
        pairs = len(self._witness(goal, call).pairs)
        return shown(
            f"a {goal.notion.witness} of {counted(pairs, 'pair')} proves this",
            Text("Give one with `rule relation {(P, Q), ...}`, or build one with `rule moves`."),
        )

    def _answer_hint(self, goal: Answering, call: Call) -> Result:
        duel = self._duel(goal.claim, call)
        perfect, attack = PerfectPlay(duel), goal.attack_in(duel)
        self._require_hope(goal, duel, perfect)
        answer = perfect.best_answer(attack) or duel.start
        claim = duel.claim_at(answer)
        end = claim.left if attack.side else claim.right
        return shown(f"try `rule answer {end}`, since {claim.sentence()}")

    def _require_hope(self, goal: Answering, duel: Duel, perfect: PerfectPlay) -> None:
        if not perfect.is_safe(duel.start):
            raise refutation(goal.claim, self.definitions, duel.budget) or _out_of_reach()
        for pair in goal.relation.pairs:
            if not perfect.is_safe(position := duel.position(*pair)):
                reason = duel.claim_at(position)._replace(denied=True, variables=()).sentence()
                advice = Text("`undo` the answer that brought in that pair, and choose another.")
                raise WrongStep(f"the relation cannot be completed, since {reason}", advice)

    def solve(self, goal: Goal, call: Call) -> Iterable[str]:
        self.reliance.confirm(call)
        if isinstance(goal, Answering):
            return [f"relation {self._witness(goal.claim, call).text()}"]
        if is_trivial(goal):
            return ["refl"]
        if chain := self._chain(goal, call):
            return [f"{law.name} = {term}" for law, term in chain]
        return [f"relation {self._witness(goal, call).text()}"]

    def _chain(self, goal: Related, call: Call) -> list[tuple[Law, Term]] | None:
        """A proof by laws, unless it is about named processes, for which a relation is usual."""
        rewriter = Rewriter(outermost(goal.notion), Rules(self.definitions), call.budget)
        chain = rewriter.plan(goal.left, goal.right)
        unfolds = any(law.name == "unfold" for law, _ in chain or ())
        return None if unfolds and not (goal.variables or goal.notion.rooted) else chain

    def _witness(self, goal: Related, call: Call) -> Relation:
        if has_known_moves(goal):
            duel = self._duel(goal, call)
            if (perfect := PerfectPlay(duel)).is_safe(duel.start):
                return found_relation(duel, perfect)
        raise refutation(goal, self.definitions, call.budget) or _out_of_reach()

    def conclude(self, claim: Goal, theorem: Goal, call: Call) -> Result:
        self.require_proved(claim, theorem, call)
        proved = claim.claim if isinstance(claim, Answering) else claim
        details: list[Block] = []
        if self._built:
            details = [Text("The relation that you built:"), Code(str(self._built))]
        return Result(Verdict.HOLDS, f"proved that {proved.sentence()}", {}, details)


def _out_of_reach() -> LimitReached:
    message = "the search found neither a chain of laws for this goal nor a counterexample"
    return LimitReached(message, "Take a step by hand; `rule` lists the laws.")


#   P = P
def _by_reflexivity(goal: Related) -> Step:
    if not is_trivial(goal):
        raise WrongStep(f"the two sides of `{goal}` are different terms")
    return Inference("refl", goal)


#    Q = P
#   -------
#    P = Q
def _by_symmetry(goal: Related) -> Step:
    if not goal.notion.both_ways:
        raise WrongStep("a simulation goes one way, so its sides cannot be swapped")
    return Inference("sym", goal, [goal._replace(left=goal.right, right=goal.left)])
