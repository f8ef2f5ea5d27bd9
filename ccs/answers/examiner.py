"""Which CCS answers are fair, and what a teacher can demand of them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import cast

from ccs.arguments import Reader
from ccs.equivalences.relations import RELATIONS
from ccs.language import Ccs
from ccs.logic.evaluator import is_recursive
from ccs.logic.formulas.fixed_points import subformulas
from ccs.logic.formulas.names import expand
from ccs.semantics.exploration import explore
from ccs.semantics.names.guardedness import unguarded
from ccs.syntax.formulas import Box, Diamond, Formula, Named
from ccs.syntax.nodes import descendants
from ccs.syntax.terms import (
    Constant,
    ProcessVariable,
    Rec,
    Term,
    constant,
    is_capitalised,
    subterms,
)
from prover.base.commands import Call
from prover.base.errors import InputError
from prover.base.examiner import (
    Answer,
    Defined,
    Demand,
    Examiner,
    Rules,
    UnfairAnswer,
    judged,
    within_bound,
)
from prover.base.results import Result

_COMPARISONS = ("bisim", "wbisim", "equiv", "leq", "isomorphic")
_SYMBOL = re.compile(r"\w[\w'^#-]*|==>|<<|>>|\[\[|\]\]|\S")
# What an operator is short for, so that avoiding `|` also means avoiding these.
_STANDS_FOR = {"par": ["|"], "sum": ["+"], "==>": ["not"]}


class CcsExaminer(Examiner):
    definition_commands = ("definition", "set", "range")

    def __init__(self, language: Ccs, rules: Rules) -> None:
        self._known = language.known
        self._rules = rules

    def vet(self, answer: Answer) -> None:
        """A new name must not change the meaning of the sheet's own text."""
        if isinstance(answer.phrase, Defined):
            for name in set(answer.phrase.names) - set(answer.phrase.asked):
                if not is_capitalised(name.split()[-1]):  # `a = ...` would replace the action a
                    message = f"`{name}` would be confused with an action"
                    raise UnfairAnswer(message, answer.span, "Start it with a capital letter.")
                if name.split()[-1] in self._known.formulas:
                    message = f"`{name}` is a formula, and the exercise asks for processes"
                    raise UnfairAnswer(message, answer.span, "Leave it out.")

    def vet_check(self, command: str, call: Call) -> None:
        """An answer may not be built from the very process that it is compared with."""
        if command not in _COMPARISONS:
            return
        reader = Reader(call)
        if command in ("equiv", "leq"):
            reader.word(RELATIONS, "relation")
        sides = [(reader.process(), reader.last.text) for _ in range(2)]
        behind = [self._answers_behind(term, text) for term, text in sides]
        for mine, other in ((0, 1), (1, 0)):
            for answer in behind[mine] if not behind[other] else ():
                barred = self._barred(sides[other][0], *sides[mine])
                if used := sorted(barred.intersection(self._reached(answer))):
                    message = f"`{answer.name}` uses `{used[0]}`, which it is meant to implement"
                    mend = "Build it from other parts. (A teacher can `allow` a name.)"
                    raise UnfairAnswer(message, answer.span, mend)

    def _answers_behind(self, term: Term, text: str) -> list[Answer]:
        names = set(self._known.reachable(self._names_in(term)))
        texts = [text, *(self._known.processes[name].span.text for name in names)]
        holes = {hole for one in texts for hole in re.findall(r"\?(\w+)", one)}
        return [
            answer
            for answer in self._rules.answers.values()
            if answer.name in holes
            or (isinstance(answer.phrase, Defined) and not names.isdisjoint(answer.phrase.names))
        ]

    def _barred(self, specification: Term, implementation: Term, written: str) -> set[str]:
        """The specification's name, and what that is short for, as in `Spec = B(0)`.

        The parts of one such as `A | B` may come after a prefix, as the expansion law has them.
        A context that the sheet has written on both sides is no part of it.
        """
        free = {*self._rules.allowed, *_SYMBOL.findall(written)}
        names = [name for name in self._names_in(specification) if name not in free]
        is_compound = len(names) > 1
        for name in names:
            body = self._known.body(name)
            if isinstance(body, Constant) and body.name not in (*names, *free):
                names.append(body.name)
        return set(names) & self._first_names(implementation) if is_compound else set(names)

    def _first_names(self, term: Term) -> set[str]:
        """The processes that a term starts as, with no prefix in front."""
        found: set[str] = set()
        waiting = [term]
        while waiting:
            new = {one.name for one in unguarded(waiting.pop(), conditional=True)} - found
            found |= new
            waiting += [self._known.body(name) for name in new if name in self._known.processes]
        return found

    def _names_in(self, term: Term) -> list[str]:
        """Each use of a defined process. `rec P. a.P` has none."""
        if isinstance(term, Constant | ProcessVariable):
            return [term.name] if term.name in self._known.processes else []
        bound = term.variable if isinstance(term, Rec) else None
        return [name for part in subterms(term) for name in self._names_in(part) if name != bound]

    def _reached(self, answer: Answer) -> Iterator[str]:
        """The processes that an answer defines or uses, however indirectly."""
        if isinstance(answer.phrase, Defined):
            return self._known.reachable(
                n for n in answer.phrase.names if n in self._known.processes
            )
        is_term = isinstance(answer.phrase, Term)
        return self._known.reachable(self._names_in(cast(Term, answer.phrase)) if is_term else [])

    def symbols(self, answer: Answer) -> Sequence[str]:
        trees = [self._known.processes[name].body for name in self._reached(answer)]
        match answer.phrase:
            case Formula() as formula:
                texts = [str(one) for one in self._with_definitions(formula)]
            case Defined():
                texts = [str(tree) for tree in trees]
            case Term() as term:
                texts = [str(tree) for tree in (term, *trees)]
            case _ if answer.kind == "trace":
                return [str(action) for action in cast(Sequence[object], answer.phrase)]
            case _:
                texts = [answer.span.text]
        symbols = _SYMBOL.findall(" ".join(texts))
        linking = ["|", "\\"] if ">>" in symbols and answer.kind != "formula" else []
        return symbols + linking + [more for one in symbols for more in _STANDS_FOR.get(one, ())]

    def _with_definitions(self, formula: Formula) -> list[Formula]:
        found = [formula]
        for one in found:
            used = (node.name for node in descendants(one) if isinstance(node, Named))
            bodies = (
                self._known.formulas[name].body for name in used if name in self._known.formulas
            )
            found += [body for body in dict.fromkeys(bodies) if body not in found]
        return found

    def demands(self) -> Mapping[str, Demand]:
        return {"depth": self._depth, "states": self._states}

    def _depth(self, answer: Answer, call: Call) -> Result:
        if not isinstance(answer.phrase, Formula):
            raise InputError(f"only a formula has a depth, and `?{answer.name}` is none", call.span)
        formula = expand(answer.phrase, self._known, answer.span).formula
        if is_recursive(formula):
            return judged(False, f"`{answer.name}` is recursive, so its depth has no bound")
        return within_bound(answer, "depth", _modal_depth(formula, {}), call.argument)

    def _states(self, answer: Answer, call: Call) -> Result:
        reader = Reader(call)
        match answer.phrase:
            case Term() as term:
                process = self._known.checked(term, answer.span)
            case Defined(_, [first, *_]):
                process = self._known.checked(constant(first), answer.span)
            case _:
                raise InputError(f"`?{answer.name}` is no process, so it has no states", call.span)
        states = explore(reader.rules, call.budget, process).states
        return within_bound(answer, "a state count of", states, call.argument)


def _modal_depth(formula: Formula, known: dict[Formula, int]) -> int:
    if formula not in known:
        below = max((_modal_depth(part, known) for part in subformulas(formula)), default=0)
        known[formula] = below + isinstance(formula, Diamond | Box)
    return known[formula]
