"""What all syntax trees share: they are immutable, and equal when they differ only in position."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar, dataclass_transform

from prover.base.source import Span

T = TypeVar("T")


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def node(kind: type[T]) -> type[T]:
    return dataclass(frozen=True, eq=False, repr=False)(kind)


@node
class Node:
    span: Span | None = field(default=None, kw_only=True)

    @property
    def line(self) -> int:
        return self.span.line if self.span else 0

    def _fields(self) -> tuple[object, ...]:
        return tuple([getattr(self, name) for name in self.__match_args__])

    @cached_property
    def _hash(self) -> int:
        return hash((type(self).__name__, self._fields()))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, type(self))
            and self._hash == other._hash
            and self._fields() == other._fields()
        )

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self._fields()))})"
