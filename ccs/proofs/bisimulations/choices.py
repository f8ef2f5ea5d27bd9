"""How an attack or an answer is typed and listed, in a proof or in a game."""

from collections.abc import Sequence
from typing import TypeVar

from ccs.arguments import Reader
from ccs.proofs.bisimulations.duel import SIDES, Attack, Duel, Position
from ccs.proofs.claims import brief, reaches
from ccs.syntax.actions import Action
from ccs.syntax.terms import Term
from ccs.syntax.words import pattern
from prover.base.blocks import Table
from prover.proofs.calculus import WrongStep

Option = TypeVar("Option")

_MOST_LISTED = 20


def menu(options: Sequence[str]) -> Table:
    rows = [(f"({number})", text) for number, text in enumerate(options[:_MOST_LISTED], 1)]
    more = len(options) - len(rows)
    return Table((), rows + [("...", f"{more:,} more")] * (more > 0))


def attack_text(duel: Duel, attack: Attack) -> str:
    return f"{SIDES[attack.side]} -{duel.lts.actions[attack.label]}-> {duel.name(attack.target)}"


def attack_menu(duel: Duel, position: Position) -> Table:
    return menu([attack_text(duel, attack) for attack in duel.attacks(position)])


def answer_menu(duel: Duel, attack: Attack) -> Table:
    return menu([duel.reply(attack, answer) for answer in duel.answers(attack)])


def by_number(reader: Reader, options: Sequence[Option], listing: Table) -> Option | None:
    """The option whose number comes next, if one does. `0` is a process, and no number."""
    if not reader.remaining.match(pattern(r"[1-9]")):
        return None
    number = reader.number()
    reader.end()
    if number > len(options):
        raise WrongStep(f"there is no move number {number}", listing)
    return options[number - 1]


def the_one(fitting: Sequence[Option], complaint: str, listing: Table) -> Option:
    if len(fitting) != 1:
        message = "more than one move fits: say where it leads" if fitting else complaint
        raise WrongStep(message, listing)
    return fitting[0]


def read_move(
    reader: Reader, variables: Sequence[str] = ()
) -> tuple[Term | None, Action | None, Term | None]:
    """`P -a-> Q`, `P =a=> Q`, `-a-> Q`, `Q`, or nothing. What is left out is None."""
    source = None if reader.at_end() or _at_arrow(reader) else reader.process(variables)
    if not reader.take("--", "-", "="):
        reader.end()
        return None, None, source
    action = reader.action()
    reader.expect("-->", "->", "=>", "→", "⇒", mend="Write the move as `P -a-> Q`.")
    target = reader.process(variables)
    reader.end()
    return source, action, target


def _at_arrow(reader: Reader) -> bool:
    return bool(reader.remaining.match(pattern("[-=]")))


def read_attack(reader: Reader, duel: Duel, position: Position) -> Attack:
    """`2`, `left a`, `right -a-> Q1`, or a whole transition `P -a-> P1`."""
    attacks, listing = duel.attacks(position), attack_menu(duel, position)
    if chosen := by_number(reader, attacks, listing):
        return chosen
    word = reader.take(*SIDES)
    source, action, target = _read_action(reader) if word else read_move(reader)
    sides = [
        side
        for side, name in enumerate(SIDES)
        if (word or source) and word in (None, name) and _is(duel, position[side], source)
    ]
    if not sides:
        message = "say which process moves, as in `left a` or `right -a-> Q`, or give a number"
        raise WrongStep(message, listing)
    if sides[0] and not duel.claim.notion.both_ways:
        raise WrongStep("against a simulation, only the left process may attack", listing)
    fitting = [
        attack
        for attack in attacks
        if attack.side == sides[0]
        and action in (None, duel.lts.actions[attack.label])
        and _is(duel, attack.target, target)
    ]
    move = (f"`{action}` move" if action else "move") + (f" to `{brief(target)}`" if target else "")
    return the_one(fitting, f"`{duel.name(position[sides[0]])}` has no {move}", listing)


def _read_action(reader: Reader) -> tuple[Term | None, Action | None, Term | None]:
    """After `left` or `right`, a bare name is the action and not the target."""
    if reader.at_end() or pattern("[-=]>").search(reader.remaining.text):
        return read_move(reader)
    action = reader.action()
    return None, action, read_move(reader)[2]


def read_answer(reader: Reader, duel: Duel, attack: Attack) -> Position:
    """`2`, the process `Q1` that the answer leads to, or all of it: `Q -a-> Q1`, `Q =a=> Q1`."""
    answers, listing = duel.answers(attack), answer_menu(duel, attack)
    if not answers:
        raise WrongStep(f"there is no answer: {duel.why_no_answer(attack)}")
    if chosen := by_number(reader, answers, listing):
        return chosen
    source, action, target = read_move(reader, duel.claim.variables)
    if action not in (None, duel.lts.actions[attack.label]) or not _is(
        duel, attack.defender, source
    ):
        raise WrongStep(f"the answer must be of the form `{duel.reply(attack)}`", listing)
    fitting = [end for end in answers if _is(duel, end[1 - attack.side], target)]
    return the_one(fitting, f"no answer `{duel.reply(attack)}` ends in `{target}`", listing)


def _is(duel: Duel, state: int, term: Term | None) -> bool:
    """Whether the state is the one that was typed, if any was."""
    return term is None or reaches(duel.definitions, duel.lts.terms[state], term)
