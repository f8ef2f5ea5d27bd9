"""Random terms and formulas, and short ways from text to trees, for the tests of every package."""

from ccs.semantics.exploration import explore
from ccs.semantics.names.definitions import Definitions
from ccs.semantics.rules import Rules
from ccs.syntax import formulas, terms
from ccs.syntax.actions import TAU, Action
from ccs.syntax.reading.parser import Parser
from prover.base.limits import Budget
from prover.base.results import Verdict
from prover.base.source import Source
from prover.interpreter.session import Session

CHANNELS = [Action(name) for name in "abc"]
ACTIONS = [*CHANNELS, *CHANNELS[:2], *(channel.complement() for channel in CHANNELS), TAU, TAU]


def rules_of(script=""):
    """The rules under the definitions of a script."""
    if not script:
        return Rules(Definitions())
    session = Session()
    errors = [r for r in session.run_script(Source(script, "t.ccs")) if r.verdict == Verdict.ERROR]
    assert not errors, errors[0].message
    return Rules(session.language.known)


def term_of(text, rules=None, pisa=False):
    span = Source(text).whole
    return (rules or rules_of()).definitions.checked(Parser(pisa).whole("process", span), span)


def formula_of(text):
    return Parser().whole("formula", Source(text).whole)


def lts_of(*processes, rules=None):
    """One LTS for terms or their texts; its roots are in the same order."""
    rules = rules or rules_of()
    roots = [term_of(one, rules) if isinstance(one, str) else one for one in processes]
    return explore(rules, Budget(), *roots)


def random_process(rng, depth=3, variables=()):
    """A closed, guarded term with finitely many states."""
    if depth <= 0:
        return terms.Prefix(rng.choice(ACTIONS), _continuation(rng, 0, variables))

    def part(variables=()):  # a variable under a static operator would make the term infinite
        return random_process(rng, depth - rng.choice([1, 1, 2]), variables)

    match rng.choice(["prefix", "prefix", "sum", "sum", "par", "par", "hide", "relabel", "rec"]):
        case "prefix":
            return terms.Prefix(rng.choice(ACTIONS), _continuation(rng, depth - 1, variables))
        case "sum":
            return terms.Sum((part(variables), part(variables)))
        case "par":
            return terms.Par((part(), part()))
        case "hide":
            return terms.Restrict(part(), tuple(rng.sample(CHANNELS, rng.randint(1, 2))))
        case "relabel":
            return terms.Relabel(part(), random_renaming(rng, [*CHANNELS, *CHANNELS, TAU]))
    variable = f"x{depth}"
    return terms.Rec(variable, part((*variables, variable)))


def random_renaming(rng, targets=CHANNELS):
    return tuple((rng.choice(targets), old) for old in rng.sample(CHANNELS, rng.randint(1, 2)))


def _continuation(rng, depth, variables):
    if variables and rng.random() < (0.3 if depth else 0.7):
        return terms.ProcessVariable(rng.choice(variables))
    return random_process(rng, depth, variables) if depth else terms.NIL


def random_formula(rng, depth=3, fixed_points=False, variables=()):
    """A closed formula whose variables are all positive. `fixed_points` also brings in CTL."""
    if depth <= 0:
        named = [formulas.Named(variable, ()) for variable in variables]
        return rng.choice([formulas.TT, formulas.FF, *named, *named])

    def part(variables=variables):
        return random_formula(rng, depth - rng.choice([1, 1, 2]), fixed_points, variables)

    kinds = ["modal"] * 4 + ["and", "or", "not", "implies"]
    match rng.choice(kinds + ["fixed", "fixed", "fixed", "temporal", "until"] * fixed_points):
        case "modal":
            listed = dict.fromkeys(rng.sample(ACTIONS, rng.choice([0, 1, 1, 1, 1, 2])))
            actions = formulas.ActionSet(tuple(listed), rng.random() < (0.2 if listed else 0.9))
            return rng.choice([formulas.Diamond, formulas.Box])(actions, part(), rng.random() < 0.3)
        case "and":
            return formulas.And((part(), part()))
        case "or":
            return formulas.Or((part(), part()))
        case "not":
            return formulas.Not(part(()))
        case "implies":
            return formulas.Implies(part(()), part())
        case "temporal":
            return formulas.Temporal(rng.choice(["AG", "AF", "EG", "EF"]), part())
        case "until":
            return formulas.Until(rng.choice("AE"), part(), part())
    variable = f"X{depth}"
    return formulas.FixedPoint(rng.choice(["min", "max"]), variable, part((*variables, variable)))
