"""A triple with gaps, as clauses: the kernel's obligations with an unknown in each gap."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from while_lang.inference.heads import Head, heads_of, inner_first
from while_lang.logic.kernel import obligations, opening
from while_lang.logic.obligations import Kind, Obligation
from while_lang.solver.rewriting.preparation import expanded
from while_lang.syntax.programs import Program, Repeat, Triple, While, rewritten, terms_of
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import (
    TRUE,
    Apply,
    Function,
    Num,
    Op,
    Sort,
    Term,
    Var,
    comparisons,
    conj,
    conjuncts,
    subterms,
    with_children,
)

Fact = tuple[Head, Term]  # an assertion at a loop head
Variants = Mapping[Head, tuple[Term, ...]]
Goal = tuple[Obligation, Term]  # what must follow from the obligation's hypothesis, in versions


class Unknown(Function):
    """The invariant that a loop lacks, as a predicate of all variables."""

    def __init__(self, number: int, head: Head, parameters: tuple[Var, ...]) -> None:
        super().__init__(f"#invariant{number}", parameters, Sort.BOOL)
        self.head = head
        self.is_recursive = True  # so that nothing replaces it by its body


class Problem:
    """With `strengthen`, a loop that has an invariant may get more facts beside it."""

    def __init__(self, triple: Triple, frame: bool, strengthen: bool = False) -> None:
        # Rewriting makes each loop an object of its own, even where `repeat` has copied one.
        self.triple = rewritten(triple, lambda command: command)
        self.frame = frame
        self.heads = heads_of(self.triple, frame)
        self.open_heads = [head for head in self.heads if strengthen or not head.loop.invariants]
        self.endless_heads = [head for head in self.heads if triple.total and not head.loop.variant]
        visible = {variable for head in self.open_heads for variable in head.visible}
        everything = tuple(sorted(visible, key=lambda variable: variable.name))
        self.unknowns = {
            head: Unknown(number, head, everything) for number, head in enumerate(self.open_heads)
        }
        self._instances: dict[tuple[Term, Apply], Term] = {}
        self._assumed: dict[Obligation, set[Head]] = {}
        self._clauses = self.clauses({})

    def annotated(self, invariants: Mapping[Head, Term], variants: Variants) -> Triple:
        """The triple with its gaps filled."""
        heads = {id(head.loop): head for head in self.heads}
        by_position = (heads[id(loop)] for loop in inner_first(self.triple.program))

        def fill(command: Program) -> Program:
            if not isinstance(command, (While, Repeat)):
                return command
            head = next(by_position)
            given = (*command.invariants, *conjuncts(invariants.get(head, TRUE))) or (TRUE,)
            return replace(command, invariants=given, variant=variants.get(head, command.variant))

        return rewritten(self.triple, fill)

    def clauses(self, variants: Variants, frame: bool = True) -> list[Obligation]:
        calls = {head: Apply(one, one.parameters) for head, one in self.unknowns.items()}
        return obligations(opening(self.annotated(calls, variants)), frame and self.frame)

    def goals(self, variants: Variants | None = None) -> list[Goal]:
        """What the invariants are for: the postcondition, assertions, and the given variants."""
        clauses = self.clauses(variants) if variants else self._clauses
        return [(clause, clause.goal) for clause in clauses if target_of(clause) is None]

    @cached_property
    def inductive_clauses(self) -> list[tuple[Head, Obligation]]:
        """Those that say that a missing invariant holds on entry, and is kept."""
        return [(head, clause) for clause in self._clauses if (head := target_of(clause))]

    def goals_for(self, fact: Fact) -> list[Goal]:
        """What must be shown if the fact is to be part of its loop's invariant."""
        clauses = [clause for head, clause in self.inductive_clauses if head is fact[0]]
        return [(clause, self.at(fact[1], clause.goal)) for clause in clauses]

    @cached_property
    def passes(self) -> dict[Head, Obligation]:
        """For each loop without a variant, a clause whose hypothesis describes one pass."""
        # A dummy variant marks the clause, and gives each `old(x)` that may be used its meaning.
        dummies: Variants = {head: (Num(0), *head.numbers) for head in self.endless_heads}
        owners = {id(dummy[0]): head for head, dummy in dummies.items()}
        falling = [clause for clause in self.clauses(dummies) if clause.kind is Kind.FALLS]
        return {owners[id(one.claim)]: one for one in falling if id(one.claim) in owners}

    def at(self, fact: Term, call: Term) -> Term:
        """A fact about the versions that an unknown invariant is applied to."""
        if not isinstance(call, Apply):
            return call
        if (fact, call) not in self._instances:
            versions = dict(zip(call.function.parameters, call.args, strict=True))
            self._instances[fact, call] = substitute(fact, versions)
        return self._instances[fact, call]

    def assuming(self, hypothesis: Term, facts: Sequence[Fact]) -> Term:
        """A clause's hypothesis, with the facts in place of the unknown invariants."""

        def invariant(head: Head, call: Apply) -> Term:
            return conj(*[self.at(term, call) for owner, term in facts if owner is head])

        return with_unknowns(hypothesis, invariant)

    def heads_assumed(self, clause: Obligation) -> set[Head]:
        """The loops whose missing invariants are part of a clause's hypothesis."""
        if clause not in self._assumed:
            calls = [part for part in subterms(clause.hypothesis) if isinstance(part, Apply)]
            unknowns = [call.function for call in calls if isinstance(call.function, Unknown)]
            self._assumed[clause] = {unknown.head for unknown in unknowns}
        return self._assumed[clause]

    @cached_property
    def terms(self) -> list[Term]:
        """Every part of every term of the triple."""
        return list(dict.fromkeys(subterms(*terms_of(self.triple))))

    @cached_property
    def constants(self) -> list[int]:
        """The sizes of the numbers that the triple mentions."""
        parts = subterms(*map(expanded, terms_of(self.triple)))
        return sorted({abs(part.value) for part in parts if isinstance(part, Num)})

    def comparisons(self, head: Head) -> list[Op]:
        """The triple's comparisons that make sense at a head; the loop's own come first."""
        whole = [*terms_of(head.loop), self.triple.post, *terms_of(self.triple)]
        found = dict.fromkeys(comparisons(*map(expanded, whole)))
        return [part for part in found if {*free_variables(part)} <= head.visible]


def target_of(clause: Obligation) -> Head | None:
    """The loop whose missing invariant the clause has to establish."""
    match clause.goal:
        case Apply(Unknown() as unknown):
            return unknown.head
    return None


def with_unknowns(hypothesis: Term, replacement: Callable[[Head, Apply], Term]) -> Term:
    match hypothesis:
        case Apply(Unknown() as unknown):
            return replacement(unknown.head, hypothesis)
        case Op("and", parts):
            return conj(*[with_unknowns(part, replacement) for part in parts])
        case Op("==>", (condition, then)):
            return with_children(hypothesis, [condition, with_unknowns(then, replacement)])
    return hypothesis
