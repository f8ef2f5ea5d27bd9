"""`require ?hole ...`: the demands that suit any language, and the way to a language's own."""

import re
from collections.abc import Sequence
from functools import partial
from typing import cast

from prover.base.commands import Call
from prover.base.errors import InputError, did_you_mean
from prover.base.examiner import Answer, Demand, Examiner, judged, listed, within_bound
from prover.base.results import Result

PROOF_SCRIPT = "proof script"
_WORD = re.compile(r"[a-z]+")


def require(answer: Answer, examiner: Examiner, call: Call) -> Result:
    demands: dict[str, Demand] = {
        "uses": partial(_uses, examiner),
        "avoids": partial(_avoids, examiner),
        "length": partial(_length, examiner),
        **examiner.demands(),
    }
    word = call.argument.match(_WORD)
    name = word.group() if word else call.argument.text
    if name not in demands:
        mend = did_you_mean(name, demands) or f"The demands here are {', '.join(demands)}."
        message = f"there is no demand `{name}`" if name else "the demand is missing"
        raise InputError(message, call.argument, mend)
    rest = call.argument.part(len(name)).stripped()
    if name in ("uses", "avoids", "keeps") and not listed(rest):
        raise InputError(f"`{name}` needs a list", call.argument, f"Write, say, `{name} x, y`.")
    return demands[name](answer, call._replace(argument=rest))


def _symbols(examiner: Examiner, answer: Answer) -> Sequence[str]:
    """Those of a proof script are the rules that it applied, by their proper names."""
    if answer.kind == PROOF_SCRIPT:
        return re.findall(r"[\w-]+", " ".join(cast(list[str], answer.phrase)).lower())
    return examiner.symbols(answer)


def _has(examiner: Examiner, answer: Answer, symbol: str) -> bool:
    spelling = symbol.lower() if answer.kind == PROOF_SCRIPT else symbol
    return spelling in _symbols(examiner, answer)


def _uses(examiner: Examiner, answer: Answer, call: Call) -> Result:
    missing = [one for one in listed(call.argument) if not _has(examiner, answer, one)]
    return judged(not missing, f"`{answer.name}` has to use `{'`, `'.join(missing)}`")


def _avoids(examiner: Examiner, answer: Answer, call: Call) -> Result:
    present = [one for one in listed(call.argument) if _has(examiner, answer, one)]
    return judged(not present, f"`{answer.name}` may not use `{'`, `'.join(present)}`")


def _length(examiner: Examiner, answer: Answer, call: Call) -> Result:
    symbols = [symbol for symbol in _symbols(examiner, answer) if symbol not in "(),;"]
    return within_bound(answer, "length", len(symbols), call.argument)
