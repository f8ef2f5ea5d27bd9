"""Choosing instances of a general fact. Any instance is true, so matching can be loose."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from while_lang.solver.rewriting.preparation import expanded
from while_lang.solver.smt.encoding import is_opaque
from while_lang.syntax.substitution import free_variables, fresh, instance, substitute
from while_lang.syntax.terms import (
    Apply,
    Binder,
    Num,
    Op,
    Term,
    Var,
    children,
    conj,
    implies,
    is_element,
    plus,
    sort_of,
    subterms,
    within,
)

Binding = dict[Var, Term]

_MOST_INSTANCES = 64  # of one fact, in one round


class Law(NamedTuple):
    """A statement that is true for all values of its variables, wanted where all patterns match."""

    patterns: tuple[Term, ...]
    statement: Term

    def instances(self, terms: Sequence[Term]) -> list[Term]:
        found = []
        for chosen in product(*[_like(pattern, terms) for pattern in self.patterns]):
            binding: Binding = {}
            for pattern, term in zip(self.patterns, chosen, strict=True):
                _match(pattern, term, binding)
            matched = tuple(substitute(pattern, binding) for pattern in self.patterns)
            if matched == chosen and len(set(chosen)) == len(chosen):
                found.append(substitute(self.statement, binding))
            if len(found) >= _MOST_INSTANCES:
                break
        return found


class Lemma:
    """A statement that was proved for all values of its variables."""

    def __init__(self, statement: Term, fixed: Sequence[Var] = ()) -> None:
        """The `fixed` variables stand for themselves, as in an induction hypothesis."""
        self.statement = expanded(opened(statement))
        self.variables = [one for one in free_variables(self.statement) if one not in fixed]
        parts = [
            part
            for part in subterms(self.statement, under_binders=False)
            if (is_opaque(part) or is_element(part)) and set(free_variables(part)) - set(fixed)
        ]
        self._patterns = list(filter(is_opaque, parts)) or parts

    def closed(self) -> Term:
        whole = self.statement
        for variable in self.variables:
            whole = Binder("forall", variable, None, whole)
        return whole

    def instances(self, terms: Sequence[Term], others: Sequence[Term]) -> list[Term]:
        """Instances about the terms. A variable that no pattern fixes is tried with `others`."""
        starts = [found for one in self._patterns for found in self._extended({}, one, terms)]
        bindings = [
            complete
            for start in (starts if self._patterns else [{}])
            for complete in islice(self._completed(start, terms, others), _MOST_INSTANCES // 2)
        ]
        return [substitute(self.statement, one) for one in bindings[: 2 * _MOST_INSTANCES]]

    def _extended(self, known: Binding, pattern: Term, terms: Sequence[Term]) -> Iterator[Binding]:
        for term in _like(pattern, terms):
            found: Binding = {}
            _match(pattern, term, found)
            yield {one: found[one] for one in self.variables if one in found} | known

    def _completed(
        self, known: Binding, terms: Sequence[Term], others: Sequence[Term]
    ) -> Iterator[Binding]:
        missing = [one for one in self.variables if one not in known]
        if not missing:
            yield known
            return
        larger = [
            found
            for pattern in self._patterns
            for found in self._extended(known, pattern, terms)
            if len(found) > len(known)
        ]
        tried = [other for other in others if sort_of(other) is missing[0].sort]
        for binding in larger or [known | {missing[0]: other} for other in tried]:
            yield from self._completed(binding, terms, others)


def opened(statement: Term) -> Term:
    """The statement with the variables of its leading `forall`s set free."""
    premises = []
    taken = {variable.name for variable in free_variables(statement)}
    while True:
        match statement:
            case Binder("forall", bound, bounds):
                taken.add((variable := fresh(bound, taken)).name)
                premises.append(within(variable, bounds))
                statement = instance(statement, variable)
            case Op("==>", (premise, Binder("forall") as conclusion)):
                premises.append(premise)
                statement = conclusion
            case _:
                return implies(conj(*premises), statement)


def _head(term: Term) -> object:
    match term:
        case Op(head) | Apply(head) | Binder(head):
            return head
    return None


def _like(pattern: Term, terms: Sequence[Term]) -> list[Term]:
    return [term for term in terms if _head(term) == _head(pattern)]


def _match(pattern: Term, term: Term, binding: Binding) -> None:
    """Bind what can be bound. Parts that do not fit are passed over."""
    match pattern, term:
        case Var(), _ if sort_of(term) is pattern.sort:
            binding.setdefault(pattern, term)
        case Op("+" | "-" as sign, (rest, Num(amount))), _ if sort_of(term) is sort_of(rest):
            _match(rest, plus(term, -amount if sign == "+" else amount), binding)
        case Binder(), Binder() if pattern.kind == term.kind:
            inner: Binding = {}
            _match(pattern.body, term.body, inner)
            for variable, value in inner.items():
                if variable != pattern.var and term.var not in free_variables(value):
                    binding.setdefault(variable, value)
            for part, other in zip(pattern.bounds or (), term.bounds or (), strict=False):
                _match(part, other, binding)
        case _ if _head(pattern) == _head(term):
            for part, other in zip(children(pattern), children(term), strict=False):
                _match(part, other, binding)
