"""The laws of arithmetic and logic that need no solver, applied from the leaves up."""

from contextlib import suppress

from while_lang.algebra.linear import (
    collected,
    compared,
    difference,
    isolated,
    merged,
    summands,
    written,
)
from while_lang.algebra.polynomials import multiplied_out
from while_lang.semantics.arithmetic import OPERATIONS, NoValue
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import (
    COMPARISONS,
    FALSE,
    ORDERS,
    QUANTIFIERS,
    TRUE,
    Binder,
    Bool,
    Num,
    Op,
    Sort,
    Term,
    Var,
    children,
    conj,
    conjuncts,
    disj,
    implies,
    negation,
    op,
    operands,
    size,
    sort_of,
    with_children,
)

_OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_MOST_FACTS = 30
_LARGEST_FOLDED = 10**12
_LARGEST_OPENED = 150  # a longer quantified assertion is left as it is
_GROWTH_ALLOWED = 10  # how much longer an assertion may get by losing a quantifier


def tidied(term: Term) -> Term:
    done: dict[Term, Term] = {}

    def visit(part: Term) -> Term:
        if part not in done:
            done[part] = _rewritten(with_children(part, [visit(one) for one in children(part)]))
        return done[part]

    return visit(term)


def opposite(term: Term) -> Term:
    """`not term`, with the negation moved inwards."""
    match term:
        case Bool(value):
            return Bool(not value)
        case Op("not", (inner,)):
            return inner
        case Op("and" | "or" as name, parts):
            return (disj if name == "and" else conj)(*map(opposite, parts))
        case Op("==>", (premise, conclusion)):
            return conj(premise, opposite(conclusion))
        case Op(name, sides) if name in _OPPOSITE:
            return Op(_OPPOSITE[name], sides)
        case Binder(kind, variable, bounds, body):
            dual = "exists" if kind == "forall" else "forall"
            return Binder(dual, variable, bounds, opposite(body))
    return negation(term)


def _rewritten(term: Term) -> Term:
    if isinstance(term, Binder):
        return _binder(term)
    if not isinstance(term, Op):
        return term
    if term.op in COMPARISONS:
        return _comparison(term)
    return _connective(term) if sort_of(term) is Sort.BOOL else _expression(term)


def _comparison(term: Op) -> Term:
    total = difference(*term.args)
    forms = [term, compared(term.op, total), compared(term.op, multiplied_out(total))]
    match term.args:
        case (Op("if", (condition, then, otherwise)), other):
            first, second = (_comparison(op(term.op, side, other)) for side in (then, otherwise))
            forms.append(_either(condition, first, second))
        case (Op("/", (dividend, Num(divisor))), Num(bound)) if divisor > 0 and term.op in ORDERS:
            edge = divisor * bound + (divisor - 1 if term.op in (">", "<=") else 0)
            forms.append(_comparison(op(term.op, dividend, edge)))
    return min(forms, key=size)


def _either(condition: Term, first: Term, second: Term) -> Term:
    """`if condition then first else second`, by `and` and `or`."""
    holds = op("and", TRUE if second == TRUE else condition, first)
    fails = op("and", TRUE if first == TRUE else opposite(condition), second)
    return _connective(op("or", _connective(holds), _connective(fails)))


def _connective(term: Op) -> Term:
    match term.op, term.args:
        case "not", (inner,):
            return opposite(inner)
        case "and", parts:
            return FALSE if FALSE in parts else _conjunction(list(dict.fromkeys(conjuncts(term))))
        case "or", parts:
            return TRUE if TRUE in parts else _factored(operands("or", disj(*parts)))
        case "==>", (premise, conclusion):
            if premise in (FALSE, conclusion):
                return TRUE
            return opposite(premise) if conclusion == FALSE else implies(premise, conclusion)
        case ("<==>", (Bool(value), other)) | ("<==>", (other, Bool(value))):
            return other if value else opposite(other)
    return _expression(term)


def _conjunction(facts: list[Term]) -> Term:
    """With an equation `y = e` among the facts, the others may get shorter by putting e for y."""
    for equation in facts if len(facts) <= _MOST_FACTS else ():
        match equation:
            case Op("=", (Var() as name, value)) if name not in free_variables(value):
                facts = [_by(name, value, one) if one is not equation else one for one in facts]
    return FALSE if FALSE in facts else conj(*merged(facts))


def _by(name: Var, value: Term, fact: Term) -> Term:
    if not (isinstance(fact, Op) and fact.op in COMPARISONS and name in free_variables(fact)):
        return fact
    return min(fact, tidied(substitute(fact, {name: value})), key=size)


def _factored(cases: list[Term]) -> Term:
    """`(A and B) or (A and C)` is `A and (B or C)`."""
    facts = [dict.fromkeys(conjuncts(case)) for case in dict.fromkeys(cases)]
    common = dict.fromkeys(fact for fact in facts[0] if all(fact in other for other in facts))
    rests = [conj(*[fact for fact in case if fact not in common]) for case in facts]
    return conj(*common, TRUE if TRUE in rests else disj(*rests))


def _expression(term: Op) -> Term:
    match term.op, term.args:
        case "if", (condition, then, otherwise) if isinstance(condition, Bool) or then == otherwise:
            return otherwise if condition == FALSE else then
        case "select", (Op("store", (array, stored_at, value)), index):
            is_same_place = _comparison(op("=", index, stored_at))
            elsewhere = _expression(op("select", array, index))
            return _expression(op("if", is_same_place, value, elsewhere))
        case "+" | "-" | "*" | "neg", _:
            return min(collected(term), term, key=size)
        case ("^" | "/", (base, Num(1))):
            return base
        case "^", (_, Num(0)):
            return Num(1)
        case "/", (dividend, Num(divisor)) if divisor:
            total = summands(dividend)
            if not any(factor % divisor for factor in total.values()):
                return written({part: factor // divisor for part, factor in total.items()})
    return _folded(term)


def _folded(term: Op) -> Term:
    values = [part.value for part in term.args if isinstance(part, Num)]
    if len(values) == len(term.args):
        with suppress(NoValue):
            value = OPERATIONS[term.op](*values)
            if isinstance(value, int) and abs(value) <= _LARGEST_FOLDED:
                return Num(value)
    return term


def _binder(term: Binder) -> Term:
    if term.bounds:
        is_empty = _comparison(op(">", *term.bounds)) == TRUE
        units: dict[str, Term] = {"forall": TRUE, "exists": FALSE, "product": Num(1)}
        unit = units.get(term.kind, Num(0))
        return unit if is_empty or (term.kind in QUANTIFIERS and term.body == unit) else term
    if size(term) > _LARGEST_OPENED:
        return term
    if term.kind == "exists":
        shorter = _exists(term.var, term.body)
    else:
        shorter = opposite(_exists(term.var, opposite(term.body)))
    return shorter if size(shorter) <= size(term) + _GROWTH_ALLOWED else term


def _exists(variable: Var, body: Term) -> Term:
    """`exists variable: body`, with the quantifier as far inside as it goes, or gone."""
    bound = [part for part in conjuncts(body) if variable in free_variables(part)]
    free = [part for part in conjuncts(body) if part not in bound]
    inner = (
        _by_equation(variable, bound) or _by_bounds(variable, bound) or _by_cases(variable, bound)
    )
    return _connective(Op("and", (*free, inner or Binder("exists", variable, None, conj(*bound)))))


def _by_equation(variable: Var, facts: list[Term]) -> Term | None:
    """`exists v: c * v = e and P` is `e % c = 0 and P[e / c]`."""
    forms = [(form, fact) for fact in facts if (form := isolated(variable, fact))]
    equations = [(form[0], form[2], fact) for form, fact in forms if form[1] == "="]
    if not equations:
        return None
    factor, rest, used = min(equations, key=lambda equation: equation[0])
    others = conj(*[fact for fact in facts if fact is not used])
    divides = op("=", op("%", rest, factor), 0) if factor > 1 else TRUE
    return tidied(conj(divides, substitute(others, {variable: op("/", rest, factor)})))


def _by_bounds(variable: Var, facts: list[Term]) -> Term | None:
    """`exists v: a <= v and v <= b` is `a <= b`."""
    lows: list[Term] = []
    highs: list[Term] = []
    factors = set()
    for fact in facts:
        match isolated(variable, fact):
            case (factor, ">=" | ">" as relation, low):
                lows.append(op("+", low, int(relation == ">")))
            case (factor, "<=" | "<" as relation, high):
                highs.append(op("-", high, int(relation == "<")))
            case _:
                return None
        factors.add(factor)
    if lows and highs and factors != {1}:
        return None
    return tidied(conj(*[op("<=", low, high) for low in lows for high in highs]))


def _by_cases(variable: Var, facts: list[Term]) -> Term | None:
    """`exists v: (A or B) and P` is `(exists v: A and P) or (exists v: B and P)`."""
    choices = [fact for fact in facts if isinstance(fact, Op) and fact.op == "or"]
    if len(choices) != 1:
        return None
    others = [fact for fact in facts if fact is not choices[0]]
    cases = [_exists(variable, conj(case, *others)) for case in choices[0].args]
    return _connective(Op("or", tuple(cases)))
