"""Checking a given trace or graph"""

from typing import TYPE_CHECKING

from ccs.arguments import Reader
from prover.base.commands import Call, command
from prover.base.results import Result

if TYPE_CHECKING:
    from ccs.answers.traces import Follower


def _followed(call: Call, weak: bool) -> "Follower":
    from ccs.answers.traces import Follower

    reader = Reader(call)
    process, trace = reader.process(), reader.trace()
    reader.end()
    return Follower(reader.rules, call.budget, process, trace, weak)


@command("performs", "P TRACE", example="performs (a.b.0 | 'a.0) tau b")
def performs(call: Call) -> Result:
    """Can P do these actions, one after another? tau counts as one."""
    return _followed(call, weak=False).performs()


@command("weakly-performs", "P TRACE", example="weakly-performs (a.tau.b.0) a b")
def weakly_performs(call: Call) -> Result:
    """Can P do these actions, with any silent steps around them?"""
    return _followed(call, weak=True).performs()


@command("stuck-after", "P TRACE", example="stuck-after (a.b.0 + a.tau.0) a")
def stuck_after(call: Call) -> Result:
    """Can P be stuck after these actions, with any silent steps around them?"""
    return _followed(call, weak=True).gets_stuck()


@command("isomorphic", "P Q", example="isomorphic (a.b.0 + b.a.0) (b.a.0 + a.b.0)")
def isomorphic(call: Call) -> Result:
    """Do P and Q have the same LTS, but for the names of its states?"""
    from ccs.answers import isomorphism

    reader = Reader(call)
    first, second = reader.process(), reader.process()
    reader.end()
    return isomorphism.isomorphic(reader.rules, call.budget, first, second)
