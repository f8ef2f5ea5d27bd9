"""Formulas of Hennessy-Milner logic, the modal mu-calculus and CTL."""

from ccs.syntax.actions import Action
from ccs.syntax.nodes import Node


class ActionSet(Node):
    """The K of `<K>F`: the listed actions or, if `negated`, all others. `-` lists none."""

    actions: tuple[Action, ...]
    negated: bool

    def __contains__(self, action: Action) -> bool:
        return (action in self.actions) != self.negated


class Formula(Node):
    def __str__(self) -> str:
        from ccs.syntax.formula_printer import show_formula

        return show_formula(self)


class Truth(Formula):
    value: bool


class Not(Formula):
    body: Formula


class And(Formula):
    parts: tuple[Formula, ...]


class Or(Formula):
    parts: tuple[Formula, ...]


class Implies(Formula):
    premise: Formula
    conclusion: Formula


class Diamond(Formula):
    """`<K>F`, or `<<K>>F` if weak."""

    actions: ActionSet
    body: Formula
    weak: bool


class Box(Formula):
    """`[K]F`, or `[[K]]F` if weak."""

    actions: ActionSet
    body: Formula
    weak: bool


class FixedPoint(Formula):
    kind: str  # "min" or "max"
    variable: str
    body: Formula


class Temporal(Formula):
    operator: str  # "AG", "AF", "EG" or "EF"
    body: Formula


class Until(Formula):
    quantifier: str  # "A" or "E"
    before: Formula
    goal: Formula


class Named(Formula):
    """A fixed-point variable, a parameter, or a defined formula with its arguments.

    An argument that is a bare name is a `Named` even if it stands for an action or a set.
    """

    name: str
    arguments: tuple[Formula | ActionSet, ...]


TT, FF = Truth(True), Truth(False)
ANY = ActionSet((), True)


def only(*actions: Action) -> ActionSet:
    return ActionSet(actions, False)
