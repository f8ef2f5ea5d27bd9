"""The flow graph of a process: its components, their ports, and the channels that join them."""

from collections import defaultdict
from typing import NamedTuple

from ccs.pictures.diagram import PALETTE, Diagram, Edge, Shape, Vertex
from ccs.semantics.exploration import Exploration
from ccs.semantics.linking import PRIVATE, without_link
from ccs.semantics.rules import Rules
from ccs.syntax.actions import Action, is_restricted, renamed
from ccs.syntax.printer import show
from ccs.syntax.terms import STATIC, Constant, Link, Par, Relabel, Restrict, Substitute, Term
from ccs.wording import quoted
from prover.base.errors import LimitReached
from prover.base.limits import Budget

_MOST_COMPONENTS, _MOST_ARROWS = 100, 400
_STATES_FOR_PORTS = 2_000
_NAME_WIDTH = 28
_LINK = Action("out >> in")


class _Port(NamedTuple):
    component: int
    own: Action


class _Channel(NamedTuple):
    sender: _Port
    receiver: _Port
    name: Action


_Ports = dict[_Port, Action]  # each with the name that it has outside the operators passed so far


def flow_diagram(rules: Rules, process: Term, budget: Budget) -> Diagram:
    wiring = _Wiring(rules, budget)
    outer = wiring.ports(process)
    vertices = [
        Vertex(show(term, _NAME_WIDTH), Shape.COMPONENT, PALETTE[0], tooltip=show(term, 400))
        for term in wiring.components
    ]
    arrows: dict[tuple[int, int, bool], list[Action]] = defaultdict(list)
    for sender, receiver, name in wiring.channels:
        arrows[sender.component, receiver.component, sender not in outer].append(name)
    for component, action in dict.fromkeys((p.component, name) for p, name in outer.items()):
        source, target = (component, len(vertices)) if action.output else (len(vertices), component)
        arrows[source, target, False].append(action)
        vertices.append(Vertex("", Shape.PORT))
    if len(arrows) > _MOST_ARROWS:
        raise _too_large(f"{_MOST_ARROWS} ports and channels")
    edges = [Edge(a, b, tuple(names), private) for (a, b, private), names in arrows.items()]
    return Diagram(vertices, edges, f"the flow graph of {quoted(process)}")


class _Wiring:
    def __init__(self, rules: Rules, budget: Budget) -> None:
        self.components: list[Term] = []
        self.channels: list[_Channel] = []
        self._rules = rules
        self._budget = budget

    def ports(self, term: Term) -> _Ports:
        """The ports that a term leaves open. Its components and channels are recorded."""
        definitions = self._rules.definitions
        match term:
            case Par(parts):
                return self._joined([self.ports(part) for part in parts])
            case Link():
                return self.ports(without_link(term))
            case Restrict(body, channels):
                return {p: a for p, a in self.ports(body).items() if not is_restricted(a, channels)}
            case Relabel(body, renaming):
                ports = {p: renamed(a, renaming) for p, a in self.ports(body).items()}
                return {port: action for port, action in ports.items() if not action.silent}
            case Constant() | Substitute() if self._is_composite(definitions.identity(term)):
                return self.ports(definitions.unfold(term))
        return self._component(term)

    def _is_composite(self, term: Term) -> bool:
        """A relabelled or restricted component keeps its name, as in `Left = Cell[c/out]`."""
        while isinstance(term, Restrict | Relabel):
            term = term.body
        return isinstance(term, STATIC)

    def _component(self, term: Term) -> _Ports:
        if len(self.components) == _MOST_COMPONENTS:
            raise _too_large(f"{_MOST_COMPONENTS} components")
        self.components.append(term)
        exploration = Exploration(self._rules, self._budget, term)
        exploration.grow(_STATES_FOR_PORTS)
        names = [a._replace(values=()) for a in exploration.lts.actions if not a.silent]
        return {_Port(len(self.components) - 1, name): name for name in names}

    def _joined(self, sides: list[_Ports]) -> _Ports:
        """Under `|`, a port meets each complementary one of another side."""
        earlier: dict[Action, list[_Port]] = defaultdict(list)
        for side in sides:
            for port, action in side.items():
                name = _LINK if action.is_on(PRIVATE) else action._replace(output=False)
                for other in earlier[action.complement()]:
                    sender, receiver = (port, other) if action.output else (other, port)
                    self.channels.append(_Channel(sender, receiver, name))
            for port, action in side.items():
                earlier[action].append(port)
            self._budget.tick()
        return {port: action for side in sides for port, action in side.items()}


def _too_large(what: str) -> LimitReached:
    return LimitReached(f"a flow graph can show at most {what}", "Draw a smaller instance.")
