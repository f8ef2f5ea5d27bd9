"""Which variables have a value that may still be read."""

from while_lang.syntax.desugaring import as_while
from while_lang.syntax.programs import (
    Assign,
    For,
    Havoc,
    If,
    Program,
    Repeat,
    Seq,
    Triple,
    While,
    terms_of,
    variables,
    without_annotations,
    without_claims,
)
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Op, Term, Var, current


def read_variables(triple: Triple) -> list[Var]:
    """The variables whose initial value can matter: not those that are always overwritten first."""
    code = without_claims(without_annotations(triple.program))
    live = {*map(current, reads(triple.pre) | live_before(code, reads(triple.post), None))}
    return [variable for variable in variables(triple) if variable in live]


def live_before(
    program: Program, after: set[Var], heads: list[tuple[While | Repeat, set[Var]]] | None
) -> set[Var]:
    """The variables whose value may still be read. Loops are added to `heads`, last first."""
    match program:
        case Seq(commands):
            for command in reversed(commands):
                after = live_before(command, after, heads)
            return after
        case If(guard, then, otherwise):
            second = live_before(otherwise, after, heads)
            return live_before(then, after, heads) | second | reads(guard)
        case While(guard, body, invariants, variant) | Repeat(guard, body, invariants, variant):
            live = after | reads(guard, *invariants, *variant) | live_before(body, set(), None)
            if heads is not None:
                live_before(body, live, heads)
                heads.append((program, live))
            return live
        case For():
            return live_before(as_while(program), after, heads)
        case Assign(targets, values):
            cells = [target for target in targets if isinstance(target, Op)]
            return after.difference(targets) | reads(*values, *cells)
        case Havoc(Var() as target):
            return after - {target}
    return after | reads(*terms_of(program))


def reads(*terms: Term | None) -> set[Var]:
    return set(free_variables(*[term for term in terms if term is not None]))
