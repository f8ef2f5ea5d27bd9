"""A student at the prompt, and the checker that judges what they claim."""

from ccs.equivalences.comparison import Comparison
from ccs.syntax.actions import TAU
from ccs.syntax.terms import NIL, Par, Prefix, Sum, subterms
from prover.base.limits import Budget
from prover.base.results import Verdict
from prover.base.source import Source
from prover.render.text import plain_text
from tests.ccs.generate import ACTIONS, random_process, rules_of
from tests.support import Prompt


class Student:
    def __init__(self, *lines):
        self.session = Prompt().session
        self.session.switch("ccs")
        for line in lines:
            assert self.type(line).verdict is not Verdict.ERROR, line

    def type(self, line):
        return list(self.session.run(Source(line).whole))[-1]

    def read(self, line):
        return plain_text(self.type(line))

    @property
    def activity(self):
        return self.session.activities[-1] if self.session.activities else None


def is_related(notion, left, right, rules=None):
    comparison = Comparison(rules or rules_of(), Budget(), left, right)
    ask = comparison.equivalent if notion.both_ways else comparison.included
    return ask(notion.name).verdict is Verdict.HOLDS


def near_pair(rng):
    """Two terms that differ in one place, so that they are often related and often not."""
    term = random_process(rng, 2)
    return term, _changed(rng, term)


def _changed(rng, term):
    if subterms(term) and rng.random() < 0.6:
        chosen = rng.choice(subterms(term))
        changed = _changed(rng, chosen)
        return term.map(lambda child: changed if child is chosen else child)
    silent, extra = Prefix(TAU, term), Prefix(rng.choice(ACTIONS), NIL)
    sums = [Sum((term, other)) for other in (term, silent, extra, NIL)]
    return rng.choice([silent, silent, extra, Par((NIL, NIL)), *sums])
