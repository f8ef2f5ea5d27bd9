"""The latest derivation, which `tree` draws and `export` writes."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from prover.base.blocks import Tree
from prover.base.commands import Call
from prover.base.errors import InputError
from prover.base.files import write_keeping_backup
from prover.base.results import Audience, Result, shown


class Derivation(NamedTuple):
    """Whatever makes a derivation leaves one of these in `session.derivation`."""

    tree: Callable[[], Tree]
    script: Callable[[], str]  # from `proof` to `qed`
    setup: Callable[[], str]  # the definitions and settings that the script needs


def draw_derivation(call: Call) -> Result:
    return _beside_proof(call, shown("", _latest(call).tree()))


def export_derivation(call: Call) -> Result:
    """Write the latest derivation to the file that the argument names."""
    from prover.render.latex import latex_document

    derivation, path = _latest(call), call.path(call.argument)
    if path.suffix.lower() == ".tex":
        what, text = "LaTeX", latex_document(derivation.tree(), call.session.language.keywords)
    else:
        what, text = "a script", f"{derivation.setup()}{derivation.script()}\n"
    backup = write_keeping_backup(path, text, call.argument)
    kept = f"; its old text is in {backup}" if backup else ""
    message = f"wrote the derivation to {path} as {what}{kept}"
    return _beside_proof(call, shown(message, file=str(path)))


def _latest(call: Call) -> Derivation:
    if call.session.derivation is None:
        raise InputError("there is no derivation yet", mend="Start one with `proof`.")
    return call.session.derivation


def _beside_proof(call: Call, result: Result) -> Result:
    """A proof gives one result, so what is shown on the way is an aside."""
    return replace(result, audience=Audience.READER) if call.session.activities else result
