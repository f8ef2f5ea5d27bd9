"""Derivation trees as text: stacked like the rules where that fits, and indented where not."""

from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from prover.base.blocks import Tree
from prover.render.characters import padded, width

_GAP = "   "
_MOST_LINES = 400

Spell = Callable[[str], str]


class _Stack(NamedTuple):
    """Lines from the conclusion upwards, and the columns that the conclusion takes."""

    lines: list[str]
    left: int
    right: int

    @property
    def width(self) -> int:
        return max(map(width, self.lines))


def tree_lines(tree: Tree, columns: int, spell: Spell = str) -> list[str]:
    if stack := _stacked(tree, columns, spell):
        return [line.rstrip() for line in reversed(stack.lines)]
    lines = list(zip(range(_MOST_LINES + 1), _indented(tree, spell), strict=False))
    cut = ["... (`export FILE.tex` writes the whole tree)"] if len(lines) > _MOST_LINES else []
    return [line for _, line in lines[:_MOST_LINES]] + cut


def _stacked(tree: Tree, columns: int, spell: Spell) -> _Stack | None:
    conclusion = spell(" ".join(tree.conclusion.split()))
    size = width(conclusion)
    if size > columns or columns < 0:
        return None
    if not tree.rule:
        lines = [conclusion, "?".center(size)] if tree.is_open else [conclusion]
        return _Stack(lines, 0, size)
    above = _side_by_side(tree, columns - 1, spell)
    if above is None:
        return None
    span = above.right - above.left
    bar = max(span, size)
    start = above.left - (bar - span) // 2
    shift, start = max(0, -start), max(0, start)
    left = start + (bar - size) // 2
    lines = [" " * left + conclusion, " " * start + spell(f"{'─' * bar} {tree.rule}")]
    stack = _Stack(lines + [" " * shift + line for line in above.lines], left, left + size)
    return stack if stack.width <= columns else None


def _side_by_side(tree: Tree, columns: int, spell: Spell) -> _Stack | None:
    row = _Stack([], 0, 0)
    for premise in tree.premises:
        offset = row.width + len(_GAP) if row.lines else 0
        stack = _stacked(premise, columns - offset, spell)
        if stack is None:
            return None
        pairs = zip_longest(row.lines, stack.lines, fillvalue="")
        lines = [(padded(old, offset) + new).rstrip() for old, new in pairs]
        row = _Stack(lines, row.left if row.lines else stack.left, offset + stack.right)
    return row


def _indented(tree: Tree, spell: Spell) -> Iterator[str]:
    waiting = [(tree, "", "")]
    while waiting:
        node, lead, below = waiting.pop()
        label = "open" if node.is_open else node.rule
        yield spell(lead + " ".join(node.conclusion.split()) + (f"   [{label}]" if label else ""))
        for index, premise in enumerate(reversed(node.premises)):
            branch, trunk = ("├─ ", "│  ") if index else ("└─ ", "   ")
            waiting.append((premise, below + branch, below + trunk))
