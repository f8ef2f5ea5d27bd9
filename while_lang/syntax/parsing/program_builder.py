"""Parse trees to commands."""

from prover.base.errors import InputError
from prover.base.source import Span
from while_lang.syntax.parsing.parse_trees import Tree, branches, ungrouped
from while_lang.syntax.parsing.term_builder import TermBuilder
from while_lang.syntax.programs import (
    Assert,
    Assign,
    Assume,
    Claim,
    For,
    Havoc,
    If,
    Program,
    Repeat,
    Skip,
    While,
    assigned,
    sequence,
    target_variable,
)
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import Binder, Sort, Term, Var, is_old, sort_of, subterms


class ProgramBuilder(TermBuilder):
    def items(self, block: Tree) -> list[Program]:
        """The commands and assertions of a block, which has a `;` between any two commands."""
        found: list[Program] = []
        unseparated: Tree | None = None
        for child in block.children:
            if child == ";":
                unseparated = None
            elif child.data == "assertion":
                found.append(Claim(self.condition(child), span=self.span(child)))
            elif unseparated is not None:
                raise self._missing_separator(unseparated)
            else:
                found.append(self._command(unseparated := child))
        return found

    def _missing_separator(self, command: Tree) -> InputError:
        at = self.span(command)
        mend = "Put `;` after it: commands are always separated by `;`."
        return InputError(
            "a `;` is missing after this command", at.part(at.end - at.start - 1), mend
        )

    def block(self, tree: Tree) -> Program:
        items = self.items(tree)
        if all(isinstance(item, Claim) for item in items):
            mend = "Write `skip` for the command that does nothing."
            raise InputError("a command is missing here", self.span(tree), mend)
        return sequence(*items)

    def _command(self, tree: Tree) -> Program:
        at, parts = self.span(tree), branches(tree)
        match tree.data:
            case "skip":
                return Skip(span=at)
            case "assign":
                return self._assignment(parts, at)
            case "assert":
                return Assert(self.condition(parts[0]), span=at)
            case "assume":
                return Assume(self.condition(parts[0]), span=at)
            case "hole":
                return self.fill(tree, "program", "block", self.block)
        with self.nested(tree):
            if tree.data != "if":
                return self._loop(tree, at)
            guard, then = self._guard(parts[0]), self.block(parts[1])
            return If(guard, then, self.block(parts[2]) if parts[2:] else Skip(), span=at)

    def _assignment(self, parts: list[Tree], at: Span) -> Program:
        targets = [self._computed(target, None) for target in branches(parts[0])]
        for index, target in enumerate(targets):
            changed = target_variable(target)
            if target in targets[:index] or changed in targets[:index] + targets[index + 1 :]:
                message = f"`{self.span(branches(parts[0])[index]).text}` is assigned twice"
                raise InputError(f"{message} in one assignment", target.span, "Remove one of them.")
        if len(parts) == 1:
            if len(targets) > 1 or sort_of(targets[0]) is Sort.ARRAY:
                mend = "Choose one number at a time: `x := *; a[i] := *`."
                raise InputError("`*` stands for a single integer", at, mend)
            return Havoc(targets[0], span=at)
        values = branches(parts[1])
        if len(values) != len(targets):
            message = f"the left of `:=` has {len(targets)} and the right has {len(values)} parts"
            mend = "Give each variable one value, as in `x, y := y, x`; separate commands by `;`."
            raise InputError(message, at, mend)
        sorts = map(sort_of, targets)
        return Assign(tuple(targets), tuple(map(self._computed, values, sorts)), span=at)

    def _computed(self, tree: Tree, sort: Sort | None) -> Term:
        """A term that a program has to compute."""
        term = self.term(tree, sort)
        for part in subterms(term):
            if isinstance(part, Var) and is_old(part):
                mend = "Copy the value into a variable at the start of the program."
                raise InputError("`old` belongs in assertions", part.span or term.span, mend)
            if isinstance(part, Binder) and part.bounds is None:
                mend = f"Give it a range: `{part.kind} {part.var.name} in lo..hi: ...`."
                raise InputError("a program cannot try all integers", part.span, mend)
        return term

    def _guard(self, tree: Tree) -> Term | None:
        return None if tree.data == "any" else self._computed(tree, Sort.BOOL)

    def _loop(self, tree: Tree, at: Span) -> Program:
        notes = [note for part in branches(tree) if part.data == "notes" for note in branches(part)]
        parts = [part for part in branches(tree) if part.data != "notes"]
        if tree.data == "repeat":
            body, guard = self.block(parts[0]), self._guard(parts[1])
            return Repeat(guard, body, *self._annotations(notes), span=at)
        if tree.data == "while":
            guard, annotations = self._guard(parts[0]), self._annotations(notes)
            return While(guard, self.block(parts[1]), *annotations, span=at)
        counter, low, high = (self._computed(part, Sort.INT) for part in parts[:3])
        annotations, body = self._annotations(notes), self.block(parts[3])
        return _checked(For(target_variable(counter), low, high, body, *annotations, span=at))

    def _annotations(self, notes: list[Tree]) -> tuple[tuple[Term, ...], tuple[Term, ...]]:
        invariants = [self.condition(branches(n)[0]) for n in notes if n.data == "invariant"]
        variants = [note for note in notes if note.data == "variant"]
        if len(variants) > 1:
            mend = "Make one tuple of them: `variant (a, b)` is ordered lexicographically."
            raise InputError("a loop has one variant", self.span(variants[1]), mend)
        return tuple(invariants), self.variant(variants[0]) if variants else ()

    def variant(self, tree: Tree) -> tuple[Term, ...]:
        """One number or a tuple of them, with or without brackets."""
        parts = branches(branches(tree)[0])
        first = ungrouped(parts[0])
        if len(parts) == 1 and first.data == "hole":
            return self.fill(first, "expression", "measure", self.variant)
        if len(parts) == 1 and first.data == "group":
            return self.variant(first)
        return tuple(map(self.number, parts))


def _checked(loop: For) -> For:
    """A for loop makes a fixed number of passes, which its body must not be able to change."""
    changed = assigned(loop.body)
    if loop.counter in changed:
        message = f"the body of this `for` assigns its counter `{loop.counter.name}`"
        mend = "The loop counts by itself: remove the assignment, or write a `while` loop."
        raise InputError(message, loop.counter.span, mend)
    for variable in free_variables(loop.high):
        if variable in (loop.counter, *changed):
            message = f"this `for` changes `{variable.name}`, on which its upper bound depends"
            mend = "Copy the bound into a variable of its own before the loop."
            raise InputError(message, loop.high.span, mend)
    return loop
