"""Finding the invariants and variants that were left out. Nothing here is trusted.

guesses/ proposes facts that sample runs agree with. houdini.py and support.py keep those that can
be proved and are needed, spacer.py asks Z3 for more, and ranking.py finds variants. search.py says
in which order. The kernel then checks the result like any user's annotation.
"""

from while_lang.inference.search import candidates

__all__ = ["candidates"]
