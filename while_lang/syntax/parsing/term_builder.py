"""Parse trees to terms. It works from the top, so each part is told the sort that it must have."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

import lark

from prover.base.errors import InputError, did_you_mean
from prover.base.holes import NO_HOLES, Holes
from prover.base.limits import MAX_NESTING, MAX_NUMBER_DIGITS
from prover.base.source import Span
from prover.base.words import counted
from while_lang.syntax.parsing import parse_trees
from while_lang.syntax.parsing.parse_trees import Tree, branches, leaves, ungrouped
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import (
    QUANTIFIERS,
    Apply,
    Binder,
    Bool,
    Function,
    Num,
    Op,
    Sort,
    Term,
    Var,
    current,
    old,
    operands,
    plus,
    sort_of,
    within,
)

Phrase = TypeVar("Phrase")

BUILT_IN = ("abs", "min", "max", "gcd", "old")
_CONNECTIVES = {"disjunction": "or", "conjunction": "and"}
_WITH_ARTICLE = {Sort.INT: "a number", Sort.BOOL: "a condition", Sort.ARRAY: "an array"}


class TermBuilder:
    """Builds the terms of one statement, in which each variable has one sort."""

    def __init__(
        self, whole: Span, functions: Mapping[str, Function], holes: Holes, known: Iterable[Var]
    ) -> None:
        self.whole = whole
        self.functions = functions
        self.holes = holes
        self.sorts = {current(variable).name: variable.sort for variable in known}
        self.is_definition = False
        self._bound: list[str] = []
        self._depth = 0

    def parse(self, start: str) -> Tree:
        tree = parse_trees.parse(self.whole, start, self.functions)
        self._find_arrays(tree)
        return tree

    def span(self, tree: Tree | lark.Token) -> Span:
        return parse_trees.span_of(tree, self.whole)

    def _find_arrays(self, tree: Tree) -> None:
        """Note the names that are indexed, passed for an array, or equated with such a name."""
        used: list[Tree] = []
        alike: list[list[Tree]] = []
        for part in parse_trees.descendants(tree):
            if part.data in ("select", "store"):
                used.append(part.children[0])
            elif part.data == "comparison" and part.children[1] in ("=", "!="):
                alike.append(branches(part))
            elif part.data == "assign" and len(sides := branches(part)) == 2:
                alike += map(list, zip(branches(sides[0]), branches(sides[1]), strict=False))
            elif part.data == "call" and (called := self._called(part)):
                passed = zip(self._arguments(part), called.parameters, strict=False)
                used += [given for given, wanted in passed if wanted.sort is Sort.ARRAY]
        for name in [name for tree in used for name in self._names_behind(tree)]:
            self.sorts.setdefault(name, Sort.ARRAY)
        for group in [*alike, *reversed(alike)] if Sort.ARRAY in self.sorts.values() else ():
            names = [name for tree in group for name in self._names_behind(tree)]
            if any(self.sorts.get(name) is Sort.ARRAY for name in names):
                self.sorts.update({name: self.sorts.get(name, Sort.ARRAY) for name in names})

    def _names_behind(self, tree: Tree) -> list[str]:
        """The variables that have the term's sort: `a` for `a`, `old(a)` and `a[i := e]`."""
        tree, parts = ungrouped(tree), []
        if tree.data == "call" and self.span(tree.children[0]).text.lower() == "old":
            parts = self._arguments(tree)
        elif tree.data in ("store", "conditional"):
            parts = branches(tree)[:1] if tree.data == "store" else branches(tree)[1:]
        elif tree.data == "name":
            return [self.span(tree).text]
        return [name for part in parts for name in self._names_behind(part)]

    @contextmanager
    def nested(self, tree: Tree) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise parse_trees.too_deep(self.span(tree).part(0, 1))
        yield
        self._depth -= 1

    def fill(self, hole: Tree, kind: str, start: str, build: Callable[[Tree], Phrase]) -> Phrase:
        """The answer for a hole, read on its own but with the sorts and scope of this place."""

        def read(answer: Span) -> Phrase:
            outside = self.whole, self.holes
            self.whole, self.holes = answer, NO_HOLES
            try:
                return build(self.parse(start))
            finally:
                self.whole, self.holes = outside

        return self.holes.fill(self.span(hole), kind, read)

    def condition(self, tree: Tree) -> Term:
        return self.term(tree, Sort.BOOL)

    def number(self, tree: Tree) -> Term:
        return self.term(tree, Sort.INT)

    def term(self, tree: Tree, sort: Sort | None) -> Term:
        """The term of a tree, which must have the sort if one is given."""
        if tree.data in ("formula", "assertion"):
            return self.term(branches(tree)[0], sort)
        if tree.data == "hole":
            kind = "assertion" if sort is Sort.BOOL else "expression"
            return self.fill(
                tree, kind, "formula", lambda answer: self.term(answer, sort or Sort.INT)
            )
        if tree.data == "group":
            with self.nested(tree):
                return self.term(self._only_term(tree), sort)
        built = self._build(tree, self.span(tree), sort)
        if sort is not None and sort_of(built) is not sort:
            raise _wrong_sort(built, sort, self.span(tree))
        return built

    def _only_term(self, group: Tree) -> Tree:
        first, *more = branches(group.children[1])
        if more:
            mend = "Only a variant can be a tuple. To join conditions, write `and`."
            raise InputError("a tuple cannot stand here", self.span(group), mend)
        return first

    def _build(self, tree: Tree, at: Span, sort: Sort | None) -> Term:
        parts = branches(tree)
        match tree.data:
            case "name":
                name = at.text
                found = Sort.INT if name in self._bound else self.sorts.setdefault(name, Sort.INT)
                return Var(name, found, span=at)
            case "number":
                return _numeral(at)
            case "truth":
                return Bool(tree.children[0] == "true", span=at)
            case "addition" | "multiplication":
                return self._from_the_left(tree, Sort.INT)
            case "term":
                return self._from_the_left(tree, Sort.BOOL)
            case "implication":
                *premises, result = map(self.condition, parts)
                for premise in reversed(premises):
                    result = Op("==>", (premise, result), span=at)
                return result
            case "conjunction" | "disjunction":
                return _flat(_CONNECTIVES[tree.data], map(self.condition, parts), at)
            case "comparison":
                return self._comparison(tree, at)
            case "member":
                return replace(within(self.number(parts[0]), self._range(parts[1])), span=at)
            case "factorial":
                return Op("!", (self.number(parts[0]),), span=at)
        with self.nested(tree):
            return self._enclosing(tree, parts, at, sort)

    def _enclosing(self, tree: Tree, parts: list[Tree], at: Span, sort: Sort | None) -> Term:
        match tree.data:
            case "not":
                return Op("not", (self.condition(parts[0]),), span=at)
            case "minus":
                inner = self.number(parts[0])
                if isinstance(inner, Num) and parts[0].data == "number":
                    return Num(-inner.value, span=at)
                return Op("neg", (inner,), span=at)
            case "power":
                return Op("^", tuple(map(self.number, parts)), span=at)
            case "select" | "store":
                array = self.term(parts[0], Sort.ARRAY)
                return Op(str(tree.data), (array, *map(self.number, parts[1:])), span=at)
            case "conditional":
                condition, then = self.condition(parts[0]), self.term(parts[1], sort)
                return Op("if", (condition, then, self.term(parts[2], sort_of(then))), span=at)
            case "binder":
                return self._binder(str(tree.children[0]), branches(parts[0]), parts[1], at)
        return self._call(tree, at, sort)

    def _from_the_left(self, tree: Tree, sort: Sort) -> Term:
        first, *others = branches(tree)
        result, start = self.term(first, sort), self.span(first)
        for operator, other in zip(leaves(tree), others, strict=True):
            at = start.until(self.span(other).end)
            result = Op(str(operator), (result, self.term(other, sort)), span=at)
        return result

    def _comparison(self, tree: Tree, at: Span) -> Term:
        """A chain `a <= b < c` is `a <= b and b < c`. Between conditions, `=` is `<==>`."""
        parts, operators = branches(tree), [str(leaf) for leaf in leaves(tree)]
        first = self.term(parts[0], None if set(operators) <= {"=", "!="} else Sort.INT)
        sides = [first, *[self.term(part, sort_of(first)) for part in parts[1:]]]
        links: list[Term] = []
        for index, operator in enumerate(operators):
            pair = (sides[index], sides[index + 1])
            place = self.span(parts[index]).until(self.span(parts[index + 1]).end)
            if sort_of(first) is not Sort.BOOL:
                links.append(Op(operator, pair, span=place))
            else:
                same = Op("<==>", pair, span=place)
                links.append(same if operator == "=" else Op("not", (same,), span=place))
        return _flat("and", links, at) if len(links) > 1 else links[0]

    def _binder(self, kind: str, bindings: list[Tree], body: Tree, at: Span) -> Term:
        """`forall i, j in R: P` is `forall i in R: forall j in R: P`."""
        ranges = [branches(binding)[0] for binding in bindings if branches(binding)]
        if not ranges and kind not in QUANTIFIERS:
            raise InputError(f"a {kind} needs a range", at, f"Write `{kind} i in lo..hi: ...`.")
        name = self.span(bindings[0].children[0])
        bounds = self._range(ranges[0]) if ranges else None
        self._bound.append(name.text)
        if len(bindings) > 1:
            with self.nested(body):
                inner = self._binder(kind, bindings[1:], body, at)
            kind = "sum" if kind == "count" else kind
        else:
            inner = self.term(body, Sort.INT if kind in ("sum", "product") else Sort.BOOL)
        self._bound.pop()
        return Binder(kind, Var(name.text, span=name), bounds, inner, span=at)

    def _range(self, tree: Tree) -> tuple[Term, Term]:
        low, *listed, high = map(self.number, branches(tree))
        if any(term != plus(low, step) for step, term in enumerate(listed, 1)):
            mend = "Write its two ends alone, and put any further condition in the body."
            raise InputError("a range goes up in steps of 1", self.span(tree), mend)
        is_open = isinstance(tree.children[-1], lark.Token) and tree.children[-1] == ")"
        return low, plus(high, -1) if is_open else high

    def _called(self, call: Tree) -> Function | None:
        return self.functions.get(self.span(call.children[0]).text)

    def _arguments(self, call: Tree) -> list[Tree]:
        return branches(call.children[2]) if call.children[2] else []

    def _call(self, tree: Tree, at: Span, sort: Sort | None) -> Term:
        name, given = self.span(tree.children[0]), self._arguments(tree)
        if function := self._called(tree):
            _check_count(name.text, len(function.parameters), len(given), at)
            wanted = [parameter.sort for parameter in function.parameters]
            return Apply(function, tuple(map(self.term, given, wanted)), span=at)
        word = name.text.lower()
        if word not in BUILT_IN:
            raise self._unknown_function(name)
        _check_count(word, 1 if word in ("abs", "old") else max(2, len(given)), len(given), at)
        if word == "old":
            inner = self.term(given[0], sort)
            free = [one for one in free_variables(inner) if one.name not in self._bound]
            return replace(substitute(inner, {one: old(one) for one in free}), span=at)
        result, *others = map(self.number, given)
        for other in others:
            result = Op(word, (result, other), span=at)
        return result if others else Op(word, (result,), span=at)

    def _unknown_function(self, name: Span) -> InputError:
        word = name.text
        mend = _INSTEAD.get(word.lower()) or did_you_mean(word, [*self.functions, *BUILT_IN])
        if word in self.sorts or (word in "abcnuvxy" and len(word) == 1):
            mend = f"Write `{word}[i]` for an array's element, or `{word} * (...)` for a product; "
            mend += f"or define `function {word}(x) = ...` first."
        mend = mend or f"Define it first, or mend its definition: `function {word}(x) = ...`."
        if self.is_definition:
            mend += " Two functions cannot call each other: make them one, with a parameter more."
        return InputError(f"there is no function `{word}`", name, mend)


_INSTEAD = {
    **dict.fromkeys(("len", "length", "size"), "Arrays have no length: keep it in a variable `n`."),
    **dict.fromkeys(("fact", "factorial"), "Write `n!`, or define the function first."),
    **dict.fromkeys(("pow", "power"), "Write `x^n`, or define the function first."),
    **dict.fromkeys(("even", "odd"), "Write `x % 2 = 0` or `x % 2 = 1`, or define a predicate."),
    "sum": "Write `sum i in lo..hi: a[i]`, or define the function first.",
    "sqrt": "There are only integers: say `r^2 <= n and n < (r + 1)^2`.",
}


def _numeral(at: Span) -> Num:
    if at.end - at.start > MAX_NUMBER_DIGITS:
        message = f"this number has more than {MAX_NUMBER_DIGITS:,} digits"
        raise InputError(message, at, "Use a variable for it, or a power such as `10^n`.")
    return Num(int(at.text), span=at)


def _flat(connective: str, terms: Iterable[Term], at: Span) -> Term:
    parts = [part for term in terms for part in operands(connective, term)]
    return Op(connective, tuple(parts), span=at)


def _check_count(name: str, wanted: int, given: int, at: Span) -> None:
    if wanted != given:
        message = f"`{name}` takes {counted(wanted, 'argument')}, but has {given} here"
        raise InputError(message, at, "Add one." if given < wanted else "Leave one out.")


def _wrong_sort(term: Term, wanted: Sort, at: Span) -> InputError:
    text, found = at.text if len(at.text) <= 40 and "\n" not in at.text else "...", sort_of(term)
    if isinstance(term, Var) and {found, wanted} == {Sort.INT, Sort.ARRAY}:
        mend = f"Write `{text}[i]` for an element, or give the number another name."
        return InputError(f"`{text}` is used as an array and as a number", at, mend)
    if wanted is Sort.BOOL and at.source.text[at.end : at.end + 4].lstrip().startswith("=>"):
        mend = "`=>` means implies: write `>=` for at least."
    elif wanted is Sort.BOOL:
        mend = f"Compare it with something, as in `{text} != 0`."
    elif found is Sort.BOOL:
        mend = f"Variables hold integers: write `if {text} then 1 else 0`."
        mend = "Variables hold integers: use 1 and 0." if isinstance(term, Bool) else mend
    else:
        mend = "Arrays have one index, and only a variable can be an array."
    message = f"`{text}` is {_WITH_ARTICLE[found]}, but {_WITH_ARTICLE[wanted]} is needed here"
    return InputError(message, at, mend)
