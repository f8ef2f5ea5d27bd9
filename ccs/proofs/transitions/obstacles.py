"""Why the rules give no such transition."""

from collections.abc import Iterator
from itertools import islice

from ccs.proofs.claims import Transition, brief
from ccs.semantics.rules import Rules
from ccs.syntax.actions import IN, OUT, Action, is_restricted, renamed
from ccs.syntax.printer import show_set
from ccs.syntax.terms import STATIC, Input, Link, Nil, Par, Prefix, Relabel, Restrict, Sum, Term
from prover.base.blocks import Table, Text

_MOST_REASONS = 6
_MOST_MOVES = 10


def why_not(goal: Transition, rules: Rules) -> list[Text | Table]:
    source, action, target = goal
    moves = rules.moves(source)
    if alike := [move for move in moves if move[0] == action]:
        reasons = [f"`{brief(source)}` can do `{action}`, but not to become `{brief(target)}`."]
        if any(isinstance(after, STATIC) for _, after in alike):
            reasons.append("The rules tidy nothing: `0 | P` is not `P`, and the order counts.")
    else:
        reasons = [*islice(_obstacles(source, action, rules), _MOST_REASONS)]
    listed = alike or moves
    rows = [(f"-{done}->", brief(after)) for done, after in listed[:_MOST_MOVES]]
    rows += [("...", f"{len(listed) - len(rows):,} more")] * (len(listed) > len(rows))
    table: list[Text | Table] = [Text("What it can do:"), Table((), rows)] if rows else []
    return [*map(Text, reasons), *table]


def _obstacles(term: Term, action: Action, rules: Rules) -> Iterator[str]:
    """From the outside in, what keeps a term from doing an action that it cannot do."""
    name = f"`{brief(term)}`"
    match term:
        case Nil():
            yield "No rule lets `0` move."
        case Prefix(first) | Input(first):
            yield f"{name} must start with `{first}`."
        case Sum():
            yield f"No summand of {name} can do `{action}`."
        case Par(parts):
            yield f"No part of {name} can do `{action}` alone."
            if action.silent:
                offers = ", ".join(_offers(part, rules) for part in parts[:_MOST_MOVES])
                yield f"Com needs an action and its complement, and the parts offer {offers}."
        case Restrict(body, channels):
            if is_restricted(action, channels):
                yield f"Res does not let `{action}` through `\\ {show_set(channels)}`."
            else:
                yield from _obstacles(body, action, rules)
        case Relabel(body, renaming):
            if any(done == action for done, _ in rules.moves(body)):
                yield f"Rel turns the `{action}` of {name} into `{renamed(action, renaming)}`."
            else:
                yield f"No move of `{brief(body)}` is relabelled to `{action}`."
        case Link(left, right):
            offers = f"{_offers(left, rules)} and {_offers(right, rules)}"
            yield f"The two sides of {name} offer {offers}."
            yield f"`{OUT}` on the left and `{IN}` on the right can only meet each other."
        case _:
            body = rules.definitions.unfold(term)
            yield f"{name} moves as `{brief(body)}` does."
            yield from _obstacles(body, action, rules)


def _offers(term: Term, rules: Rules) -> str:
    actions = [*dict.fromkeys(action for action, _ in rules.moves(term))]
    return f"`{show_set(actions[:_MOST_MOVES])}`"
