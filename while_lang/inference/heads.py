"""The loop heads of a triple, and the variables that are worth speaking of at each."""

from while_lang.syntax.liveness import live_before, reads
from while_lang.syntax.programs import (
    If,
    Loop,
    Program,
    Repeat,
    Seq,
    Triple,
    While,
    assigned,
    loops,
    terms_of,
    variables,
)
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Num, Op, Sort, Term, Var, conjuncts, current, old

_MOST_NUMBERS = 14


class Head:
    """The point at which a loop's invariant holds. Numbers that are left out get no guesses."""

    def __init__(
        self, loop: While | Repeat, visible: list[Var], left_out: set[Var], frame: bool
    ) -> None:
        self.loop = loop
        self.frame = frame
        self.assigned = set(assigned(loop))
        self.arrays = [one for one in visible if one.sort is Sort.ARRAY]
        numbers = [one for one in visible if one.sort is Sort.INT and one not in left_out]
        self.fixed = [one for one in numbers if one not in self.assigned]
        self.changing = [one for one in numbers if one in self.assigned]
        self.numbers = self.fixed + self.changing
        self.visible = {*visible}

    def contains(self, other: "Head") -> bool:
        return any(inner is other.loop for inner in loops(self.loop.body))

    def can_state(self, term: Term) -> bool:
        """Whether a fact makes sense here, and says more than the frame rule keeps anyway."""
        mentioned = set(free_variables(term))
        return mentioned <= self.visible and not (
            self.frame and self.assigned.isdisjoint(mentioned)
        )


def heads_of(triple: Triple, frame: bool) -> list[Head]:
    """One head for each loop, in the order of the text."""
    live_at: list[tuple[While | Repeat, set[Var]]] = []
    inputs = live_before(triple.program, set(free_variables(triple.post)), live_at)
    written, everything = set(assigned(triple.program)), variables(triple)
    mentioned = free_variables(*terms_of(triple))
    inputs = inputs - _named_by_precondition(triple.pre, written)
    heads = []
    for loop, live in reversed(live_at):
        ordered = dict.fromkeys([*variables(loop), *map(current, free_variables(triple.post))])
        ordered.update(dict.fromkeys(everything))
        visible = [one for one in ordered if one in live or one not in written]
        visible += [
            old(one)
            for one in ordered
            if old(one) in mentioned or (one in written and one in inputs and one in live)
        ]
        wanted = reads(loop.guard, triple.post)
        numbers = [one for one in visible if one.sort is Sort.INT]
        left_out = sorted(numbers, key=lambda one: one not in wanted)[_MOST_NUMBERS:]
        heads.append(Head(loop, visible, {*left_out}, frame))
    return heads


def inner_first(program: Program) -> list[Loop]:
    """The loops in the order in which `rewrite` meets them."""
    match program:
        case Seq(commands):
            return [loop for command in commands for loop in inner_first(command)]
        case If(_, then, otherwise):
            return inner_first(then) + inner_first(otherwise)
    return [*inner_first(program.body), program] if isinstance(program, Loop) else []


def _named_by_precondition(pre: Term, written: set[Var]) -> set[Term]:
    """The variables that need no `old`, since the precondition says `x = 3` or `x = N`."""
    return {
        named
        for fact in conjuncts(pre)
        if isinstance(fact, Op) and fact.op == "="
        for named, value in (fact.args, fact.args[::-1])
        if isinstance(value, (Num, Var)) and value not in written
    }
