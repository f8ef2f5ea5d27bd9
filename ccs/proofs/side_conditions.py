"""What the side conditions of the laws ask about a term."""

from ccs.semantics.names.definitions import Definitions
from ccs.semantics.sorts import sort
from ccs.syntax.actions import Action
from ccs.syntax.nodes import descendants
from ccs.syntax.terms import ProcessVariable, Rec, Substitute, Term, subterms
from ccs.syntax.words import fresh_name


def free_variables(term: Term) -> frozenset[str]:
    if isinstance(term, ProcessVariable):
        return frozenset([term.name])
    free = frozenset[str]().union(*[free_variables(part) for part in subterms(term)])
    return free - {term.variable} if isinstance(term, Rec) else free


def known_sort(term: Term, definitions: Definitions) -> frozenset[Action] | None:
    """The actions that a term might ever do. None if it has a variable, which could do anything."""
    return None if free_variables(term) else sort(term, definitions)


def unused_channel(definitions: Definitions, *terms: Term) -> Action:
    taken = {action.name for term in terms for action in sort(term, definitions)}
    return Action(fresh_name("c", taken))


def substitutes(term: Term) -> bool:
    return any(isinstance(node, Substitute) for node in descendants(term))


def may_unfold(term: Term) -> bool:
    """Whether unfolding can neither capture a variable nor have to substitute inside one."""
    free = free_variables(term)
    captures = any(isinstance(node, Rec) and node.variable in free for node in descendants(term))
    return not (free and (captures or substitutes(term)))
