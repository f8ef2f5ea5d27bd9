"""What `info` says of a process."""

from collections.abc import Sequence

from ccs.inspection.fragments import MOST_CALLS, Shape, shape_of
from ccs.semantics.names.definitions import Definitions
from ccs.semantics.names.guardedness import Unguarded, require_guarded_recs
from ccs.semantics.sorts import sort
from ccs.syntax.terms import Term, constants_in
from ccs.wording import at_most, quoted
from prover.base.blocks import Table
from prover.base.limits import Budget
from prover.base.results import Result, shown
from prover.base.source import Span

_MOST_LISTED = 40


def summarise(process: Term, at: Span, definitions: Definitions, budget: Budget) -> Result:
    constants = list(definitions.reachable(constants_in(process)))
    ports = [str(port) for port in sorted(sort(process, definitions))]
    rows = [("sort", _braced(ports)), ("constants", _braced(constants))]
    facts = {"sort": ports, "constants": constants}
    try:
        require_guarded_recs(process, at)
        definitions.check(constants)
        shape = shape_of(process, definitions, budget)
    except Unguarded as error:
        table = Table((), [*rows, ("guarded", f"no: {error.message.partition(': ')[2]}")])
        return shown("not guarded, so it has no LTS", table, guarded=False, **facts)
    objections = _objections(shape)
    rows += [("guarded", "yes"), *((name, why or "yes") for name, why in objections.items())]
    fragments = [name for name, why in objections.items() if not why and name != "guarded sums"]
    guarded_sums = shape.unguarded_summand is None
    kind = fragments[0] if fragments else "CCS with a growing family of constants"
    message = f"{kind}, with guarded sums" if guarded_sums else f"{kind}, but a sum is not guarded"
    more = {"guarded": True, "guarded_sums": guarded_sums, "fragments": fragments}
    return shown(message, Table((), rows), **facts, **more)


def _objections(shape: Shape) -> dict[str, str]:
    """Why the process is not in each fragment, smallest first; "" if it is."""
    endless = _because(shape.endless_calls, f"leads to more than {MOST_CALLS:,} calls", "unlikely")
    return {
        "guarded sums": _because(shape.unguarded_summand, "is a summand with no prefix"),
        "finite CCS": endless or _because(shape.recursion, "is recursive"),
        "finite-state CCS": _because(shape.static, "uses a static operator") or endless,
        "regular CCS": _because(shape.static_in_recursion, "is inside a recursion") or endless,
        "finitary CCS": endless,
    }


def _because(culprit: Term | None, fault: str, answer: str = "no") -> str:
    return f"{answer}: {quoted(culprit)} {fault}" if culprit else ""


def _braced(items: Sequence[str]) -> str:
    return f"{{{', '.join(at_most(_MOST_LISTED, items))}}}"
