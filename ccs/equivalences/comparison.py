"""Comparing two processes: by one relation, or by all of them."""

from collections.abc import Sequence

from ccs.equivalences.deciding.decision import Decider, Question
from ccs.equivalences.deciding.findings import BOTH, LEFT, RIGHT
from ccs.equivalences.explaining.explanation import Explanation
from ccs.equivalences.relations import RELATIONS, Relation
from ccs.semantics.infinite.tidying import rules_for_checking
from ccs.semantics.rules import Rules
from ccs.syntax.terms import Term
from ccs.wording import quoted
from prover.base.blocks import Block, Note, Table, Text
from prover.base.errors import LimitReached
from prover.base.limits import Budget
from prover.base.results import Result, Verdict

_WORDS = {Verdict.HOLDS: "yes", Verdict.FAILS: "no", Verdict.UNKNOWN: "?"}
_FORMULA_WIDTH = 48


class Comparison:
    """A question that cannot be answered within the limits raises LimitReached."""

    def __init__(self, rules: Rules, budget: Budget, left: Term, right: Term) -> None:
        rules = rules_for_checking(rules, budget, left, right)
        self._terms = left, right
        self._decider = Decider(rules, budget, left, right)

    def equivalent(self, name: str) -> Result:
        return self._result(Question(RELATIONS[name], BOTH))

    def included(self, name: str) -> Result:
        """Whether the left process is below the right one, in a relation that has a preorder."""
        return self._result(Question(RELATIONS[name], LEFT))

    def table(self) -> Result:
        """All the relations. Those that cannot be decided are marked, and make it `unknown`."""
        questions = [question for relation in RELATIONS.values() for question in _ways(relation)]
        results, limit = {}, None
        try:
            for answer in self._decider.answers(questions):
                results[answer.question] = Explanation(self._terms, answer).result()
        except LimitReached as reached:
            limit = reached
        undecided = Result(Verdict.UNKNOWN, "")
        rows = {
            name: [results.get(question, undecided) for question in _ways(relation)]
            for name, relation in RELATIONS.items()
        }
        return _tabulated(rows, [quoted(term) for term in self._terms], limit)

    def _result(self, question: Question) -> Result:
        (answer,) = self._decider.answers([question])
        return Explanation(self._terms, answer).result()


def _ways(relation: Relation) -> list[Question]:
    return [Question(relation, sides) for sides in ([LEFT, RIGHT] if relation.preorder else [BOTH])]


def _together(ways: Sequence[Result]) -> Result:
    """The result for the equivalence: it fails if a way does, and holds if all do."""
    return min(
        ways, key=lambda way: (way.verdict is not Verdict.FAILS, way.verdict is Verdict.HOLDS)
    )


def _tabulated(
    rows: dict[str, list[Result]], names: list[str], limit: LimitReached | None
) -> Result:
    p, q = names
    lines, relations = [], {}
    for name, ways in rows.items():
        both = _together(ways)
        each_way = [way.verdict for way in ways] if len(ways) > 1 else []
        relations[name] = {"verdict": both.verdict, **both.evidence}
        relations[name] |= zip(("leq", "geq"), each_way, strict=False)
        formula = both.evidence.get("formula", "")
        if len(formula) > _FORMULA_WIDTH:
            formula = formula[: _FORMULA_WIDTH - 3] + "..."
        cells = [_WORDS[verdict] for verdict in each_way] or ["", ""]
        lines.append([name, _WORDS[both.verdict], *cells, formula])
    header = ["relation", "equiv", "leq", "converse", "true of the first, false of the second"]
    details: list[Block] = [Table(header, lines)]
    notes = [
        b for ways in rows.values() for way in ways for b in way.details if isinstance(b, Note)
    ]
    details += notes[:1]
    details.append(Text("`equiv R P Q` and `leq R P Q` explain an entry."))
    count = sum(entry["verdict"] is Verdict.HOLDS for entry in relations.values())
    message = f"{p} and {q} are equivalent under {count} of {len(rows)} relations"
    if limit is None:
        return Result(Verdict.DONE, message, {"relations": relations}, details)
    message = f"some relations between {p} and {q} are not decided: {limit.message}"
    evidence = {"relations": relations, "advice": limit.advice}
    return Result(Verdict.UNKNOWN, message, evidence, details)
