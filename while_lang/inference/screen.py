"""Quick answers about linear facts and arrays, of which the search asks hundreds.

Whatever is not linear arithmetic is forgotten where it gets in the way. So a proof here is a real
one, while a counterexample need not be.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import count

from prover.base.limits import Budget
from while_lang.inference.problem import Unknown
from while_lang.semantics.values import State
from while_lang.solver.rewriting.grounding import Grounding
from while_lang.solver.rewriting.preparation import expanded
from while_lang.solver.smt.encoding import Encoding, is_opaque
from while_lang.solver.smt.query import number_in
from while_lang.solver.smt.z3_process import Expression, bounded, s_expressions
from while_lang.solver.validity import Status
from while_lang.syntax.terms import (
    Apply,
    Binder,
    Num,
    Op,
    Sort,
    Term,
    Var,
    children,
    is_element,
    negation,
    sort_of,
    subterms,
    with_children,
)

_TACTIC = "(then simplify propagate-values solve-eqs (using-params smt :mbqi false))"
_LINEAR_WORK = 1_000_000
_NONLINEAR_WORK = 40_000
_MATCHING_WORK = 150_000
_MOST_REMEMBERED = 20_000
_SHARE_OF_TIME = 0.1  # for one query, where Z3 forgets to count its work


plain = lru_cache(maxsize=_MOST_REMEMBERED)(expanded)


def _is_nonlinear(term: Term) -> bool:
    """Whether the outermost operation is a product of unknowns, or one that Z3 has no theory of."""
    match term:
        case Apply(Unknown()):
            return False
        case Op("*", factors):
            return not any(isinstance(plain(factor), Num) for factor in factors)
    return is_opaque(term)


def _is_beyond_linear(term: Term) -> bool:
    return is_element(term) or isinstance(term, Binder) or _is_nonlinear(term)


@lru_cache(maxsize=_MOST_REMEMBERED)
def is_linear(term: Term) -> bool:
    return not any(map(_is_beyond_linear, subterms(term)))


@lru_cache(maxsize=_MOST_REMEMBERED)
def needs_laws(term: Term) -> bool:
    """Whether there is more to the term than linear arithmetic, arrays and quantifiers."""
    return any(map(_is_nonlinear, subterms(plain(term))))


class Screen:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._encoding = Encoding(native_division=True)
        self._fresh = (Var(f"#witness{number}") for number in count())
        self._without_quantifiers: dict[Term, Term] = {}
        self._linearised: dict[Term, Term] = {}

    def without_quantifiers(self, hypothesis: Term) -> Term:
        if hypothesis not in self._without_quantifiers:
            weaker = Grounding(self._fresh, keep=False).ground(expanded(hypothesis))
            self._without_quantifiers[hypothesis] = weaker
        return self._without_quantifiers[hypothesis]

    def linearised(self, term: Term) -> Term:
        """The term with a variable of its own for each part that is not linear."""
        if term not in self._linearised:
            if not _is_beyond_linear(term):
                result = with_children(term, [self.linearised(one) for one in children(term)])
            else:
                result = Var(next(self._fresh).name, sort_of(term))
            self._linearised[term] = result
        return self._linearised[term]

    def model(self, formulas: Sequence[Term], wanted: Sequence[Var], is_hard: bool) -> State | bool:
        """Values that satisfy the formulas. False if there are none; True if Z3 cannot tell."""
        numbers = [one for one in wanted if one.sort is Sort.INT]
        question = f"(get-value (0 {' '.join([self._encoding.term(one) for one in numbers])}))"
        match self._ask(formulas, _NONLINEAR_WORK if is_hard else _LINEAR_WORK, question):
            case ["unsat", *_]:
                return False
            case ["sat", [_, *pairs]]:
                return {
                    one.name: number_in(p[1]) or 0 for one, p in zip(numbers, pairs, strict=True)
                }
        return True

    def by_matching(self, hypothesis: Term, claim: Term) -> Status:
        """Instantiate quantifiers only at the cells that are spoken of. This fails fast too."""
        match self._ask(
            [hypothesis, negation(claim)], _MATCHING_WORK, "(get-info :reason-unknown)"
        ):
            case ["unsat", *_]:
                return Status.VALID
            case ["sat", *_]:
                return Status.INVALID
            case reply:
                return Status.INVALID if "incomplete" in str(reply) else Status.UNKNOWN

    def _ask(self, formulas: Sequence[Term], work: int, question: str) -> list[Expression]:
        assertions = "".join([f"(assert {self._encoding.term(one)})" for one in formulas])
        script = f"(reset) {self._encoding.declarations()} {assertions}"
        check = f"(check-sat-using {_TACTIC})"
        return s_expressions(bounded(script, check, question, work, self._budget, _SHARE_OF_TIME))
