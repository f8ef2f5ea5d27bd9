"""Terms to SMT-LIB.

What Z3 is bad at becomes an uninterpreted function: powers, factorials, gcd, division by a
variable, sums, and the user's functions. facts.py tells Z3 what it needs to know of them. It is
told nothing of `x / 0`, so a proof works whatever that is.
"""

from collections.abc import Hashable, Sequence
from itertools import count

from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import (
    QUANTIFIERS,
    Apply,
    Binder,
    Bool,
    Num,
    Op,
    Sort,
    Term,
    Var,
    children,
    op,
    sort_of,
    with_children,
    within,
)

SORTS = {Sort.INT: "Int", Sort.BOOL: "Bool", Sort.ARRAY: "(Array Int Int)"}
_NAMES = {
    **{"neg": "-", "/": "div", "%": "mod", "if": "ite", "const": "(as const (Array Int Int))"},
    **{"!=": "distinct", "==>": "=>", "<==>": "="},
}
_LONG_TEXT = 400


def symbol(variable: Var) -> str:
    name = variable.name.encode("ascii", "backslashreplace").decode().replace("\\", "&")
    return f"|${name}{'[]' * (variable.sort is Sort.ARRAY)}|"


def is_opaque(term: Term) -> bool:
    """Whether the term's outermost operation is an uninterpreted function."""
    match term:
        case Op("/" | "%", (_, divisor)):
            return not isinstance(divisor, Num) or divisor.value == 0
        case Op("^" | "!" | "gcd") | Apply():
            return True
    return is_fold(term)


def is_fold(term: Term) -> bool:
    return isinstance(term, Binder) and term.kind not in QUANTIFIERS


class Encoding:
    """The encoding of several terms that share their symbols.

    With `sharing`, a long term is written once and then named, which keeps the text linear.
    """

    def __init__(self, native_division: bool = False, sharing: bool = False) -> None:
        self.variables: dict[Var, None] = {}
        self.functions: dict[Hashable, tuple[str, str]] = {}  # its name and its declaration
        self._native_division = native_division
        self.sharing = sharing
        self._named: list[str] = []
        self._texts: dict[Term, str] = {}
        self._bound: list[Var] = []

    def declarations(self) -> str:
        constants = [f"(declare-const {symbol(one)} {SORTS[one.sort]})" for one in self.variables]
        functions = [declaration for _, declaration in self.functions.values()]
        return "\n".join([*constants, *functions, *self._named])

    def term(self, term: Term) -> str:
        if self._bound:
            return self._encode(term)
        text = self._texts.get(term)
        if text is None:
            text = self._encode(term)
            if self.sharing and len(text) > _LONG_TEXT:
                name = f"t{len(self._named)}"
                self._named.append(f"(define-fun {name} () {SORTS[sort_of(term)]} {text})")
                text = name
            self._texts[term] = text
        return text

    def _encode(self, term: Term) -> str:
        match term:
            case Var():
                if term not in self._bound:
                    self.variables[term] = None
                return symbol(term)
            case Num(value):
                return str(value) if value >= 0 else f"(- {-value})"
            case Bool(value):
                return str(value).lower()
            case Apply(function, args):
                return self._uninterpreted(function, args, function.sort)
            case Binder():
                return self._fold(term) if is_fold(term) else self._quantifier(term)
            case Op("min" | "max" as name, (left, right)):
                pair = f"(l {self.term(left)}) (r {self.term(right)})"
                return f"(let ({pair}) (ite ({'<=' if name == 'min' else '>='} l r) l r))"
        return self._opaque(term) if is_opaque(term) else self._native(term)

    def _native(self, term: Op) -> str:
        return f"({_NAMES.get(term.op, term.op)} {' '.join([self.term(a) for a in term.args])})"

    def _opaque(self, term: Op) -> str:
        unknown = self._uninterpreted(term.op, term.args, Sort.INT)
        if self._native_division and term.op in ("/", "%"):
            return f"(ite (= {self.term(term.args[1])} 0) {unknown} {self._native(term)})"
        return unknown

    def _uninterpreted(self, key: Hashable, args: Sequence[Term], result: Sort) -> str:
        if key not in self.functions:
            name, sorts = f"f{len(self.functions)}", " ".join(SORTS[sort_of(arg)] for arg in args)
            self.functions[key] = name, f"(declare-fun {name} ({sorts}) {SORTS[result]})"
        name = self.functions[key][0]
        return f"({name} {' '.join([self.term(arg) for arg in args])})" if args else name

    def _quantifier(self, binder: Binder) -> str:
        # The bounds lie outside the binder's scope, so they are named before it opens.
        limits = (Var("#low"), Var("#high"))
        named = zip(limits, binder.bounds or (), strict=False)
        lets = " ".join(f"({symbol(limit)} {self.term(bound)})" for limit, bound in named)
        body = binder.body
        if binder.bounds:
            body = op("==>" if binder.kind == "forall" else "and", within(binder.var, limits), body)
        self._bound += (binder.var, *limits)
        inner = self.term(body)
        del self._bound[-3:]
        text = f"({binder.kind} (({symbol(binder.var)} {SORTS[binder.var.sort]})) {inner})"
        return f"(let ({lets}) {text})" if lets else text

    def _fold(self, fold: Binder) -> str:
        """Sums of one shape share a function, of the bounds and of the parts that stay fixed."""
        shape, parts = abstracted(fold)
        return self._uninterpreted((fold.kind, shape), [*(fold.bounds or ()), *parts], Sort.INT)


def abstracted(fold: Binder) -> tuple[Term, list[Term]]:
    """The body with holes for its largest parts that use no bound variable, and those parts."""
    parts: list[Term] = []
    numbers = count()

    def visit(term: Term, bound: dict[Var, Var]) -> Term:
        if not any(variable in bound for variable in free_variables(term)):
            parts.append(term)
            return Var(f"#part{len(parts)}", sort_of(term))
        if isinstance(term, Var):
            return bound[term]
        if isinstance(term, Binder):
            inner = Var(f"#bound{next(numbers)}")
            limits = term.bounds and (visit(term.bounds[0], bound), visit(term.bounds[1], bound))
            return Binder(term.kind, inner, limits, visit(term.body, {**bound, term.var: inner}))
        return with_children(term, [visit(child, bound) for child in children(term)])

    return visit(fold.body, {fold.var: Var("#bound")}), parts
