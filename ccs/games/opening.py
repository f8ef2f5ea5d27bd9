"""Reading what game is to be played, and on which side."""

from ccs.arguments import Reader
from ccs.games.bisimulation import BisimulationGame
from ccs.games.hml import HmlGame
from ccs.games.match import ATTACKER, DEFENDER
from ccs.logic.formulas.names import expand
from ccs.proofs.bisimulations.duel import Duel
from ccs.proofs.claims import read_related
from ccs.semantics.exploration import Exploration
from ccs.syntax.words import pattern
from prover.base.commands import Call
from prover.base.errors import InputError


def read_game(call: Call) -> tuple[BisimulationGame | HmlGame, str | None]:
    reader = Reader(call)
    if pattern(r"\|=|⊨|⊧").search(call.argument.text):
        process, formula = reader.satisfaction()
        expansion, role = expand(formula, reader.definitions, reader.last), _read_role(reader)
        return HmlGame(Exploration(reader.rules, call.budget, process), expansion), role
    claim, role = read_related(reader), _read_role(reader)
    if claim.denied or claim.variables:
        mend = "Write `game P ~ Q`. To show that they differ, play it `as attacker`."
        raise InputError("a game takes no `not` or `forall`", call.argument, mend)
    return BisimulationGame(Duel(claim, reader.definitions, call.budget)), role


def _read_role(reader: Reader) -> str | None:
    role = reader.take(ATTACKER, DEFENDER)
    if not role and reader.take("as"):
        role = reader.word((ATTACKER, DEFENDER), "side of a game")
    reader.end()
    return role
