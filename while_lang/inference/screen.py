"""Quick answers about linear facts, of which the search asks hundreds.

Whatever is not linear arithmetic is forgotten where it gets in the way. So a proof here is a real
one, while a counterexample need not be.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import count

from prover.base.limits import Budget
from while_lang.inference.problem import Unknown
from while_lang.semantics.values import State
from while_lang.solver.encoding import Encoding, is_opaque, symbol
from while_lang.solver.preparation import Grounding, expanded
from while_lang.solver.z3_process import Expression, ask, s_expressions
from while_lang.syntax.terms import (
    Apply,
    Binder,
    Num,
    Op,
    Sort,
    Term,
    Var,
    children,
    sort_of,
    subterms,
    with_children,
)

_TACTIC = "(then simplify propagate-values solve-eqs smt)"
_LINEAR_WORK = 1_000_000
_NONLINEAR_WORK = 40_000
_SHARE_OF_TIME = 0.05  # for one query, where Z3 forgets to count its work


def is_beyond_linear(term: Term) -> bool:
    """Whether the term's outermost operation takes it out of linear arithmetic."""
    match term:
        case Apply(Unknown()):
            return False
        case Op("*", factors):
            return not any(isinstance(expanded(factor), Num) for factor in factors)
    return isinstance(term, Binder) or is_opaque(term) or _is_cell(term)


def _is_cell(term: Term) -> bool:
    return isinstance(term, Op) and term.op == "select"


@lru_cache(maxsize=20_000)
def is_linear(term: Term) -> bool:
    return not any(map(is_beyond_linear, subterms(term)))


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
            if not is_beyond_linear(term):
                result = with_children(term, [self.linearised(one) for one in children(term)])
            else:
                result = Var(next(self._fresh).name, sort_of(term))
            self._linearised[term] = result
        return self._linearised[term]

    def model(self, formulas: Sequence[Term], wanted: Sequence[Var], is_hard: bool) -> State | bool:
        """Values that satisfy the formulas. False if there are none; True if Z3 cannot tell."""
        assertions = "".join([f"(assert {self._encoding.term(one)})" for one in formulas])
        numbers = [one for one in wanted if one.sort is Sort.INT]
        names = " ".join([self._encoding.term(one) for one in numbers])
        seconds = min(self._budget.seconds * _SHARE_OF_TIME, 1e6)
        script = f"""(reset) {self._encoding.declarations()} {assertions}
            (set-option :rlimit {_NONLINEAR_WORK if is_hard else _LINEAR_WORK})
            (set-option :timeout {seconds * 1000:.0f}) (check-sat-using {_TACTIC})
            (set-option :rlimit 0) (set-option :timeout 4294967295) (get-value (0 {names}))"""
        match s_expressions(ask(script, self._budget, seconds + 0.5)):
            case ["unsat", *_]:
                return False
            case ["sat", list(pairs)]:
                values = {str(pair[0]).strip("|"): _integer(pair[1]) for pair in pairs[1:]}
                return {one.name: values[symbol(one).strip("|")] for one in numbers}
        return True


def _integer(reply: Expression) -> int:
    if isinstance(reply, list):
        return -_integer(reply[1]) if reply[0] == "-" else 0
    return int(reply) if reply.isdigit() and len(reply) < 1000 else 0
