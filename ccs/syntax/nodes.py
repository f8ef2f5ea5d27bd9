"""Syntax trees that exist once each, so that comparing and hashing them takes constant time."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Self, dataclass_transform
from weakref import ref


class _Entry(ref["Node"]):
    __slots__ = ("key",)
    key: tuple[Any, ...]


# Not a WeakValueDictionary: that runs Python code as a node dies, and would swallow Ctrl-C there.
_BUILT: dict[tuple[Any, ...], _Entry] = {}
_DEAD: list[_Entry] = []
_bury = _DEAD.append


def _forget_the_dead() -> None:
    while _DEAD:
        dead = _DEAD.pop()
        if _BUILT.get(dead.key) is dead:
            del _BUILT[dead.key]


@dataclass_transform(eq_default=False)
class _Shared(type):
    """Turns annotations into fields, and hands back the old node when an equal one is built."""

    names: tuple[str, ...]  # of the fields

    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> "_Shared":
        # A throwaway class, since Python 3.14 no longer keeps annotations in the body.
        own = tuple(type(name, (), body).__annotations__)
        made = super().__new__(cls, name, bases, {"__slots__": own, **body})
        made.names = (*getattr(made, "names", ()), *own)
        setattr(made, "__match_args__", made.names)  # noqa: B010 (mypy makes its own)
        return made

    if not TYPE_CHECKING:

        def __call__(cls, *fields, **named):
            if named:
                fields += tuple(named[name] for name in cls.names[len(fields) :])
            fields = cls.normal(fields)
            key = (cls,) + fields  # noqa: RUF005 (quicker than unpacking)
            entry = _BUILT.get(key)
            if entry is None or (node := entry()) is None:
                if _DEAD:
                    _forget_the_dead()
                node = object.__new__(cls)
                for place, name in enumerate(cls.names):
                    setattr(node, name, fields[place])
                _BUILT[key] = entry = _Entry(node, _bury)
                entry.key = key
            return node


class Node(metaclass=_Shared):
    """An immutable tree. Equal trees are the same object, so `==` is `is`."""

    __slots__ = ("__weakref__", "free")  # `free` caches the free value variables

    @classmethod
    def normal(cls, fields: tuple[Any, ...]) -> tuple[Any, ...]:
        """The one way to store fields that could be given in several."""
        return fields

    @property
    def fields(self) -> tuple[Any, ...]:
        return tuple([getattr(self, name) for name in type(self).names])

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
