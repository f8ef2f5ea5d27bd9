"""Actions, and what restriction and relabelling do to them."""

from collections.abc import Iterable
from typing import NamedTuple

from ccs.syntax.expressions import Binder, Expression


class Action(NamedTuple):
    """`a`, `'a`, `tau` or `'c[i](v)`. On a transition, its index and values are plain values.

    A channel is an action with no values.
    """

    name: str
    output: bool = False
    index: tuple[Expression, ...] = ()  # type: ignore[assignment]  # hides tuple.index
    values: tuple[Expression | Binder, ...] = ()

    @property
    def silent(self) -> bool:
        return self.name == "tau"

    def complement(self) -> "Action":
        return Action(self.name, not self.output, self.index, self.values)

    def is_on(self, channel: "Action") -> bool:
        """Whether this uses the channel, either way. Plain `c` covers every index of `c`."""
        return self.name == channel.name and self.index[: len(channel.index)] == channel.index

    def __str__(self) -> str:
        from ccs.syntax.printer import show_action

        return show_action(self)


TAU = Action("tau")
IN, OUT = Action("in"), Action("out")  # the ports that `P ⌢ Q` joins

Renaming = tuple[tuple[Action, Action], ...]  # (new, old) channels, as in `[new/old]`


def is_restricted(action: Action, channels: Iterable[Action]) -> bool:
    name = action.name
    return any(action.is_on(channel) for channel in channels if channel.name == name)


def renamed(action: Action, renaming: Renaming) -> Action:
    """The action after `[new/old, ...]`. The first pair that fits applies."""
    for new, old in renaming:
        if action.is_on(old):
            if new.silent:
                return TAU
            index = new.index + action.index[len(old.index) :]
            return Action(new.name, action.output ^ old.output ^ new.output, index, action.values)
    return action


def composed(first: Renaming, then: Renaming) -> Renaming:
    """One renaming that does both, in a fixed order. No old channel may have an index."""
    olds = [Action(name) for name in sorted({old.name for _, old in first + then})]
    pairs = [(renamed(renamed(old, first), then), old) for old in olds]
    return tuple((new, old) for new, old in pairs if new != old)
