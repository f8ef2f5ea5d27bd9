"""Syntax trees that exist once each, so that comparing and hashing them takes constant time."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Self, dataclass_transform
from weakref import WeakValueDictionary

_BUILT: "WeakValueDictionary[tuple[Any, ...], Node]" = WeakValueDictionary()


@dataclass_transform(eq_default=False)
class _Shared(type):
    """Turns annotations into fields, and hands back the old node when an equal one is built."""

    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> "_Shared":
        # A throwaway class, since Python 3.14 no longer keeps annotations in the body.
        if names := tuple(type(name, (), body).__annotations__):
            body["__match_args__"] = names
        return super().__new__(cls, name, bases, {"__slots__": names, **body})

    if not TYPE_CHECKING:

        def __call__(cls, *fields, **named):
            if named:
                fields += tuple(named[name] for name in cls.__match_args__[len(fields) :])
            key = (cls, *cls.normal(fields))
            node = _BUILT.get(key)
            if node is None:
                node = _BUILT[key] = object.__new__(cls)
                for name, value in zip(cls.__match_args__, key[1:], strict=True):
                    setattr(node, name, value)
            return node


class Node(metaclass=_Shared):
    """An immutable tree. Equal trees are the same object, so `==` is `is`."""

    __slots__ = ("__weakref__",)
    __match_args__ = ()

    @classmethod
    def normal(cls, fields: tuple[Any, ...]) -> tuple[Any, ...]:
        """The one way to store fields that could be given in several."""
        return fields

    @property
    def fields(self) -> tuple[Any, ...]:
        return tuple([getattr(self, name) for name in type(self).__match_args__])

    def children(self) -> "list[Node]":
        """The nodes in this one's fields, at any depth of tuples."""
        found, waiting = [], [*reversed(self.fields)]
        while waiting:
            field = waiting.pop()
            if isinstance(field, Node):
                found.append(field)
            elif isinstance(field, tuple):
                waiting += reversed(field)
        return found

    def map(self, change: Callable[[Any], Any]) -> Self:
        """This node with `change` applied to each of its children."""
        return type(self)(*[map_nodes(field, change) for field in self.fields])

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.fields

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self.fields))})"


def map_nodes(field: Any, change: Callable[[Any], Any]) -> Any:
    """A field with `change` applied to the nodes in it."""
    if isinstance(field, Node):
        return change(field)
    if isinstance(field, tuple) and field:
        return tuple.__new__(type(field), [map_nodes(item, change) for item in field])
    return field


def descendants(root: Node) -> Iterator[Node]:
    """Each distinct node of a tree, the root first."""
    seen, waiting = {root}, [root]
    while waiting:
        node = waiting.pop()
        yield node
        for child in reversed(node.children()):
            if child not in seen:
                seen.add(child)
                waiting.append(child)
