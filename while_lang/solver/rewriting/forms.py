"""The negation of a claim, in each of the forms in which an attempt can put it to Z3."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.ranges import implied_bounds
from while_lang.solver.attempts import Attempt, Form
from while_lang.solver.rewriting.cases import cases_of, is_worth_splitting
from while_lang.solver.rewriting.grounding import Grounding, points_of
from while_lang.solver.rewriting.preparation import expanded
from while_lang.solver.rewriting.stepping_stones import stepping_stones
from while_lang.solver.smt.encoding import is_opaque
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import (
    Apply,
    Binder,
    Num,
    Op,
    Sort,
    Term,
    Var,
    children,
    conj,
    disj,
    has_quantifier,
    is_product,
    negation,
    op,
    sort_of,
    subterms,
    within,
)


class Negation:
    def __init__(self, claim: Term, evaluator: Evaluator, is_valid: Callable[[Term], bool]) -> None:
        self.fresh: Iterator[Var] = (Var(f"#{number}") for number in count())
        self._claim = claim
        self._evaluator = evaluator
        self._is_valid = is_valid
        self.whole = self._negated(spell_out=False)
        self._is_quantified = has_quantifier(self.whole)

    def _negated(self, spell_out: bool) -> Term:
        return Grounding(self.fresh).ground(negation(expanded(self._claim, spell_out)))

    def formulas(self, attempt: Attempt) -> list[Term]:
        """The formulas that must all have no model; none if the attempt does not apply."""
        whole = self.whole
        match attempt.form:
            case Form.ARITHMETIC:
                return [whole] if self._is_quantified and _is_linear_arithmetic(whole) else []
            case Form.CASES:
                return cases_of(whole) if is_worth_splitting(whole) else []
            case Form.STEPPING_STONES:
                spelled_out = self._negated(True) if has_quantifier(self._claim) else whole
                stones = stepping_stones(spelled_out, self._evaluator, self._is_valid)
                return [] if stones is None else [stones]
            case Form.INSTANCES:
                return [self._instances(points_of(whole))] if self._is_quantified else []
            case Form.SMALL:
                instances = self._instances([Num(at) for at in range(-1, attempt.size + 1)])
                limits = list(_smallness(attempt.size, whole, instances))
                return [conj(instances, *limits)] if limits or self._is_quantified else []
        return [whole]

    def _instances(self, points: Sequence[Term]) -> Term:
        return Grounding(self.fresh, points, keep=False).ground(self.whole)


def _is_linear_arithmetic(formula: Term) -> bool:
    parts = subterms(formula)
    return not any(is_opaque(p) or is_product(p) or sort_of(p) is Sort.ARRAY for p in parts)


def _smallness(size: int, *formulas: Term) -> Iterator[Term]:
    """Conditions under which ranges are short, arguments small and values specified."""
    for part in dict.fromkeys(subterms(*formulas, under_binders=False)):
        match part:
            case Binder() if bounds := part.bounds or implied_bounds(part):
                inside = conj(op("<=", -1, bounds[0]), op("<=", bounds[1], size))
                yield disj(op("<", bounds[1], bounds[0]), inside)
            case Op("!", (argument,)) | Op("^", (_, argument)):
                yield within(argument, (Num(0), Num(size)))
            case Op("/" | "%", (_, divisor)) if is_opaque(part):
                yield op("!=", divisor, 0)
            case Op("gcd") | Apply():
                numbers = [arg for arg in children(part) if sort_of(arg) is Sort.INT]
                yield from (
                    op("<=", op("abs", one), size) for one in numbers if free_variables(one)
                )
