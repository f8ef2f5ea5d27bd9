"""What all syntax trees share: they are immutable, and equal when they differ only in position."""

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import ClassVar, TypeVar, dataclass_transform

from prover.base.source import Span

T = TypeVar("T", bound="Node")


@dataclass(frozen=True, eq=False, repr=False)
class Node:
    span: Span | None = field(default=None, kw_only=True)
    _contents: ClassVar[Callable[[object], object]]  # the class and all fields but the span
    _hash: ClassVar[int] = 0  # each node notes its own when first asked, so deep trees stay cheap

    @property
    def line(self) -> int:
        return self.span.line if self.span else 0

    def __hash__(self) -> int:
        if not self._hash:
            vars(self)["_hash"] = hash(type(self)._contents(self))
        return self._hash

    def __eq__(self, other: object) -> bool:
        if self is other or type(self) is not type(other):
            return self is other
        contents = type(self)._contents
        return hash(self) == hash(other) and contents(self) == contents(other)

    def __repr__(self) -> str:
        return repr(type(self)._contents(self))


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def node(kind: type[T]) -> type[T]:
    made = dataclass(frozen=True, eq=False, repr=False)(kind)
    made._contents = attrgetter("__class__.__name__", *made.__match_args__)
    return made
