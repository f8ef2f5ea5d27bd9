"""Notes on actions that a formula names by mistake. Such a formula is quietly true or false."""

from collections.abc import Iterator

from ccs.semantics.exploration import Exploration
from ccs.semantics.infinite.growth import structure
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action, is_restricted
from ccs.syntax.formulas import ActionSet, Formula
from ccs.syntax.nodes import descendants
from ccs.syntax.terms import Restrict, Term
from prover.base.blocks import Note
from prover.base.errors import InputError, LimitReached, did_you_mean
from prover.base.limits import Budget

_MOST_STATES = 300
_MOST_NOTES = 3


def absent_actions(rules: Rules, process: Term, formula: Formula, budget: Budget) -> Iterator[Note]:
    sets = (part for part in descendants(formula) if isinstance(part, ActionSet))
    named = dict.fromkeys(action for actions in sets for action in actions.actions)
    done = _all_actions(rules, process, list(named), budget)
    if done is None:
        return
    for action in [action for action in named if action not in done][:_MOST_NOTES]:
        if advice := _advice(action, done, rules.definitions.identity(process)):
            yield Note(f"this process never does `{action}`. {advice}")


def _all_actions(
    rules: Rules, process: Term, named: list[Action], budget: Budget
) -> list[Action] | None:
    """All that a small process ever does. None if it is not small, or does all that is named."""
    exploration = Exploration(rules, budget, process)
    lts, size = exploration.lts, 4
    try:
        while size < _MOST_STATES and not set(named) <= set(lts.actions):
            size *= 3
            if exploration.grow(size):
                return lts.actions
    except (InputError, LimitReached):  # in a part that the check itself did not need
        pass
    return None


def _advice(action: Action, done: list[Action], process: Term) -> str:
    hidden = (part.channels for part in structure(process) if isinstance(part, Restrict))
    if any(is_restricted(action, channels) for channels in hidden):
        return "That channel is restricted, so a handshake on it is seen as `tau`."
    if action.complement() in done:
        return f"Did you mean `{action.complement()}`?"
    alike = [other for other in done if other.name == action.name]
    if alike and not (action.values or action.index):
        return f"A formula names an action with its values, as in `{alike[0]}`."
    return "" if alike else did_you_mean(str(action), map(str, done))
