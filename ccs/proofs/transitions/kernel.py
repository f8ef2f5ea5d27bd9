"""The transition rules read from the bottom up: the kernel of transition derivations.

Each takes the conclusion and gives the premises, or says why it does not apply.
Below, μ is any action, λ a visible one, and 'λ its complement.
"""

from typing import TypeVar

from ccs.proofs.claims import Transition, brief, reaches
from ccs.proofs.inference import Inference
from ccs.proofs.side_conditions import unused_channel
from ccs.semantics.linking import without_link
from ccs.semantics.names.definitions import Definitions
from ccs.syntax.actions import Action, is_restricted, renamed
from ccs.syntax.printer import show_set
from ccs.syntax.terms import (
    STATIC_NAMES,
    Constant,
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
from prover.proofs.calculus import WrongStep

Step = Inference[Transition]
Static = TypeVar("Static", Par, Restrict, Relabel, Link)


class TransitionRules:
    def __init__(self, goal: Transition, definitions: Definitions) -> None:
        self._goal = goal
        self._action = goal.action
        self._definitions = definitions

    # Act   μ.P -μ-> P
    def act(self, source: Prefix) -> Step:
        if source.action != self._action:
            raise WrongStep(f"`{brief(source)}` does `{source.action}`, not `{self._action}`")
        self._require_target(source.body)
        return self._from("Act")

    # In   a(x: R).P -a(v)-> P{v/x}      v ∈ R
    def receive(self, source: Input) -> Step:
        choice = self._definitions.unfold(source)
        for summand in choice.parts if isinstance(choice, Sum) else [choice]:
            if isinstance(summand, Prefix) and summand.action == self._action:
                self._require_target(summand.body)
                return self._from("In")
        raise WrongStep(f"`{self._action}` is not among the inputs of `{source.action}`")

    #          P -μ-> P'
    # SumL  ---------------
    #        P + Q -μ-> P'
    def sum_left(self, source: Sum) -> Step:
        return self._from("SumL", self._goal._replace(source=source.left))

    #          Q -μ-> Q'
    # SumR  ---------------
    #        P + Q -μ-> Q'
    def sum_right(self, source: Sum) -> Step:
        return self._from("SumR", self._goal._replace(source=source.right))

    #              Pj -μ-> P'
    # Sum   -----------------------
    #        P1 + ... + Pn -μ-> P'
    def summand(self, source: Sum, j: int) -> Step:
        if not 1 <= j <= len(source.parts):
            raise WrongStep(f"the summands are numbered from 1 to {len(source.parts)}")
        return self._from("Sum", self._goal._replace(source=source.parts[j - 1]))

    #            P -μ-> P'
    # ParL  -------------------
    #        P | Q -μ-> P' | Q
    def par_left(self, source: Par) -> Step:
        target = self.target(Par)
        self._require_still("ParL", "right", source.right, target.right)
        return self._from("ParL", Transition(source.left, self._action, target.left))

    #            Q -μ-> Q'
    # ParR  -------------------
    #        P | Q -μ-> P | Q'
    def par_right(self, source: Par) -> Step:
        target = self.target(Par)
        self._require_still("ParR", "left", source.left, target.left)
        return self._from("ParR", Transition(source.right, self._action, target.right))

    #        P -λ-> P'    Q -'λ-> Q'
    # Com   -------------------------
    #          P | Q -τ-> P' | Q'
    def communicate(self, source: Par, visible: Action) -> Step:
        self.require_handshake()
        if visible.silent:
            raise WrongStep("`tau` has no complement, so no handshake can use it")
        target = self.target(Par)
        left = Transition(source.left, visible, target.left)
        return self._from("Com", left, Transition(source.right, visible.complement(), target.right))

    #        P -μ-> P'    μ, 'μ ∉ L
    # Res   ------------------------
    #          P \ L -μ-> P' \ L
    def restrict(self, source: Restrict) -> Step:
        action, hidden = self._action, show_set(source.channels)
        if is_restricted(action, source.channels):
            raise WrongStep(f"the side condition of Res fails: `\\ {hidden}` blocks `{action}`")
        target = self.target(Restrict)
        self._require_target(Restrict(target.body, source.channels))
        both = action if action.silent else f"{action}, {action.complement()}"
        step = self._from("Res", Transition(source.body, action, target.body))
        return step._replace(conditions=[f"{both} ∉ {hidden}"])

    #             P -μ-> P'
    # Rel   ---------------------
    #        P[f] -f(μ)-> P'[f]
    def relabel(self, source: Relabel, before: Action) -> Step:
        if (after := renamed(before, source.renaming)) != self._action:
            raise WrongStep(f"the relabelling makes `{after}` of `{before}`, not `{self._action}`")
        target = self.target(Relabel)
        self._require_target(Relabel(target.body, source.renaming))
        return self._from("Rel", Transition(source.body, before, target.body))

    #        (P[c/out] | Q[c/in]) \ c -μ-> (P'[c/out] | Q'[c/in]) \ c
    # Link  ----------------------------------------------------------   c is new
    #                         P ⌢ Q -μ-> P' ⌢ Q'
    def link(self, source: Link) -> Step:
        target = self.target(Link)
        new = unused_channel(
            self._definitions, source.left, source.right, target.left, target.right
        )
        premise = Transition(without_link(source, new), self._action, without_link(target, new))
        return self._from("Link", premise)

    #         P -μ-> P'   A = P          P{rec x. P / x} -μ-> P'          P with b for a -μ-> P'
    # Const  -------------------   Rec  -------------------------   Sub  ------------------------
    #             A -μ-> P'                  rec x. P -μ-> P'                 P{b/a} -μ-> P'
    def unfold(self, source: Constant | Rec | Substitute) -> Step:
        rule = {Constant: "Const", Rec: "Rec", Substitute: "Sub"}[type(source)]
        return self._from(rule, self._goal._replace(source=self._definitions.unfold(source)))

    def target(self, operator: type[Static]) -> Static:
        """The target, seen through its name. These operators are still there after any move."""
        target = self._goal.target
        while isinstance(target, Constant | Substitute):
            target = self._definitions.unfold(target)
        if not isinstance(target, operator):
            raise WrongStep(
                f"a move keeps the {STATIC_NAMES[operator]} on the outside, "
                f"and the target `{brief(self._goal.target)}` does not have it there"
            )
        return target

    def require_handshake(self) -> None:
        if not self._action.silent:
            raise WrongStep(f"a handshake does `tau`, and the goal does `{self._action}`")

    def _require_target(self, reached: Term) -> None:
        if not reaches(self._definitions, reached, self._goal.target):
            wanted = brief(self._goal.target)
            raise WrongStep(f"the move leads to `{brief(reached)}`, not to `{wanted}`")

    def _require_still(self, rule: str, side: str, before: Term, after: Term) -> None:
        if not reaches(self._definitions, before, after):
            raise WrongStep(
                f"{rule} leaves the {side} side as it is, "
                f"but here it goes from `{brief(before)}` to `{brief(after)}`"
            )

    def _from(self, rule: str, *premises: Transition) -> Step:
        return Inference(rule, self._goal, premises)
