"""Parts of a network: its components, and whatever has been composed of them."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import or_

from ccs.large.graph import Graph
from ccs.large.network import Forks, Network, Port
from ccs.syntax.actions import TAU

SILENT_PORT = Port(-1, TAU)

Locate = Callable[[int], dict[int, int]]


class Part:
    """A graph that starts in state 0, with a port for each label. Label 0 is silent."""

    def __init__(
        self, graph: Graph, ports: list[Port], locate: Locate, forks: Forks | None = None
    ) -> None:
        self.graph = graph
        self.ports = ports
        self.locate = locate  # from a state to the state of each component inside
        self.forks = forks or {}
        self.mask = sum(1 << port.number for port in ports[1:])
        self._partners = reduce(or_, (port.partners for port in ports))
        self._shown = {port.shown for port in ports[1:]} - {None}

    def is_near(self, other: "Part") -> bool:
        """Whether the two shake hands, or have a partner or an action in common."""
        shared = self._partners & (other.mask | other._partners)
        return bool(shared) or not self._shown.isdisjoint(other._shown)


def parts_of(network: Network) -> list[Part]:
    def locator(index: int) -> Locate:
        return lambda state: {index: state}

    return [
        Part(Graph.of_moves(moves), ports, locator(index), forks)
        for index, (moves, ports, forks) in enumerate(network.components)
    ]


def members(mask: int) -> Iterator[int]:
    """The numbers of the ports in a mask."""
    while mask:
        number = mask.bit_length() - 1
        yield number
        mask ^= 1 << number


def outer_ports(inner: Sequence[Port], outside: int) -> tuple[list[Port], list[int]]:
    """The ports of a composition, and the label that each inner port gets there, or -1.

    A port that shows nothing and has no partner `outside` is closed: this is what restricts each
    channel as early as possible. Ports that the outside cannot tell apart become one.
    """
    ports, labels = [SILENT_PORT], []
    known = {(None, 0): -1, (TAU, 0): 0}
    for number, shown, partners in inner:
        behaviour = shown, partners & outside
        if behaviour not in known:
            known[behaviour] = len(ports)
            ports.append(Port(number, *behaviour))
        labels.append(known[behaviour])
    return ports, labels
