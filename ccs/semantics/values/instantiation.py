"""Value passing, by translation into pure CCS: put values in, and write out what they decide."""

from collections.abc import Callable, Mapping
from itertools import product
from math import prod
from typing import Any

from ccs.semantics.values.arithmetic import is_true, members, simplify
from ccs.syntax.actions import Action
from ccs.syntax.expressions import Binder, Operation, Value, Variable
from ccs.syntax.nodes import Node, map_nodes
from ccs.syntax.terms import Chain, Constant, Fault, If, Indexed, Input, Par, Prefix, Sum, Term
from prover.base.errors import InputError
from prover.base.limits import MAX_RANGE_SIZE

Known = Mapping[str, Value]

_NONE: frozenset[str] = frozenset()


def instantiate(term: Term, known: Known) -> Term:
    """The term with the known values put in, and every `if`, `sum` and `par` that they decide.

    A new term goes through here once with nothing known. After that, only the parts that mention
    a known variable have anything left to compute.
    """
    if known and _free_variables(term).isdisjoint(known):
        return term
    return _CASES.get(type(term), _each_part)(term, known)


def _call(term: Constant, known: Known) -> Term:
    return Constant(term.name, tuple([simplify(argument, known) for argument in term.arguments]))


def _prefix(term: Prefix, known: Known) -> Term:
    action = term.action
    action = put(action, known) if action.index or action.values else action
    return Prefix(action, _later(term.body, known))


def _chain(term: Chain, known: Known) -> Term:
    return type(term)(tuple([instantiate(part, known) for part in term.parts]))


def _input(term: Input, known: Known) -> Term:
    inner = {name: known[name] for name in known.keys() - _bound_by(term.action)}
    return Input(put(term.action, known), _later(term.body, inner))


def _conditional(term: If, known: Known) -> Term:
    condition = simplify(term.condition, known)
    if isinstance(condition, Value):
        return instantiate(term.then if is_true(condition) else term.otherwise, known)
    return If(condition, _later(term.then, known), _later(term.otherwise, known))


def _each_part(term: Term, known: Known) -> Term:
    return term.map(lambda child: put(child, known))


def put(field: Any, known: Known) -> Any:
    """Any part of a term, such as an action or a range, with the known values put in."""
    if isinstance(field, Term):
        return instantiate(field, known)
    if isinstance(field, Variable | Operation):
        return simplify(field, known)
    if isinstance(field, Node):
        return field.map(lambda child: put(child, known))
    return map_nodes(field, lambda node: put(node, known))


def _later(term: Term, known: Known) -> Term:
    """Instantiate a part that may never run, where a division by zero is no error yet."""
    try:
        return instantiate(term, known)
    except InputError as error:
        return Fault(error.message, error.mend)


def _written_out(term: Indexed, known: Known) -> Term:
    inner = {name: value for name, value in known.items() if name != term.variable}
    values, body = put(term.range, known), _later(term.body, inner)
    listed = members(values)
    if listed is None:
        return Indexed(term.operator, term.variable, values, body)
    chain = Sum if term.operator == "sum" else Par
    return chain.of([instantiate(body, {term.variable: value}) for value in listed])


# This runs for every state of a process with parameters, and `match` takes several times as long.
_CASES: dict[type[Term], Callable[[Any, Known], Term]] = {
    Constant: _call,
    Prefix: _prefix,
    Sum: _chain,
    Par: _chain,
    Input: _input,
    If: _conditional,
    Indexed: _written_out,
}


def choice_of_values(term: Input) -> Term:
    """`in(x: 0..1).P`  is  `in(0).P{0/x} + in(1).P{1/x}`"""
    places = term.action.values
    options = [(members(p.range) or ()) if isinstance(p, Binder) else [p] for p in places]
    if prod(map(len, options)) > MAX_RANGE_SIZE:
        message = f"`{term.action}` takes more than the limit of {MAX_RANGE_SIZE:,} values"
        raise InputError(message, mend="Use smaller ranges.")
    return Sum.of(_receiving(term, received) for received in product(*options))


def _receiving(term: Input, received: tuple[Any, ...]) -> Term:
    pairs = zip(term.action.values, received, strict=True)
    known = {place.variable: value for place, value in pairs if isinstance(place, Binder)}
    return Prefix(term.action._replace(values=received), _later(term.body, known))


def _bound_by(action: Action) -> set[str]:
    return {place.variable for place in action.values if isinstance(place, Binder)}


def _free_variables(node: Node) -> frozenset[str]:
    if (free := getattr(node, "free", None)) is None:
        if isinstance(node, Variable):
            return frozenset([node.name])
        parts = [_free_variables(child) for child in node.children()]
        if isinstance(node, Input | Indexed):  # the body is the last child
            parts[-1] -= _bound_by(node.action) if isinstance(node, Input) else {node.variable}
        free = _NONE.union(*parts) or _NONE
        setattr(node, "free", free)  # noqa: B010 (as a field, it would be part of the tree)
    return free
