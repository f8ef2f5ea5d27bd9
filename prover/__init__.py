"""Hoare logic and CCS for a course on program correctness and concurrency.

The names in `__all__` are the whole public API. Every other module may change.

>>> import prover
>>> prover.check("{ x > 0 } x := x + 1 { x > 1 }")[0].verdict == "holds"
True
"""

from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = ["Result", "Results", "Session", "Verdict", "check"]

if TYPE_CHECKING:
    from prover.api import Result, Results, Session, check
    from prover.base.results import Verdict
else:

    def __getattr__(name: str) -> object:
        """The API is imported on first use, so that the command line starts without it."""
        if name not in __all__:
            raise AttributeError(f"module 'prover' has no attribute {name!r}")
        from prover import api

        return getattr(api, name)
