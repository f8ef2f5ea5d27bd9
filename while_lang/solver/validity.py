"""Is an assertion true in every state? A "no" comes with a state that the evaluator confirmed."""

from collections.abc import Sequence
from contextlib import suppress
from enum import Enum, auto
from typing import NamedTuple

from prover.base.limits import Budget
from while_lang.semantics.arithmetic import Fault, NoValue
from while_lang.semantics.evaluator import Environment, Evaluator
from while_lang.semantics.values import Array, State, Value, literal
from while_lang.solver.allowance import Allowance
from while_lang.solver.attempts import ATTEMPTS, ONE_SHOT, Attempt, Effort, Form
from while_lang.solver.rewriting.forms import Negation
from while_lang.solver.rewriting.preparation import LONGEST_LITERAL, expanded
from while_lang.solver.smt.encoding import is_opaque
from while_lang.solver.smt.query import Query
from while_lang.solver.theories.facts import Facts, with_arguments
from while_lang.solver.theories.matching import Lemma
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import (
    TRUE,
    Binder,
    Num,
    Op,
    Sort,
    Term,
    Var,
    children,
    conj,
    hypotheses,
    implies,
    is_element,
    negation,
    parts_that,
    sort_of,
    subterms,
    within,
)

__all__ = ["Answer", "Effort", "Solver", "Status"]

_WORK_PER_CHARACTER = 10  # a long formula is allowed more work
_MOST_INSPECTED = 100
_STEPS_TO_CONFIRM = (1_500, 1_500, 6_000, 100_000)  # by effort; Z3's models can be huge
_MOST_ENTRIES = 24
_NEAT_SIZES = (2, 6, 40, 1000)


class Status(Enum):
    VALID = auto()
    INVALID = auto()
    UNKNOWN = auto()


class Answer(NamedTuple):
    status: Status
    state: State | None = None  # if it is invalid: a state in which it is not true
    unspecified: bool = False  # there it is not false either: that depends on the likes of 1/0
    suspect: State | None = None  # if it is unknown: a model of Z3's that was not confirmed


class Solver:
    def __init__(self, budget: Budget, lemmas: Sequence[Lemma] = ()) -> None:
        self.budget = Allowance(budget)
        self.lemmas = tuple(lemmas)
        self.evaluator = Evaluator(self.budget, self._truth_by_proof)
        self._searches: dict[Term, _Search] = {}

    def decide(self, term: Term, effort: Effort = Effort.FULL) -> Answer:
        """Asked again with more effort, this goes on where it had stopped."""
        if term == TRUE:
            return Answer(Status.VALID)
        if term not in self._searches:
            self._searches[term] = _Search(term, self.evaluator, self.lemmas)
        return self._searches[term].answer(effort)

    def one_shot(self, term: Term) -> Answer:
        """Ask Z3 just once: for large formulas, where a model would be a lucky find."""
        return _Search(term, self.evaluator, (), [ONE_SHOT]).answer(Effort.GLANCE)

    def proves(self, term: Term, effort: Effort = Effort.QUICK) -> bool:
        return self.decide(term, effort).status is Status.VALID

    def example(self, term: Term, effort: Effort = Effort.NORMAL) -> State | None:
        """A state in which the assertion is true, if one is found."""
        answer = self.decide(negation(term), effort)
        return None if answer.unspecified else answer.state

    def neatest(self, term: Term, answer: Answer) -> Answer:
        """A counterexample with small numbers, in place of the one that was found."""
        numbers = parts_that(_is_stored_number, expanded(term))
        for size in _NEAT_SIZES if answer.state and not answer.unspecified else ():
            small = conj(*[within(number, (Num(-size), Num(size))) for number in numbers])
            if answer.state and self.evaluator.truth(small, answer.state):
                break
            neater = self.decide(implies(small, term), Effort.QUICK)
            if neater.state is not None and not neater.unspecified:
                return neater
        return answer

    def _truth_by_proof(self, term: Term, state: Environment) -> bool | None:
        values = {variable: state[variable.name] for variable in free_variables(term)}
        if not all(map(_is_modest, values.values())):
            return None
        closed = substitute(term, {variable: literal(value) for variable, value in values.items()})
        self.evaluator.step(5_000 if any(map(is_opaque, subterms(term))) else 500, limited=True)
        for truth, claim in ((True, closed), (False, negation(closed))):
            search = _Search(claim, Evaluator(self.budget), self.lemmas)
            if search.answer(Effort.QUICK).status is Status.VALID:
                return truth
        return None


class _Search:
    """The attempts at one formula: each looks for a model of its negation."""

    def __init__(
        self,
        term: Term,
        evaluator: Evaluator,
        lemmas: Sequence[Lemma] = (),
        attempts: Sequence[Attempt] = ATTEMPTS,
    ) -> None:
        self._term = term
        self._evaluator = evaluator
        self._lemmas = lemmas
        self._negation = Negation(term, evaluator, self._is_plainly_valid)
        self._remaining = list(attempts)
        self._best = Answer(Status.UNKNOWN)

    def answer(self, effort: Effort) -> Answer:
        while self._remaining and self._remaining[0].effort <= effort:
            if final := self._try(self._remaining[0]):
                self._best, self._remaining = final, []
            del self._remaining[:1]
        return self._best

    def _try(self, attempt: Attempt) -> Answer | None:
        cases = self._negation.formulas(attempt)
        for case in cases:
            with self._evaluator.impatient(_STEPS_TO_CONFIRM[attempt.effort]):
                answer = self._solve(case, attempt)
            if answer is None or answer.status is not Status.VALID:
                return answer
        return Answer(Status.VALID) if cases and attempt.form is not Form.SMALL else None

    def _solve(self, formula: Term, attempt: Attempt) -> Answer | None:
        """VALID if the formula has no model; INVALID if it has a real one."""
        facts = Facts(formula, self._evaluator, self._negation.fresh)
        facts.collect(attempt.level, self._lemmas)
        general = [lemma.closed() for lemma in self._lemmas if attempt.general_lemmas]
        for _ in range(attempt.refinements + 1):
            formulas = [formula, *facts.found, *general]
            query = Query(formulas, self._evaluator.budget, attempt.native_division)
            reply = query.run(attempt.tactic, attempt.work + _WORK_PER_CHARACTER * len(query.text))
            if reply != "sat":
                return Answer(Status.VALID) if reply == "unsat" else None
            state, known = query.state(free_variables(self._term)), len(facts.found)
            wrong = _misjudged(query, parts_that(is_opaque, formula), state, self._evaluator)
            if confirmed := self._confirmed(state):
                return confirmed
            if not wrong and formula is self._negation.whole and self._is_unspecified(state):
                self._best = Answer(Status.INVALID, state, unspecified=True)
            elif self._best.status is Status.UNKNOWN:
                self._best = Answer(Status.UNKNOWN, suspect=state)
            for term, arguments in wrong if attempt.refinements else ():
                facts.pin(term, arguments)
            if len(facts.found) == known:
                break
        return None

    def _is_plainly_valid(self, claim: Term) -> bool:
        return _Search(claim, self._evaluator).answer(Effort.GLANCE).status is Status.VALID

    def _confirmed(self, state: State) -> Answer | None:
        """Z3 may be wrong about `y = z!`. Putting that right often gives a real counterexample."""
        if self._evaluator.truth(self._term, state) is False:
            return Answer(Status.INVALID, state)
        mended = dict(state)
        for fact in hypotheses(self._term):
            match fact:
                case Op("=", (Var(name), value)) | Op("=", (value, Var(name))):
                    with suppress(NoValue):
                        mended[name] = self._evaluator.specified(value, mended)
        if mended != state and self._evaluator.truth(self._term, mended) is False:
            return Answer(Status.INVALID, mended)
        return None

    def _is_unspecified(self, state: State) -> bool:
        try:
            self._evaluator.specified(self._term, state)
        except NoValue as cause:
            return isinstance(cause, Fault)
        return False


def _is_stored_number(term: Term) -> bool:
    return is_element(term) or (isinstance(term, Var) and term.sort is Sort.INT)


def _is_modest(value: Value) -> bool:
    """Whether a value is small enough to be written into a formula."""
    if isinstance(value, Array):
        entries = value.exceptions().values()
        return len(entries) <= _MOST_ENTRIES and all(map(_is_modest, [*entries, value.default]))
    return value.bit_length() <= LONGEST_LITERAL


def _misjudged(
    query: Query, terms: Sequence[Term], state: State, evaluator: Evaluator
) -> list[tuple[Term, list[int | None]]]:
    """The terms whose value in the model may not be their real one, with their arguments there."""
    wrong = []
    for term in terms[:_MOST_INSPECTED]:
        parts = children(term)[:2] if isinstance(term, Binder) else children(term)
        claimed, *read = query.values([term, *[p for p in parts if sort_of(p) is Sort.INT]])
        arguments = [read.pop(0) if sort_of(part) is Sort.INT else None for part in parts]
        pinned = with_arguments(term, arguments)
        try:
            is_known = all(variable.name in state for variable in free_variables(pinned))
            is_right = is_known and evaluator.specified(pinned, state) == claimed
        except NoValue as cause:
            is_right = isinstance(cause, Fault)  # it is unspecified, so any value will do
        if not is_right:
            wrong.append((term, arguments))
    return wrong
