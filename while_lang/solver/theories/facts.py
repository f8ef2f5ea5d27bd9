"""The true facts about uninterpreted functions that go to Z3 along with a formula."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice, permutations, zip_longest

from while_lang.semantics.arithmetic import NoValue
from while_lang.semantics.evaluator import Evaluator
from while_lang.solver.rewriting.grounding import Grounding, points_of
from while_lang.solver.rewriting.preparation import MOST_FACTORS, constant, expanded
from while_lang.solver.smt.encoding import abstracted, is_opaque
from while_lang.solver.theories import folds
from while_lang.solver.theories.closed_forms import closed_form
from while_lang.solver.theories.divisibility import exact_divisions
from while_lang.solver.theories.laws import LAWS, laws_of
from while_lang.solver.theories.matching import Lemma
from while_lang.syntax.substitution import free_variables, unfolded
from while_lang.syntax.terms import (
    TRUE,
    Apply,
    Binder,
    Num,
    Op,
    Sort,
    Term,
    Var,
    children,
    is_division,
    is_element,
    is_product,
    op,
    parts_that,
    plus,
    replaced,
    sort_of,
    subterms,
    with_children,
)

_MOST_TERMS = 300  # that get facts in one round
_MOST_PAIRS = 45
_MOST_REARRANGED = 4
_MOST_WRITTEN_OUT = 300  # terms of a sum
_MOST_ELEMENTS = 14


def with_arguments(term: Term, values: Sequence[int | None]) -> Term:
    """The term with numbers for its first arguments, where they are given."""
    parts = zip_longest(children(term), values)
    return with_children(term, [old if new is None else Num(new) for old, new in parts])


class Facts:
    """Collects facts about the terms of one formula. Each round also covers the new terms."""

    def __init__(self, formula: Term, evaluator: Evaluator, fresh: Iterator[Var]) -> None:
        self.found: dict[Term, None] = {}
        self._formula = formula
        self._evaluator = evaluator
        self._fresh = fresh
        self._terms = dict.fromkeys(parts_that(is_opaque, formula))
        self._done: set[Term] = set()

    def collect(self, level: int, lemmas: Sequence[Lemma]) -> None:
        """The higher the level, the more laws are used and the deeper definitions are unfolded."""
        self._add(self._across_stores())
        products = parts_that(is_product, self._formula)[:_MOST_TERMS]
        elements = parts_that(is_element, self._formula)[:_MOST_ELEMENTS] if lemmas else []
        self._add(exact_divisions(self._formula, self._evaluator) if products else ())
        self._add(self._rearrangements(level))
        others: list[Term] = [*free_variables(self._formula)[:12], Num(0)] if level > 1 else []
        for round_number in range(level):
            terms = list(self._terms)[:_MOST_TERMS]
            fresh_terms = [term for term in terms if term not in self._done]
            self._done.update(fresh_terms)
            self._add(fact for term in fresh_terms for fact in self._definition(term))
            if round_number == 0:
                self._add(self._laws(terms + products, level))
            else:
                self._add(self._laws(fresh_terms, 0))
            if round_number < 2:
                self._add(
                    fact for lemma in lemmas for fact in lemma.instances(terms + elements, others)
                )
            if round_number == 0 and level > 1:
                self._add(self._between_folds(terms, level))
        self._add(self._laws([term for term in self._terms if is_division(term)], 0))

    def _add(self, facts: Iterable[Term]) -> None:
        for fact in list(facts):
            self._evaluator.step(8)
            if (plain := expanded(fact)) != TRUE and plain not in self.found:
                grounded = Grounding(self._fresh).ground(plain)
                self.found[grounded] = None
                self._terms.update(dict.fromkeys(parts_that(is_opaque, grounded)))

    def _laws(self, terms: Sequence[Term], level: int) -> Iterator[Term]:
        """At level 0, only the first level's laws about a single term."""
        for operation in LAWS:
            if any(isinstance(term, Op) and term.op == operation for term in terms):
                for law in laws_of(operation, max(level, 1)):
                    if level or len(law.patterns) == 1:
                        yield from law.instances(terms)

    def _definition(self, term: Term) -> Iterator[Term]:
        if isinstance(term, Binder):
            yield folds.unfolding(term)
            yield folds.size_bounds(term, next(self._fresh), next(self._fresh))
        elif (value := self._value(term)) is not None:
            yield _equation(term, value)
        elif isinstance(term, Apply):
            yield _equation(term, unfolded(term))

    def _value(self, term: Term) -> Term | None:
        if all(isinstance(arg, Num) for arg in children(term)):
            with suppress(NoValue):
                return constant(self._evaluator.specified(term, {}))
        return None

    def _across_stores(self) -> Iterator[Term]:
        """Relate a sum over an array to the same sum before the array was written to."""
        pending = [term for term in self._terms if isinstance(term, Binder)]
        equations = _array_equations(self._formula) if pending else {}
        for fold in islice(pending, _MOST_TERMS // 4):
            for array in [part for part in abstracted(fold)[1] if sort_of(part) is Sort.ARRAY]:
                for earlier, index in _sources(array, equations):
                    before = replace(fold, body=replaced(fold.body, array, earlier))
                    if index is not None:
                        yield folds.one_changed(fold, before, index, next(self._fresh))
                    if before not in pending:
                        pending.append(before)
        self._terms.update(dict.fromkeys(pending))

    def _rearrangements(self, level: int) -> Iterator[Term]:
        found = [term for term in self._terms if isinstance(term, Binder)][:_MOST_REARRANGED]
        sums, fresh = [fold for fold in found if fold.kind == "sum"], self._fresh
        for one, other in permutations(sums, 2):
            yield from folds.horner(one, other, fresh)
        if level > 1:
            yield from folds.scaled(self._formula)
        if level > 2:
            yield from map(closed_form, found)
            for one, other in combinations(sums, 2):
                yield folds.reversal(one, other, next(fresh))
                for total in [None, *[third for third in sums if third not in (one, other)]]:
                    yield folds.added(one, other, total, next(fresh))

    def _between_folds(self, terms: Sequence[Term], level: int) -> Iterator[Term]:
        found, fresh = [term for term in terms if isinstance(term, Binder)], self._fresh
        pairs = [(one, other) for one, other in combinations(found, 2) if one.kind == other.kind]
        for one, other in pairs[:_MOST_PAIRS]:
            yield folds.alike(one, other, next(fresh))
            for part, whole in permutations((one, other)):
                low, high = folds.bounds_of(part)
                if whole.body == part.body:
                    yield from (folds.split(whole, high), folds.split(whole, plus(low, -1)))
                elif level > 2 and one.kind == "sum":
                    yield folds.dominated(part, whole, next(fresh))
        points = points_of(self._formula)[:6] if found else []
        for fold in found[:8]:
            witness = next(fresh)
            yield from (folds.at_point(fold, point, witness) for point in points)
            if fold.kind == "sum" and level > 2:
                yield folds.constant_terms(fold, next(fresh))

    def pin(self, term: Term, arguments: Sequence[int | None]) -> None:
        """Add the exact meaning of a term where its numeric arguments have the given values."""
        if isinstance(term, Binder):
            low, high = arguments[:2]
            if low is not None and high is not None and high - low < _MOST_WRITTEN_OUT:
                self._add([folds.written_out(term, low, high)])
            return
        pinned = with_arguments(term, arguments)
        match term, pinned:
            case Op("^", (base, exponent)), Op(_, (_, Num(value))) if 0 <= value <= MOST_FACTORS:
                exact = op("=", term, op("^", base, value))
                self._add([op("==>", op("=", exponent, value), exact)])
            case Op("^", (base, exponent)), Op(_, (at, to)) if exact_value := self._value(pinned):
                here = op("and", op("=", base, at), op("=", exponent, to))
                self._add([op("==>", here, op("=", term, exact_value))])
            case _ if not is_division(term):
                self._unfold_fully(pinned)

    def _unfold_fully(self, term: Term) -> None:
        pending = [term]
        for call in islice(pending, _MOST_WRITTEN_OUT // 4):
            facts = [expanded(fact) for fact in self._definition(call)]
            self._add(facts)
            calls = [found for found in parts_that(is_opaque, *facts) if isinstance(found, Apply)]
            pending += [found for found in calls if found not in pending]


def _equation(call: Term, body: Term) -> Term:
    return op("<==>" if sort_of(call) is Sort.BOOL else "=", call, body)


def _array_equations(formula: Term) -> dict[Term, Term]:
    return {
        part.args[0]: part.args[1]
        for part in subterms(formula, under_binders=False)
        if isinstance(part, Op) and part.op == "=" and sort_of(part.args[0]) is Sort.ARRAY
    }


def _sources(array: Term, equations: dict[Term, Term]) -> list[tuple[Term, Term | None]]:
    """The arrays that this one may come from, each with the index at which it differs, if any."""
    match equations.get(array, array):
        case Op("store", (earlier, index, _)):
            return [(earlier, index)]
        case Op("if", (_, then, otherwise)):
            return [(then, None), (otherwise, None)]
        case other:
            return [(other, None)]
