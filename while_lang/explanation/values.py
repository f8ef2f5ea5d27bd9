"""States and values in a message, and why an assertion is false in a state."""

from collections.abc import Sequence
from contextlib import suppress

from while_lang.semantics.arithmetic import Fault, NoValue
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.values import Array, State, show_state, show_value
from while_lang.syntax.printer import quoted, shortened, show_variant
from while_lang.syntax.substitution import free_variables, instance, unfolded
from while_lang.syntax.terms import COMPARISONS, Apply, Binder, Num, Op, Term, conjuncts

_MOST_VARIABLES = 8
_LONGEST_FILLED = 10
_MOST_TRIED = 1000  # values at each end of a range


def brief(state: State) -> str:
    """A state for the middle of a sentence."""
    shown = dict(list(state.items())[:_MOST_VARIABLES])
    return shortened(show_state(shown), 160) + ", ..." * (len(state) > len(shown))


def cells(state: State, names: Sequence[str]) -> list[str]:
    """A state as a row of a table."""
    return [shortened(show_value(state[name]), 44) if name in state else "" for name in names]


def about(term: Term, state: State) -> State:
    """The part of a state that a term mentions."""
    return {variable.name: state[variable.name] for variable in free_variables(term)}


def false_part(assertion: Term, state: State, evaluator: Evaluator) -> Term:
    parts = conjuncts(assertion)
    return next((part for part in parts if evaluator.truth(part, state) is False), assertion)


def why_false(assertion: Term, state: State, evaluator: Evaluator) -> str:
    """A clause such as "`y` is 0 and `x!` is 1", or "" if there is nothing to add."""
    with suppress(NoValue):
        match part := false_part(assertion, state, evaluator):
            case Op(name, sides) if name in COMPARISONS:
                values = [
                    (s, evaluator.specified(s, state)) for s in sides if not isinstance(s, Num)
                ]
                told = [f"{quoted(s)} is {shortened(show_value(v))}" for s, v in values]
                return " and ".join(told)
            case Op("==>", (_, conclusion)):
                return why_false(conclusion, state, evaluator)
            case Apply(function) if not function.is_recursive:
                return why_false(unfolded(part), state, evaluator)
            case Binder("forall", var, (low, high)):
                first, last = (evaluator.specified(bound, state) for bound in (low, high))
                indices = range(first, last + 1)
                for value in [*indices[:_MOST_TRIED], *indices[-_MOST_TRIED:]]:
                    if evaluator.truth(part.body, state | {var.name: value}) is False:
                        inner = why_false(instance(part, Num(value)), state, evaluator)
                        where = f"for {var.name} = {value}"
                        return f"{where}, {inner}" if inner else f"{where} it fails"
    return ""


def unspecified_part(assertion: Term, state: State, evaluator: Evaluator) -> str:
    """A sentence about the unspecified value on which an assertion's truth depends."""
    what = "a value"
    try:
        evaluator.specified(assertion, state)
    except NoValue as cause:
        if isinstance(cause, Fault) and cause.term is not None:
            what = f"{quoted(cause.term)}, {cause.reason},"
    return (
        f"It depends on {what} which is unspecified: a proof has to work whatever that is. "
        "Say in the assertion, or before it, that this case cannot arise."
    )


def variant_change(
    variant: Sequence[Term], before: State, after: State, evaluator: Evaluator
) -> str:
    """Such as "from (2, 0) to (1, 5)". Raises `NoValue` if a part has none."""

    def at(state: State) -> str:
        return show_variant(tuple(Num(evaluator.specified(part, state)) for part in variant))

    return f"from {at(before)} to {at(after)}"


def filled(state: State) -> State:
    """The same state, in which arrays list their 0s too, as far as a small variable reaches."""
    sizes = [
        value for value in state.values() if isinstance(value, int) and value <= _LONGEST_FILLED
    ]
    shown = range(max([0, *sizes]))

    def listed(array: Array) -> Array:
        indices = {*shown, *array.exceptions(), *[at for at in array.entries if at >= 0]}
        return Array({at: array[at] for at in indices}, array.default)

    return {name: listed(one) if isinstance(one, Array) else one for name, one in state.items()}
