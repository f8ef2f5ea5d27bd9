"""Formulas as text that parses back to the same formula."""

from collections.abc import Sequence

from ccs.syntax.formulas import (
    FF,
    ActionSet,
    And,
    Box,
    Diamond,
    FixedPoint,
    Formula,
    Implies,
    Named,
    Not,
    Or,
    Temporal,
    Until,
)
from ccs.syntax.printer import show_action, show_set

_LEVELS: dict[type[Formula], int] = {FixedPoint: 0, Implies: 1, Or: 2, And: 3}
_UNARY = 4

_Piece = str | tuple[Formula, int]  # text, or a formula and the level that its place asks for


def show_formula(formula: Formula) -> str:
    text: list[str] = []
    waiting: list[_Piece] = [(formula, 0)]
    while waiting:
        piece = waiting.pop()
        if isinstance(piece, str):
            text.append(piece)
        elif _LEVELS.get(type(piece[0]), _UNARY) < piece[1]:
            waiting += [")", (piece[0], 0), "("]
        else:
            waiting += reversed(_pieces(piece[0]))
    return "".join(text)


def show_actions(actions: ActionSet) -> str:
    listed = ", ".join(map(show_action, actions.actions))
    return f"-{listed}" if actions.negated else listed or "{}"


def _pieces(formula: Formula) -> list[_Piece]:
    match formula:
        case Diamond(actions, body, weak):
            return [("<<{}>>" if weak else "<{}>").format(show_actions(actions)), (body, _UNARY)]
        case Box(actions, body, weak):
            return [("[[{}]]" if weak else "[{}]").format(show_actions(actions)), (body, _UNARY)]
        case And(parts):
            return _joined([(part, _UNARY) for part in parts], " and ") or ["tt"]
        case Or(parts):
            return _joined([(part, _LEVELS[And]) for part in parts], " or ") or ["ff"]
        case Not(body):
            return ["not ", (body, _UNARY)]
        case Implies(premise, conclusion):
            return [(premise, _LEVELS[Or]), " ==> ", (conclusion, _LEVELS[Implies])]
        case FixedPoint(kind, variable, body):
            return [f"{kind} {variable}. ", (body, 0)]
        case Temporal(operator, body):
            return [f"{operator} ", (body, _UNARY)]
        case Until(quantifier, before, goal):
            return [f"{quantifier}(", (before, 1), " U ", (goal, 1), ")"]
        case Named(name, arguments):
            listed = _joined([_argument(argument) for argument in arguments], ", ")
            return [name, "(", *listed, ")"] if listed else [name]
    return ["ff" if formula is FF else "tt"]


def _argument(argument: Formula | ActionSet) -> _Piece:
    if isinstance(argument, Formula):
        return argument, 0
    return "-" * argument.negated + show_set(argument.actions)


def _joined(pieces: Sequence[_Piece], separator: str) -> list[_Piece]:
    return [item for piece in pieces for item in (separator, piece)][1:]
