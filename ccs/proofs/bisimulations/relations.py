"""Proofs by a relation: one that is given whole, or one that grows by answering each move."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ccs.arguments import Reader
from ccs.proofs.bisimulations.choices import answer_menu
from ccs.proofs.bisimulations.duel import Attack, Duel, Position
from ccs.proofs.bisimulations.kernel import Relation, Transfer, has_known_moves
from ccs.proofs.bisimulations.perfect_play import PerfectPlay
from ccs.proofs.claims import STRONG, Related, take_symbol
from ccs.syntax.terms import Term
from prover.base.blocks import Block, Code, Table, Text
from prover.base.errors import BadEvidence, InputError
from prover.proofs.calculus import WrongStep

_MOST_ANSWERS_SHOWN = 8


class Answering(NamedTuple):
    """A claim whose relation is being built, with the first move that it does not answer yet."""

    claim: Related
    relation: Relation
    challenge: str
    options: Sequence[Block]

    def __str__(self) -> str:
        return self.challenge

    def attack_in(self, duel: Duel) -> Attack:
        """The move, in the numbering of a new duel."""
        if (attack := Transfer(duel, self.relation).first_gap()) is None:
            raise BadEvidence("a move that was waiting for an answer has gone")
        return attack


def read_relation(reader: Reader, variables: Sequence[str] = ()) -> Relation:
    """`{(P, Q), ...}`, then perhaps `+ Id`, then perhaps `up to ~`."""

    def read(reader: Reader) -> Relation:
        return Relation(_read_pairs(reader, variables), _read_identity(reader))

    relation = reader.hole("relation", read) or read(reader)
    identity = _read_identity(reader) or relation.identity
    return Relation(relation.pairs, identity, read_up_to(reader))


def _read_pairs(reader: Reader, variables: Sequence[str]) -> tuple[tuple[Term, Term], ...]:
    mend = "A relation is a set of pairs: `{(P, Q), (P1, Q1)}`."
    pairs = []
    reader.expect("{", mend=mend)
    while not reader.take("}"):
        reader.expect("(", mend=mend)
        left = reader.process(variables)
        reader.expect(",", mend=mend)
        pairs.append((left, reader.process(variables)))
        reader.expect(")", mend=mend)
        reader.take(",")
    return tuple(pairs)


def _read_identity(reader: Reader) -> bool:
    if not reader.take("+", "∪", "U"):
        return False
    reader.expect("Id", "id", "ID", mend="`+ Id` adds every pair of a process with itself.")
    return True


def read_up_to(reader: Reader) -> bool:
    if not reader.take("up to", "up-to", "upto"):
        return False
    start = reader.remaining
    if reader.take("strong bisimilarity", "bisimilarity", "strong"):
        return True
    if take_symbol(reader) != (STRONG, False):
        mend = "Write `up to ~`. Up to weak bisimilarity, one could prove that `tau.a ~~ 0`."
        raise InputError("a relation may only be up to strong bisimilarity", start, mend)
    return True


def require_known_moves(claim: Related, relation: Relation) -> None:
    if not has_known_moves(claim, *relation.terms()):
        raise WrongStep(
            "a relation can have variables only under sums and prefixes",
            Text("Elsewhere their moves depend on what they stand for. Use the laws instead."),
        )


def require_witness(duel: Duel, relation: Relation) -> None:
    """Say what is wrong, unless the relation proves the duel's claim."""
    require_known_moves(duel.claim, relation)
    transfer, start = Transfer(duel, relation), duel.start
    is_inverse = not transfer.has(*start[:2]) and transfer.has(start.right, start.left)
    if is_inverse and duel.claim.notion.both_ways:  # the inverse of a bisimulation is one too
        swapped = duel.claim._replace(left=duel.claim.right, right=duel.claim.left)
        require_witness(Duel(swapped, duel.definitions, duel.budget), relation)
    elif not transfer.covers_claim():
        message = f"the relation does not have the pair `{duel.pair(start)}`"
        raise WrongStep(message, *_near_misses(duel, relation, [start]), pair=_names(duel, start))
    elif attack := transfer.first_gap():
        move, answers = duel.transition(attack), duel.answers(attack)
        message = f"in the pair `{duel.pair(attack.position)}`, the move `{move}` has no answer"
        raise WrongStep(
            message + " that stays in the relation" * bool(answers),
            *_answers_outside(duel, attack),
            *_near_misses(duel, relation, answers),
            pair=_names(duel, attack.position),
            move=str(move),
        )


def _names(duel: Duel, position: Position) -> list[str]:
    return [duel.name(position.left), duel.name(position.right)]


def _answers_outside(duel: Duel, attack: Attack) -> list[Block]:
    answers = duel.answers(attack)
    if not answers:
        return [Text(f"{duel.why_no_answer(attack)}.")]
    rows = [(duel.reply(attack, end), duel.pair(end)) for end in answers[:_MOST_ANSWERS_SHOWN]]
    more = len(answers) - len(rows)
    rows += [(f"... and {more:,} more", "")] * (more > 0)
    return [Table(("answer", "needs the pair"), rows)]


def _near_misses(duel: Duel, relation: Relation, wanted: list[Position]) -> Iterator[Text]:
    transfer = Transfer(duel, relation._replace(up_to=False))
    if any(transfer.has(end.right, end.left) for end in wanted):
        yield Text("The relation has such a pair the other way round, but the order counts.")
    elif any(end.left == end.right for end in wanted):
        yield Text("`+ Id` after the relation adds every pair of a process with itself.")
    elif any(transfer.resembles(end.left, end.right) for end in wanted):
        yield Text("The relation has a tidier form of such a pair. To use that, add `up to ~`.")


def next_challenge(duel: Duel, relation: Relation) -> list[Answering]:
    """What is left to answer: nothing once the relation proves the claim."""
    attack = Transfer(duel, relation).first_gap()
    if attack is None:
        require_witness(duel, relation)
        return []
    options: list[Block] = [Text("The relation so far:"), Code(str(relation))]
    if duel.answers(attack):
        options += [Text("Choose with `rule answer`:"), answer_menu(duel, attack)]
    else:
        options += [Text(f"There is no answer: {duel.why_no_answer(attack)}.")]
    challenge = f"{duel.transition(attack)}  ==>  {duel.reply(attack)}"
    return [Answering(duel.claim, relation, challenge, options)]


def with_pair(relation: Relation, duel: Duel, position: Position) -> Relation:
    claim = duel.claim_at(position)
    return relation._replace(pairs=(*relation.pairs, (claim.left, claim.right)))


def found_relation(duel: Duel, perfect: PerfectPlay) -> Relation:
    """A relation that proves a true claim: the positions that the defender's best play meets."""
    positions, seen, identity = [duel.start], {duel.start}, False
    for position in positions:
        for attack in duel.attacks(position):
            duel.budget.tick()
            if seen.isdisjoint(duel.answers(attack)) and (end := perfect.best_answer(attack)):
                seen.add(end)
                identity |= end.left == end.right
                positions += [end] * (end.left != end.right)
    terms = duel.lts.terms
    return Relation(tuple((terms[p.left], terms[p.right]) for p in positions), identity)
