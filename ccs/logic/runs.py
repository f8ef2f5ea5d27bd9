"""A run of a process as evidence: replayed by the rules, and shown as a table."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ccs.inspection.actors import actors
from ccs.semantics.growth import structure
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action
from ccs.syntax.printer import show
from ccs.syntax.terms import STATIC, Term
from prover.base.blocks import Table
from prover.base.errors import BadEvidence
from prover.base.limits import Budget

STATE_WIDTH = 72
_FIRST_ROWS, _LAST_ROWS = 22, 8
_MOST_QUOTED = 12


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
            return _quoted(actions)
        stem = f"{_quoted(actions[: self.loop])} and then " if self.loop else ""
        return f"{stem}{_quoted(actions[self.loop :])} for ever"

    def table(self, rules: Rules, remark: Callable[[int], str] = lambda _: "") -> Table:
        def row(step: int) -> list[str]:
            move = self._move(step, rules) if step else ""
            closes = step == len(self.steps) and self.loop is not None
            note = f"back at step {self.loop}" if closes else remark(step)
            return [str(step), move, self._state(step), note]

        steps = range(len(self.steps) + 1)
        if len(steps) <= _FIRST_ROWS + _LAST_ROWS + 1:
            return Table((), [row(step) for step in steps])
        gap = ["", "...", f"{len(steps) - _FIRST_ROWS - _LAST_ROWS:,} more steps"]
        return Table((), [*map(row, steps[:_FIRST_ROWS]), gap, *map(row, steps[-_LAST_ROWS:])])

    def _state(self, step: int) -> str:
        """The state's term or, if that is too long, the components that have just moved."""
        text = show(self.term(step), STATE_WIDTH)
        before, after = (components_of(self.term(at)) for at in (max(step - 1, 0), step))
        if text.endswith("...") and len(before) == len(after) > 1:
            moved = [new for old, new in zip(before, after, strict=True) if new is not old]
            if 0 < len(moved) <= 2:
                return " | ".join(["...", *(show(one, STATE_WIDTH // 2) for one in moved), "..."])
        return text

    def _move(self, step: int, rules: Rules) -> str:
        """The arrow into a step, with the channel of a handshake."""
        source, (action, target) = self.term(step - 1), self.steps[step - 1]
        if not action.silent:
            return f"-{action}->"
        same = rules.definitions.identity
        after = next(t for a, t in rules.moves(source) if a.silent and same(t) is same(target))
        sent = [one.action for one in actors(rules, source, action, after) if one.action.output]
        return f"-tau-> (on {sent[0].complement()})" if sent else "-tau->"


def components_of(term: Term) -> list[Term]:
    return [part for part in structure(term) if not isinstance(part, STATIC)]


def _quoted(actions: Sequence[Action]) -> str:
    text = " ".join(map(str, actions[:_MOST_QUOTED]))
    return f"`{text}`" if len(actions) <= _MOST_QUOTED else f"`{text} ...` ({len(actions):,} steps)"
