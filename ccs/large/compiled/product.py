"""The moves of parts in parallel, as tables.

A state of the product is a key: the parts' own states, packed into a row of 64-bit words. A move
of one part changes one field, so it is a number to add to the key, and a handshake adds two.
A fork adds one more, which wakes other parts.
"""

from collections.abc import Sequence
from functools import cache
from operator import add

import numpy as np

from ccs.large.arrays import Flags, Ints, entries, offsets_of
from ccs.large.compiled.parts import Part, members, outer_ports
from ccs.large.graph import side_by_side
from ccs.semantics.lts import SILENT

Key = tuple[int, ...]
_Change = tuple[int, int]  # a word of the key, and what to add to it


class Layout:
    """Where in the key each part's state lies. No field straddles two words or holds a sign bit."""

    def __init__(self, sizes: Sequence[int]) -> None:
        self.fields: list[tuple[int, int, int]] = []  # word, shift, mask
        word = shift = 0
        for size in sizes:
            width = (size - 1).bit_length()
            if shift + width > 63:
                word, shift = word + 1, 0
            self.fields.append((word, shift, 2**width - 1))
            shift += width
        self.words = word + 1
        self.word, self.shift, self.mask = np.array(self.fields, np.int64).T.copy()

    def unpack(self, keys: Ints) -> Ints:
        """The state of each part (a column) in each key (a row)."""
        fields: Ints = (keys if self.words == 1 else keys.take(self.word, axis=1)) >> self.shift
        fields &= self.mask
        return fields

    def unpack_one(self, key: Sequence[int]) -> list[int]:
        return [key[word] >> shift & mask for word, shift, mask in self.fields]

    def pack(self, first: int, states: Sequence[int]) -> Ints:
        """The key with these states in the fields from `first` on, and 0 in the others."""
        fields, key = slice(first, first + len(states)), np.zeros(self.words, np.int64)
        np.add.at(key, self.word[fields], np.array(states, np.int64) << self.shift[fields])
        return key


class Product:
    """`outside` holds the ports of the parts that are left out, whose handshakes come later.

    In a handshake one side offers and the other answers. The parts' states, transitions and ports
    are numbered through, so that one table serves all of them.
    """

    def __init__(self, parts: Sequence[Part], outside: int = 0) -> None:
        self.parts = parts
        self.layout = Layout([part.graph.states for part in parts])
        inner = [port for part in parts for port in part.ports]
        self.ports, labels = outer_ports(inner, outside)

        union, self._first_states = side_by_side([part.graph for part in parts])
        counts = [len(part.ports) for part in parts]
        self._owner = np.arange(len(parts)).repeat(counts)  # of each port
        mover = np.arange(len(parts)).repeat([part.graph.transitions for part in parts])
        self._port = union.label + np.cumsum([0, *counts]).take(mover)  # of each transition
        self._label = np.take(labels, self._port)
        self._word = self.layout.word.take(mover)
        self._step = (union.target - union.source) << self.layout.shift.take(mover)

        self._solos = np.flatnonzero(self._label >= 0)
        self._solo_offsets = offsets_of(union.source.take(self._solos), union.states)
        self._tabulate_handshakes(union.source, union.states)
        self._acts_alone = np.diff(self._solo_offsets) > 0
        self._makes_offers = np.diff(self._offer_offsets) > 0
        self._forks = [
            (self.layout.fields[i], self._wakings(i)) for i, part in enumerate(parts) if part.forks
        ]
        self._row = cache(self._read_row)
        self._answers_to = cache(self._read_answers)

    def _wakings(self, index: int) -> Ints:
        """What to add to a key in which a part has just come to each of its states."""
        part, pack = self.parts[index], self.layout.pack
        changes = np.zeros((part.graph.states, self.layout.words), np.int64)
        for state, states in part.forks.items():
            changes[state] = pack(index, states) - pack(index, [state])
        return changes

    def _tabulate_handshakes(self, source: Ints, states: int) -> None:
        sizes = np.take([part.graph.states for part in self.parts], self._owner)
        offering, answering = self._pairs(np.bincount(self._port, minlength=len(sizes)) / sizes)
        # An answering port has one slot for each state of its part.
        slots = np.zeros(len(sizes), np.int64)
        slots[answering] = sizes.take(answering)
        first_slot = slots.cumsum() - slots

        self._offers, pairs = entries(offsets_of(offering, len(sizes)), self._port)
        self._offer_offsets = offsets_of(source.take(self._offers), states)
        self._offer_slot = first_slot.take(answering.take(pairs))
        self._offer_partner = self._owner.take(answering.take(pairs))

        answers = np.flatnonzero(slots.take(self._port))
        ports = self._port.take(answers)
        local = source.take(answers) - np.take(self._first_states, self._owner.take(ports))
        slot = first_slot.take(ports) + local
        self._answers = answers.take(slot.argsort(kind="stable"))
        self._answer_offsets = offsets_of(slot, int(slots.sum()))

    def _pairs(self, readiness: Ints) -> tuple[Ints, Ints]:
        """The pairs of ports that shake hands. The one that is less often ready makes the offer."""
        inner = [port for part in self.parts for port in part.ports]
        inside = sum(part.mask for part in self.parts)
        place = {port.number: index for index, port in enumerate(inner)}
        rank = [(ready, index) for index, ready in enumerate(readiness.tolist())]
        pairs = [
            (index, place[partner])
            for index, port in enumerate(inner)
            for partner in members(port.partners & inside)
            if rank[index] < rank[place[partner]]
        ]
        offering, answering = np.array(pairs, np.int64).reshape(-1, 2).T
        return offering, answering

    @property
    def cost(self) -> int:
        """At most how many table entries one key looks at, but for answers."""
        busy = np.diff(self._solo_offsets + self._offer_offsets)
        return len(self.parts) + int(np.maximum.reduceat(busy, self._first_states).sum())

    def moves(self, keys: Ints) -> tuple[Ints, Ints, Ints]:
        """All moves of some keys: the source's place among them, the label and the target."""
        local = self.layout.unpack(keys)
        states = (local + self._first_states).ravel()

        movers, found = self._look_up(states, self._acts_alone, self._solo_offsets)
        solos = self._solos.take(found)

        askers, offers = self._look_up(states, self._makes_offers, self._offer_offsets)
        partner = local.ravel().take(askers * len(self.parts) + self._offer_partner.take(offers))
        taken, found = entries(self._answer_offsets, self._offer_slot.take(offers) + partner)

        places = np.concatenate([movers, askers.take(taken)])
        labels = np.concatenate([self._label.take(solos), np.full(len(taken), SILENT)])
        targets = keys.take(places, axis=0)
        self._apply(targets, np.concatenate([solos, self._offers.take(offers.take(taken))]))
        self._apply(targets[len(solos) :], self._answers.take(found))
        for (word, shift, mask), changes in self._forks:
            targets += changes.take(targets[:, word] >> shift & mask, axis=0)
        return places, labels, targets

    def _look_up(self, states: Ints, has_entries: Flags, offsets: Ints) -> tuple[Ints, Ints]:
        cells = np.flatnonzero(has_entries.take(states))
        places, found = entries(offsets, states.take(cells))
        return (cells // len(self.parts)).take(places), found

    def _apply(self, keys: Ints, transitions: Ints) -> None:
        if self.layout.words == 1:
            keys[:, 0] += self._step.take(transitions)
        else:
            keys[np.arange(len(keys)), self._word.take(transitions)] += self._step.take(transitions)

    def moves_of_one(self, key: Key) -> list[tuple[int, Key]]:
        """The same for one key, without the fixed cost of numpy's calls."""
        local = self.layout.unpack_one(key)
        found = []
        for solos, offers in filter(any, map(self._row, map(add, local, self._first_states))):
            for label, (word, step) in solos:
                target = [*key]
                target[word] += step
                found.append((label, tuple(target)))
            for slot, partner, (word, step) in offers:
                for other_word, other_step in self._answers_to(slot + local[partner]):
                    target = [*key]
                    target[word] += step
                    target[other_word] += other_step
                    found.append((SILENT, tuple(target)))
        return [(label, self._woken(target)) for label, target in found] if self._forks else found

    def _woken(self, key: Key) -> Key:
        for (word, shift, mask), changes in self._forks:
            key = tuple(map(add, key, changes[key[word] >> shift & mask].tolist()))
        return key

    def _read_row(
        self, state: int
    ) -> tuple[list[tuple[int, _Change]], list[tuple[int, int, _Change]]]:
        solos = self._solos[self._solo_offsets[state] : self._solo_offsets[state + 1]]
        offers = slice(self._offer_offsets[state], self._offer_offsets[state + 1])
        slots, partners = self._offer_slot[offers].tolist(), self._offer_partner[offers].tolist()
        return (
            list(zip(self._label[solos].tolist(), self._changes(solos), strict=True)),
            list(zip(slots, partners, self._changes(self._offers[offers]), strict=True)),
        )

    def _read_answers(self, slot: int) -> list[_Change]:
        start, end = self._answer_offsets[slot : slot + 2]
        return self._changes(self._answers[start:end])

    def _changes(self, transitions: Ints) -> list[_Change]:
        words, steps = self._word[transitions].tolist(), self._step[transitions].tolist()
        return list(zip(words, steps, strict=True))
