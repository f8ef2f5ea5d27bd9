"""A hash table that numbers keys in the order in which they turn up, many or one at a time."""

import numpy as np

from ccs.large.arrays import BATCH, ODD, Ints

_FREE = -1
_WORD = 2**64 - 1


class StateTable:
    """Open addressing with linear probing, at most half full. Keys are compared in full."""

    def __init__(self, words: int) -> None:
        self.count = 0
        self._words = words
        self._keys = np.empty((0, words), np.int64)
        self._reserve(1)

    @property
    def keys(self) -> Ints:
        """Each key, at its number."""
        return self._keys[: self.count]

    def numbers(self, keys: Ints) -> Ints:
        """The number of each key, with the next free ones for those that are new."""
        self._reserve(len(keys))
        slots = self._first_slots(keys)
        numbers = found = self._probe(slots, keys)
        waiting = np.arange(len(keys))
        while len(missed := self._differing(found, keys)):
            waiting, keys = waiting.take(missed), keys.take(missed, axis=0)
            slots = (slots.take(missed) + 1) & (len(self._slots) - 1)
            numbers[waiting] = found = self._probe(slots, keys)
        return numbers

    def number(self, key: tuple[int, ...]) -> int:
        """The same for one key."""
        if self.count == len(self._keys):
            self._reserve(1)
        mixed = 0
        for word in key:
            mixed = (mixed + word) * ODD & _WORD
            mixed = (mixed ^ mixed >> 32) * ODD & _WORD
        slot, slots = mixed >> self._shift, self._slot_view
        while (number := slots[slot]) != _FREE:
            if self.key(number) == key:
                return number
            slot = (slot + 1) % len(slots)
        slots[slot] = number = self.count
        for place, word in enumerate(key, number * self._words):
            self._key_view[place] = word
        self.count += 1
        return number

    def key(self, number: int) -> tuple[int, ...]:
        return tuple(self._key_view[number * self._words : (number + 1) * self._words])

    def _first_slots(self, keys: Ints) -> Ints:
        mixed = np.zeros(len(keys), np.uint64)
        for word in keys.view(np.uint64).T:
            mixed += word
            mixed *= ODD
            mixed ^= mixed >> 32
            mixed *= ODD
        mixed >>= self._shift
        return mixed.view(np.int64)

    def _probe(self, slots: Ints, keys: Ints) -> Ints:
        """The number in each slot, after each free one has gone to one of the keys that want it."""
        found = self._slots.take(slots)
        if len(claims := np.flatnonzero(found == _FREE)):
            wanted = slots.take(claims)
            self._slots[wanted] = claims
            winners = claims.compress(self._slots.take(wanted) == claims)
            first, self.count = self.count, self.count + len(winners)
            self._slots[slots.take(winners)] = np.arange(first, self.count)
            self._keys[first : self.count] = keys.take(winners, axis=0)
            found[claims] = self._slots.take(wanted)
        return found

    def _differing(self, numbers: Ints, keys: Ints) -> Ints:
        differs = self._keys.take(numbers, axis=0) != keys
        wrong = differs[:, 0]
        for word in range(1, self._words):
            wrong = wrong | differs[:, word]
        return np.flatnonzero(wrong)

    def _reserve(self, more: int) -> None:
        if self.count + more <= len(self._keys):
            return
        bits = max(10, (4 * (self.count + more)).bit_length())
        old, self._shift = self.keys, 64 - bits
        self._keys = np.empty((2 ** (bits - 1), self._words), np.int64)
        self._keys[: self.count] = old
        self._slots = np.full(2**bits, _FREE, np.int32)
        self._slot_view, self._key_view = self._slots.data, self._keys.reshape(-1).data
        for start in range(0, self.count, BATCH):
            self._put_back(np.arange(start, min(start + BATCH, self.count)))

    def _put_back(self, numbers: Ints) -> None:
        slots = self._first_slots(self._keys.take(numbers, axis=0))
        while len(numbers):
            free = self._slots.take(slots) == _FREE
            self._slots[slots.compress(free)] = numbers.compress(free)
            lost = self._slots.take(slots) != numbers
            numbers = numbers.compress(lost)
            slots = (slots.compress(lost) + 1) & (len(self._slots) - 1)
