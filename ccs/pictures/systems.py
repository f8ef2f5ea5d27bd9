"""Diagrams of transition systems: one, two side by side, and one unfolded into a tree."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from colorsys import hls_to_rgb
from itertools import islice

from ccs.pictures.diagram import PALETTE, PLAIN, STUCK, Diagram, Edge, Shape, Vertex
from ccs.semantics.exploration import Exploration
from ccs.semantics.lts import SILENT, Lts
from ccs.semantics.moves import derivatives
from ccs.wording import brief_names, quoted
from prover.base.words import counted

READABLE = 40  # states
MOST_DRAWN = 400
_EDGES_PER_STATE = 5
_NAME_WIDTH, _TOOLTIP_WIDTH = 44, 400
_PAGE_WIDTH, _GAP = 100, 6
_FEW, _SHORT_NAME = 20, 16  # many states with long names are drawn as numbers
_GOLDEN_TURN = 0.381966


def lts_diagram(lts: Lts, most: int | None = READABLE) -> Diagram:
    """The states nearest the start, as many as `most`; all of them for None."""
    diagram = _part(lts, lts.roots[0], most, _white_if_stuck(lts))
    vertices = diagram.vertices
    facts = [] if diagram.caption else [counted(lts.states, "state")]
    if most and len(vertices) > _FEW and max(len(v.label) for v in vertices) > _SHORT_NAME:
        numbers = map(str, _nearest(lts, lts.roots[0], most))
        vertices = [v._replace(label=number) for v, number in zip(vertices, numbers, strict=True)]
        facts.append("numbered as `lts` lists them")
    summary = f"the LTS of {quoted(lts.terms[lts.roots[0]])}" + f" ({', '.join(facts)})" * bool(
        facts
    )
    downwards = _is_narrower_downwards(vertices, diagram.edges)
    return Diagram(vertices, diagram.edges, summary, downwards, diagram.caption)


def pair_diagram(lts: Lts, classes: Sequence[int], adjective: str, most: int) -> Diagram:
    """The systems of two roots. A class has a colour if two of the drawn states are in it."""
    sizes: dict[int, int] = defaultdict(int)
    for root in lts.roots:
        for state in _nearest(lts, root, most):
            sizes[classes[state]] += 1
    shared = [number for number, size in sizes.items() if size > 1]
    colours = {number: _colour(index) for index, number in enumerate(shared)}
    left, right = (
        _part(lts, root, most, lambda state: colours.get(classes[state], STUCK))
        for root in lts.roots
    )
    shift = len(left.vertices)
    moved = [e._replace(source=e.source + shift, target=e.target + shift) for e in right.edges]
    names = " and ".join(f"`{lts.name(root, 40)}`" for root in lts.roots)
    return Diagram(
        left.vertices + right.vertices,
        left.edges + moved,
        f"{names}, with {adjective} states in one colour",
        downwards=True,
        caption=left.caption or right.caption,
        groups=(range(shift), range(shift, shift + len(right.vertices))),
    )


def tree_diagram(exploration: Exploration, depth: int) -> Diagram:
    """The runs of up to `depth` moves. It stops at an earlier level if the next is too wide."""
    lts = exploration.lts
    states, edges, level, reached = [lts.roots[0]], [], range(1), 0
    while reached < depth and level:
        moves = [(node, move) for node in level for move in exploration.successors(states[node])]
        if len(states) + len(moves) > MOST_DRAWN:
            break
        for parent, (label, target) in moves:
            edges.append(Edge(parent, len(states), (lts.actions[label],), label == SILENT))
            states.append(target)
        level, reached = range(level.stop, len(states)), reached + 1
    going_on = {node for node in level if exploration.successors(states[node])}
    vertices = _vertices(lts, states, going_on, _white_if_stuck(lts))
    is_cut = reached < depth and bool(level)
    caption = f"Level {reached + 1} would take the tree past {MOST_DRAWN} nodes." * is_cut
    summary = (
        f"the tree of {quoted(lts.terms[lts.roots[0]])} to depth {reached if is_cut else depth}"
    )
    return Diagram(vertices, edges, summary, downwards=True, caption=caption)


def _nearest(lts: Lts, root: int, most: int | None) -> list[int]:
    return list(islice(derivatives(lts.moves, root), most))


def _part(lts: Lts, root: int, most: int | None, fill: Callable[[int], str]) -> Diagram:
    place = {state: index for index, state in enumerate(_nearest(lts, root, most))}
    cut = set()
    edges: list[Edge] = []
    for state, source in place.items():
        together = defaultdict(list)  # parallel transitions share an arrow
        for label, target in lts.moves[state]:
            together[target, label == SILENT].append(lts.actions[label])
        own = [
            Edge(source, place[target], tuple(actions), is_silent)
            for (target, is_silent), actions in together.items()
            if target in place
        ][: most and most * _EDGES_PER_STATE - len(edges)]
        edges += own
        if state in lts.frontier or len(own) < len(together):
            cut.add(source)
    caption = (
        f"Cut at {counted(len(place), 'state')}: dashed states have more moves." if cut else ""
    )
    return Diagram(_vertices(lts, list(place), cut, fill), edges, "", caption=caption)


def _is_narrower_downwards(vertices: list[Vertex], edges: list[Edge]) -> bool:
    """A page scrolls down more easily than across. Widths are in characters."""
    level = {0: 0}
    for edge in edges:  # they are in breadth-first order
        level.setdefault(edge.target, level.get(edge.source, 0) + 1)
    rows = defaultdict(list)
    for number, depth in level.items():
        rows[depth].append(len(vertices[number].label) + _GAP)
    across = sum(max(widths) + _GAP for widths in rows.values())
    return across > _PAGE_WIDTH and max(map(sum, rows.values())) < across


def _vertices(
    lts: Lts, states: list[int], cut: set[int], fill: Callable[[int], str]
) -> list[Vertex]:
    """The first state is the start. `cut` holds places in the list."""
    names = brief_names([lts.terms[state] for state in states], _NAME_WIDTH)
    return [
        Vertex(
            names[place],
            Shape.CUT if place in cut else Shape.STATE,
            PLAIN if state in lts.frontier else fill(state),
            is_start=place == 0,
            tooltip=lts.name(state, _TOOLTIP_WIDTH),
        )
        for place, state in enumerate(states)
    ]


def _white_if_stuck(lts: Lts) -> Callable[[int], str]:
    return lambda state: PLAIN if lts.moves[state] else STUCK


def _colour(index: int) -> str:
    if index < len(PALETTE):
        return PALETTE[index]
    shades = hls_to_rgb(index * _GOLDEN_TURN % 1, 0.72 + index % 3 * 0.07, 0.6)
    return "#" + "".join(f"{round(shade * 255):02x}" for shade in shades)
