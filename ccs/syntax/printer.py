"""Terms as text that parses back to the same term, in either notation."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from ccs.syntax.actions import Action, Renaming
from ccs.syntax.expressions import (
    Binder,
    Enumeration,
    Expression,
    Interval,
    Operation,
    Range,
    Variable,
)
from ccs.syntax.terms import (
    NIL,
    Chain,
    Constant,
    Fault,
    If,
    Indexed,
    Input,
    Link,
    Nil,
    Prefix,
    ProcessVariable,
    Rec,
    Relabel,
    Restrict,
    Substitute,
    Sum,
    Term,
)

_ATOMS = (Nil, Constant, ProcessVariable, Fault)
_POSTFIXED = (*_ATOMS, Restrict, Relabel, Substitute)
_PREFIXED = (*_ATOMS, Prefix, Input)
_OPERANDS = (*_POSTFIXED, Prefix, Input)

_LEVELS = {"or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "%": 6, "^": 8}
_LEVELS |= dict.fromkeys(["=", "!=", "<", "<=", ">", ">="], 4)
_NEGATIVE = 7
_MOST_LISTED = 2  # channels, in a term that has to be shortened


def show(term: Term, limit: int | None = None) -> str:
    """The text of a term. To fit in `limit`, it first loses its long sets, and then its end."""
    text = _written(term, limit, _pieces)
    return _written(term, limit, _brief_pieces) if text.endswith("...") else text


def _written(term: Term, limit: int | None, pieces: Callable[[Term], Iterable[str | Term]]) -> str:
    text: list[str] = []
    length = 0
    waiting: list[Iterator[str | Term]] = [iter([term])]
    while waiting:
        piece = next(waiting[-1], None)
        if piece is None:
            waiting.pop()
        elif isinstance(piece, Term):
            waiting.append(iter(pieces(piece)))
        else:
            text.append(piece)
            length += len(piece)
            if limit is not None and length > limit:
                return "".join(text)[: max(limit - 3, 1)].rstrip(". ") + "..."
    return "".join(text)


def _brief_pieces(term: Term) -> Iterable[str | Term]:
    if isinstance(term, Restrict) and len(term.channels) > _MOST_LISTED:
        return [*_within(term.body, _POSTFIXED), " \\ {...}"]
    if isinstance(term, Relabel) and len(term.renaming) > _MOST_LISTED:
        return [*_within(term.body, _POSTFIXED), "[...]"]
    return _pieces(term)


def _pieces(term: Term) -> Iterable[str | Term]:
    match term:
        case Constant(name, arguments):
            return [name + _arguments(arguments)]
        case Prefix(action, body) | Input(action, body):
            return [f"{show_action(action)}.", *_within(body, _PREFIXED)]
        case Chain(parts):
            return _joined(parts, " + " if isinstance(term, Sum) else " | ")
        case Restrict(body, channels):
            return [*_within(body, _POSTFIXED), f" \\ {show_set(channels)}"]
        case Relabel(body, renaming):
            return [*_within(body, _POSTFIXED), f"[{_pairs(renaming)}]"]
        case Substitute(body, renaming):
            return [*_within(body, _POSTFIXED), f"{{{_pairs(renaming)}}}"]
        case Link(left, right):
            return [*_within(left, (*_OPERANDS, Link)), " >> ", *_within(right, _OPERANDS)]
        case Rec(variable, body):
            return [f"rec {variable}. ", body]
        case ProcessVariable(name):
            return [name]
        case If(condition, then, otherwise):
            start = [f"if {show_expression(condition)} then ", *_within(then, _PREFIXED)]
            rest = [" else ", *_within(otherwise, (*_PREFIXED, If))]
            return start if otherwise is NIL else start + rest
        case Indexed(operator, variable, values, body):
            return [f"{operator} {variable} in {show_range(values)}: ", body]
        case Fault():
            return ["<error>"]
    return ["0"]


def _joined(parts: Sequence[Term], operator: str) -> Iterator[str | Term]:
    for position, part in enumerate(parts):
        yield operator if position else ""
        yield from _within(part, (*_OPERANDS, Link))


def _within(term: Term, bare: tuple[type[Term], ...]) -> list[str | Term]:
    return [term] if isinstance(term, bare) else ["(", term, ")"]


def _pairs(renaming: Renaming) -> str:
    return ", ".join(f"{show_action(new)}/{show_action(old)}" for new, old in renaming)


def show_set(actions: Iterable[Action]) -> str:
    return f"{{{', '.join(map(show_action, actions))}}}"


def show_action(action: Action) -> str:
    text = f"'{action.name}" if action.output else action.name
    text += "".join(f"[{show_expression(index)}]" for index in action.index)
    if action.values:
        text += f"({', '.join(_carried(value, action.output) for value in action.values)})"
    return text


def _carried(value: Expression | Binder, output: bool) -> str:
    if isinstance(value, Binder):
        return f"{value.variable}: {show_range(value.range)}"
    # In an input, a bare variable would read as a binder.
    bracketed = isinstance(value, Variable) and not output
    return f"({show_expression(value)})" if bracketed else show_expression(value)


def _arguments(arguments: Sequence[Expression]) -> str:
    return f"({', '.join(map(show_expression, arguments))})" if arguments else ""


def show_range(values: Range) -> str:
    if isinstance(values, Interval):
        low, high = (show_expression(end, _LEVELS["+"]) for end in (values.low, values.high))
        return f"{low}..{high}"
    if isinstance(values, Enumeration):
        return f"{{{', '.join(map(show_expression, values.members))}}}"
    return values.name


def show_expression(expression: Expression, context: int = 0) -> str:
    match expression:
        case Variable(name):
            return name
        case Operation("not", (operand,)):
            level, text = _LEVELS["not"], f"not {show_expression(operand, _LEVELS['not'])}"
        case Operation("-", (operand,)):
            level, text = _NEGATIVE, f"-{show_expression(operand, _NEGATIVE + 1)}"
        case Operation(operator, (left, right)) if operator in _LEVELS:
            level = _LEVELS[operator]
            groups_left = level not in (_LEVELS["="], _LEVELS["^"])
            first = show_expression(left, level if groups_left else level + 1)
            text = f"{first} {operator} {show_expression(right, level + 1)}"
        case Operation(function, operands):
            return function + _arguments(operands)
        case int() if expression < 0:
            level, text = _NEGATIVE, str(expression)
        case _:
            return str(expression)
    return f"({text})" if level < context else text
