"""Linking, as the derived operator that it is."""

from ccs.syntax.actions import IN, OUT, Action
from ccs.syntax.terms import Link, Par, Relabel, Restrict

# No user can write this name, and each link restricts its own, so it never captures another.
PRIVATE = Action("⌢")


def without_link(link: Link, private: Action = PRIVATE) -> Restrict:
    """`P ⌢ Q`  is  `(P[d/out] | Q[d/in]) \\ {d}`  for a new channel d."""
    left = Relabel(link.left, ((private, OUT),))
    right = Relabel(link.right, ((private, IN),))
    return Restrict(Par((left, right)), (private,))
