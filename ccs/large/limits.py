"""How large arrays may get. One option, --max-states, scales both limits."""

from prover.base.errors import LimitReached
from prover.base.limits import DEFAULT_MAX_STATES, Budget

_ENTRIES_PER_STATE = 40
_MOST_ENTRIES = 2**31 - 2**26  # they are counted in 32 bits, and checked only between batches
_ADVICE = "Allow more with --max-states, or try a smaller instance."


def check_states(states: int, budget: Budget) -> None:
    if states > budget.max_states:
        raise LimitReached(f"there are more than {budget.max_states:,} states", _ADVICE)


def check_memory(entries: int, what: str, budget: Budget) -> None:
    """Few states can still fill the memory, if each has very many moves or components."""
    most = min(_ENTRIES_PER_STATE * max(budget.max_states, DEFAULT_MAX_STATES), _MOST_ENTRIES)
    if entries > most:
        raise LimitReached(f"there are more than {most:,} {what}", _ADVICE)
