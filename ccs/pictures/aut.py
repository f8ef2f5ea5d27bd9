"""An LTS in the Aldebaran format (.aut) of mCRL2 and CADP."""

from ccs.semantics.lts import SILENT, Lts
from prover.base.errors import InputError
from prover.base.limits import Budget

_REPORT_EVERY = 4096  # states


def aut_text(lts: Lts, silent: str, budget: Budget) -> str:
    """mCRL2 calls the silent action `tau`, and CADP calls it `i`."""
    labels = [silent if n == SILENT else str(action) for n, action in enumerate(lts.actions)]
    if labels.count(silent) > 1:
        message = f"`{silent}` is an action of this process, so it cannot also name the silent one"
        raise InputError(message, mend="Choose another name, or relabel that action.")
    labels = [_in_ascii(label) for label in labels]
    lines = [f"des ({lts.roots[0]},{lts.transitions},{lts.states})\n"]
    for state, moves in enumerate(lts.moves):
        if state % _REPORT_EVERY == 0:
            budget.report("writing", state)
        lines.append(
            "".join([f'({state},"{labels[label]}",{target})\n' for label, target in moves])
        )
    return "".join(lines)


def _in_ascii(label: str) -> str:
    """CADP reads nothing else. We read these escapes back as the letters that they stand for."""
    return "".join(char if char.isascii() else f"\\u{ord(char):04x}" for char in label)
