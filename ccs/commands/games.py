"""Games against the machine"""

from dataclasses import replace
from typing import Any

from ccs.arguments import Reader
from ccs.games.match import Match
from prover.base.commands import Call, command, rest_of_line
from prover.base.results import Audience, Result, Verdict, aside
from prover.proofs.calculus import WrongStep

_GAME = "P = a.(b.0 + c.0)\nQ = a.b.0 + a.c.0\ngame P ~ Q as attacker"
_WIN = "move right -a-> b.0\nmove left c"


def _resumed(call: Call) -> Match[Any]:
    match = call.activity(Match)
    match.game.resume(call)
    return match


@command(
    "game", "CLAIM [as ROLE]", example=f"{_GAME}\n{_WIN}", words=("as", "attacker", "defender")
)
def game(call: Call) -> list[Result]:
    """Play the bisimulation game or the HML game against the machine.

    The claim is `P ~ Q`, `P ~~ Q`, `P = Q` (congruence), `P <~ Q`, `P <~~ Q` (simulations) or
    `P |= F`. Play it `as defender`, who holds that it is true, or `as attacker`. With neither, you
    get the side that can win. The machine makes no mistakes, and afterwards points out yours.
    """
    from ccs.games.opening import read_game

    rules, role = read_game(call)
    match = Match[Any](rules, role, call.span, move)
    results = [match.begin()]
    activities = call.session.activities
    for earlier in [one for one in activities if isinstance(one, Match)]:
        activities.remove(earlier)
        results[:0] = earlier.abandon()
    if not match.is_over():
        activities.append(match)
    return results


@command("move", "MOVE", example=f"{_GAME}\n{_WIN}", during=Match)
def move(call: Call) -> Result:
    """Make a move in a game. The word `move` may be left out.

    Give the move's number in the list. Or attack with `left a` or `right -a-> Q1`, and answer with
    the process that you move to.
    """
    match = _resumed(call)
    try:
        result = match.play(Reader(call))
    except WrongStep as wrong:
        refusal = Result(Verdict.ERROR, wrong.message, {}, wrong.details, span=call.argument)
        at_prompt = replace(refusal, verdict=Verdict.UNPROVED, audience=Audience.PROMPT)
        return at_prompt if call.session.at_prompt else refusal
    if match.is_over():
        call.session.activities.remove(match)
    return result


@command("goals", example=f"{_GAME}\ngoals\n{_WIN}", during=Match, measure=rest_of_line)
def goals(call: Call) -> Result:
    """Show the position of a game, and your moves."""
    call.no_argument()
    match = _resumed(call)
    return aside(f"you are the {match.role}", *match.question())


@command("hint", example=f"{_GAME}\nhint\n{_WIN}", during=Match, measure=rest_of_line)
def hint(call: Call) -> Result:
    """Suggest a winning move in a game, if there is one."""
    call.no_argument()
    return _resumed(call).hint()


@command("undo", example=f"{_GAME}\nmove 1\nundo\n{_WIN}", during=Match, measure=rest_of_line)
def undo(call: Call) -> Result:
    """Take back your last move in a game."""
    call.no_argument()
    return _resumed(call).undo()


@command("abort", example=f"{_GAME}\nabort", during=Match, measure=rest_of_line)
def abort(call: Call) -> list[Result]:
    """Leave a game."""
    match = call.activity(Match)
    call.session.activities.remove(match)
    return list(match.abandon())
