"""Values and states, and how they are shown."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from while_lang.syntax.printer import show_number
from while_lang.syntax.terms import Num, Sort, Term, Var, op

_MOST_LISTED = 24


class Array:
    """A total map from integers to integers: `default` everywhere but at the entries."""

    __slots__ = ("default", "entries")

    def __init__(self, entries: Mapping[int, int] | None = None, default: int = 0) -> None:
        self.entries = entries or {}
        self.default = default

    def __getitem__(self, index: int) -> int:
        return self.entries.get(index, self.default)

    def store(self, index: int, value: int) -> Array:
        return Array({**self.entries, index: value}, self.default)

    def exceptions(self) -> dict[int, int]:
        return {index: value for index, value in self.entries.items() if value != self.default}

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Array)
            and self.default == other.default
            and self.exceptions() == other.exceptions()
        )

    def __hash__(self) -> int:
        return hash((self.default, frozenset(self.exceptions().items())))

    def __repr__(self) -> str:
        return show_value(self)


Value = int | Array
State = dict[str, Value]


def zero_state(variables: Iterable[Var]) -> State:
    return {one.name: Array() if one.sort is Sort.ARRAY else 0 for one in variables}


def literal(value: Value) -> Term:
    """A term that denotes the value."""
    if not isinstance(value, Array):
        return Num(value)
    term: Term = op("const", value.default)
    for index, entry in value.exceptions().items():
        term = op("store", term, index, entry)
    return term


def show_value(value: Value) -> str:
    """An array is listed from index 0 where that is short; what is not listed is 0, or as said.

    >>> show_value(Array({0: 5, 2: 7})), show_value(Array({-1: 5}, default=3))
    ('[5, 0, 7]', '[-1: 5, others: 3]')
    """
    if not isinstance(value, Array):
        return show_number(value)
    indices = sorted(value.entries)
    if indices and indices[0] >= 0 and indices[-1] < max(_MOST_LISTED, 2 * len(indices)):
        parts = [show_number(value[index]) for index in range(indices[-1] + 1)]
    else:
        parts = [f"{show_number(index)}: {show_number(value[index])}" for index in indices]
    if len(parts) > _MOST_LISTED:
        parts[_MOST_LISTED - 4 : -2] = ["..."]
    if value.default or not parts:
        parts.append(f"{'others' if parts else 'all'}: {show_number(value.default)}")
    return f"[{', '.join(parts)}]"


def show_state(state: Mapping[str, Value]) -> str:
    return ", ".join(f"{name} = {show_value(value)}" for name, value in state.items())


def state_json(state: Mapping[str, Value]) -> dict[str, object]:
    """The state as evidence: an array is an object from index to value, with a default."""
    return {name: _value_json(value) for name, value in state.items()}


def _value_json(value: Value) -> object:
    if isinstance(value, Array):
        entries = {str(index): _value_json(value[index]) for index in sorted(value.entries)}
        return {**entries, "default": value.default}
    text = show_number(value)
    return value if text[-1].isdigit() else text
