"""A run of a process as evidence: replayed by the rules, and shown as a table."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ccs.inspection.actors import Actors
from ccs.semantics.infinite.growth import structure
from ccs.semantics.infinite.tidying import TidyRules
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action
from ccs.syntax.printer import show
from ccs.syntax.terms import STATIC, Link, Par, Sum, Term
from ccs.wording import brief_names, quoted_trace
from prover.base.blocks import Table
from prover.base.errors import BadEvidence
from prover.base.limits import Budget

_STATE_WIDTH, _PART_WIDTH = 60, 28
_FIRST_ROWS, _LAST_ROWS = 22, 8


class Run(NamedTuple):
    """A path from `start`. In a lasso, `steps[loop:]` lead back to where they began."""

    start: Term
    steps: Sequence[tuple[Action, Term]]
    loop: int | None = None

    def term(self, step: int) -> Term:
        return self.steps[step - 1][1] if step else self.start

    @property
    def last(self) -> Term:
        return self.term(len(self.steps))

    def replay(self, rules: Rules, budget: Budget) -> None:
        same = rules.definitions.identity
        for step, (action, target) in enumerate(self.steps):
            budget.tick()
            moves = rules.moves(self.term(step))
            if not any(done == action and same(after) is same(target) for done, after in moves):
                raise BadEvidence(f"step {step + 1} of a run is no transition")
        if self.loop is not None and same(self.term(self.loop)) is not same(self.last):
            raise BadEvidence("a loop does not close")

    def evidence(self) -> dict[str, list[str]]:
        """The trace of a lasso goes once round its loop."""
        trace = [str(action) for action, _ in self.steps]
        return (
            {"trace": trace} if self.loop is None else {"trace": trace, "loop": trace[self.loop :]}
        )

    def in_words(self) -> str:
        """`a b`, or `a` and then `b c` for ever."""
        actions = [action for action, _ in self.steps]
        if self.loop is None:
            return quoted_trace(actions)
        stem = f"{quoted_trace(actions[: self.loop])} and then " if self.loop else ""
        return f"{stem}{quoted_trace(actions[self.loop :])} for ever"

    def table(self, rules: Rules, remark: Callable[[int], str] = lambda _: "") -> Table:
        steps = list(range(len(self.steps) + 1))
        left_out = (
            steps[_FIRST_ROWS:-_LAST_ROWS] if len(steps) > _FIRST_ROWS + _LAST_ROWS + 1 else []
        )
        del steps[_FIRST_ROWS : _FIRST_ROWS + len(left_out)]
        names = brief_names([self.term(step) for step in steps], _STATE_WIDTH)
        rows = [["0", "", names[0], remark(0)]]
        for step, name in zip(steps[1:], names[1:], strict=True):
            state = (name.endswith("...") and self._what_moved(step, rules)) or name
            rows.append([str(step), self._move(step, rules), state, remark(step)])
        if self.loop is not None:
            rows[-1][-1] = f"back at step {self.loop}"
        if left_out:
            rows.insert(_FIRST_ROWS, ["", "...", f"{len(left_out):,} more steps"])
        return Table((), rows)

    def _what_moved(self, step: int, rules: Rules) -> str | None:
        """For a state that is too long to show, the components that have just changed."""
        before, after = (components_of(self.term(at), rules) for at in (step - 1, step))
        moved = [new for old, new in zip(before, after, strict=False) if new is not old]
        if len(before) == len(after) > 1 and moved:
            return " | ".join(["...", *map(_part, moved[:2]), "..."])
        return None

    def _move(self, step: int, rules: Rules) -> str:
        """The arrow into a step, with the channel of a handshake."""
        source, (action, target) = self.term(step - 1), self.steps[step - 1]
        if not action.silent or isinstance(rules, TidyRules):
            return f"-{action}->"
        same = rules.definitions.identity
        after = next(t for a, t in rules.moves(source) if a.silent and same(t) is same(target))
        sent = [one.action for one in Actors(rules).of(source, action, after) if one.action.output]
        return f"-tau-> (on {sent[0].complement()})" if sent else "-tau->"


def components_of(term: Term, rules: Rules) -> list[Term]:
    """The sequential parts of a state. The name of a whole subsystem is opened."""
    found: list[Term] = []
    for part in structure(term):
        if isinstance(part, STATIC):
            continue
        is_system = any(
            isinstance(p, Par | Link) for p in structure(rules.definitions.identity(part))
        )
        found += components_of(rules.definitions.unfold(part), rules) if is_system else [part]
    return found


def _part(term: Term) -> str:
    text = show(term, _PART_WIDTH)
    return f"({text})" if isinstance(term, Sum) else text
