"""
The inner loops of a table of K-types: expand the product of 1/(1 - e^alpha), and fold it into K's chamber.

A weight is its height followed by its coefficients on the simple roots, packed into a few words so that
words add like weights and compare by height first.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

import numpy

from sage_upq.runtime.limits import TooLargeError

cdef extern from *:
    bint add_overflows "__builtin_add_overflow"(int64_t, int64_t, int64_t*) noexcept nogil

cdef double STEP = 0.01  # the microseconds for one word of a weight

cdef enum:
    CHECK_MASK = 0xFFFF  # look for Ctrl-C once in this many steps


cdef inline int add_exactly(int64_t* total, int64_t term) except -1:
    if add_overflows(total[0], term, total):
        raise TooLargeError("a count of partitions is too large for the expansion, which keeps 64 bits")
    return 0


cdef class Expansion:
    """
    A power series in ``rank`` variables, as sorted weights with their counts. It starts at 1.

    It is cut at ``height``, and each coefficient at that of ``ceiling`` if there is one.
    """

    cdef size_t rank, words, bits, per_word
    cdef int64_t height
    cdef vector[uint64_t] keys, guards, limits  # the top bit of each field, and that plus the ceiling
    cdef vector[int64_t] counts
    cdef object budget
    cdef dict strays  # K-types met by folding that are not weights of the series

    def __init__(self, size_t rank, height, budget, ceiling=None):
        cdef vector[int64_t] fields
        if not 0 <= height < 2**40:
            raise TooLargeError("the height is too large for an expansion: the limit is 2^40")
        self.rank, self.height, self.budget = rank, height, budget
        self.bits = (2 * height + 1).bit_length()
        self.per_word = 64 // self.bits
        self.words = rank // self.per_word + 1
        self.keys.resize(self.words)
        self.counts.push_back(1)
        self.strays = {}
        guard = 1 << int(self.bits - 1)
        self.guards.resize(self.words)
        self.limits.resize(self.words)
        fields = [guard for _ in range(rank + 1)]
        self.pack(fields.data(), self.guards.data())
        fields = [guard + min(x, height) for x in (height, *(ceiling or [height for _ in range(rank)]))]
        self.pack(fields.data(), self.limits.data())

    cdef inline bint is_within(self, const uint64_t* key) noexcept:
        """Subtracting a field that is past its limit clears its guard bit."""
        cdef size_t word
        for word in range(self.words):
            if (self.limits[word] - key[word]) & self.guards[word] != self.guards[word]:
                return False
        return True

    cdef inline int64_t field(self, const uint64_t* key, size_t j) noexcept:
        return key[j // self.per_word] >> (64 - self.bits * (j % self.per_word + 1)) & ((<uint64_t>1 << self.bits) - 1)

    cdef void pack(self, const int64_t* fields, uint64_t* key) noexcept:
        cdef size_t word, j
        for word in range(self.words):
            key[word] = 0
            for j in range(word * self.per_word, min((word + 1) * self.per_word, self.rank + 1)):
                key[word] |= <uint64_t>fields[j] << (64 - self.bits * (j - word * self.per_word + 1))

    cdef void unpack(self, const uint64_t* key, int64_t* fields) noexcept:
        cdef size_t word, j
        cdef uint64_t rest
        for word in range(self.words):
            rest = key[word]
            for j in range(word * self.per_word, min((word + 1) * self.per_word, self.rank + 1)):
                fields[j] = rest >> (64 - self.bits)
                rest <<= self.bits

    cdef inline int compare(self, const uint64_t* x, const uint64_t* y) noexcept:
        cdef size_t word
        for word in range(self.words):
            if x[word] != y[word]:
                return -1 if x[word] < y[word] else 1
        return 0

    def divide(self, root):
        """Divide by ``1 - e^root``: merge the old series with the new one, shifted."""
        if sum(root) > self.height:
            return
        cdef vector[int64_t] fields = [sum(root), *root], counts
        cdef vector[uint64_t] step = vector[uint64_t](self.words), shifted = step, keys
        cdef size_t old = 0, behind = 0, word, words = self.words
        cdef const uint64_t* key
        cdef bint can_shift
        cdef int order
        cdef int64_t count
        self.pack(fields.data(), step.data())
        while True:
            can_shift = False
            while behind < counts.size() and not can_shift:
                for word in range(words):
                    shifted[word] = keys[behind * words + word] + step[word]
                can_shift = self.is_within(shifted.data())
                behind += not can_shift
            if old < self.counts.size():
                order = self.compare(&self.keys[old * words], shifted.data()) if can_shift else -1
            elif can_shift:
                order = 1
            else:
                break
            key, count = shifted.data(), 0
            if order <= 0:
                key, count = &self.keys[old * words], self.counts[old]
                old += 1
            if order >= 0:
                add_exactly(&count, counts[behind])
                behind += 1
            if counts.size() == counts.capacity():
                self.make_room(keys, counts)
            for word in range(words):
                keys.push_back(key[word])
            counts.push_back(count)
            if not counts.size() & CHECK_MASK:
                PyErr_CheckSignals()
                self.budget.spend(CHECK_MASK * STEP * words)
        self.budget.spend(2 + (counts.size() & CHECK_MASK) * STEP * words)
        self.keys.swap(keys)
        self.counts.swap(counts)

    cdef int make_room(self, vector[uint64_t]& keys, vector[int64_t]& counts) except -1:
        cdef size_t size = max(counts.size(), self.counts.size()) * 3 // 2 + 16
        self.budget.reserve(8 * size * (self.words + 1), "the expansion")
        keys.reserve(size * self.words)
        counts.reserve(size)
        return 0

    def fold(self, mirrors, base):
        """
        Move every count to the dominant image of its weight, with the sign of the move.

        ``mirrors`` are K's simple roots and coroots in the coefficients, and ``base`` pairs the lowest K-type
        with those coroots. Each reflection raises the height, so what leaves the table never comes back.
        """
        cdef vector[vector[int64_t]] roots = [[sum(root), *root] for root, _ in mirrors]
        cdef vector[vector[int64_t]] coroots = [[0, *coroot] for _, coroot in mirrors]
        cdef vector[int64_t] pairings = [min(x, 2**60) for x in base]  # a mirror that far away is never reached
        cdef vector[int64_t] fields = vector[int64_t](self.rank + 1)
        cdef size_t index
        cdef int sign
        cdef bint moved
        self.budget.spend(self.counts.size() * STEP * (1 + roots.size()))
        for index in range(self.counts.size()):
            self.unpack(&self.keys[index * self.words], fields.data())
            sign, moved = self.make_dominant(fields, roots, coroots, pairings), False
            if sign:
                moved = fields[0] != self.field(&self.keys[index * self.words], 0)
                if moved:
                    self.add_at(fields, sign * self.counts[index])
            if moved or not sign:
                self.counts[index] = 0
            if not index & CHECK_MASK:
                PyErr_CheckSignals()

    cdef int make_dominant(
        self, vector[int64_t]& fields, vector[vector[int64_t]]& roots, vector[vector[int64_t]]& coroots,
        vector[int64_t]& base,
    ) noexcept:
        """Return the sign of the move, or 0 if the weight is on a wall or its image is too high."""
        cdef size_t mirror = 0, j
        cdef int64_t pairing
        cdef int sign = 1
        while mirror < roots.size():
            pairing = base[mirror]
            for j in range(1, self.rank + 1):
                pairing += coroots[mirror][j] * fields[j]
            if pairing > 0:
                mirror += 1
                continue
            if pairing == 0 or fields[0] - pairing * roots[mirror][0] > self.height:
                return 0
            for j in range(self.rank + 1):
                fields[j] -= pairing * roots[mirror][j]
            sign, mirror = -sign, 0
        return sign

    cdef int add_at(self, vector[int64_t]& fields, int64_t count) except -1:
        cdef vector[uint64_t] key = vector[uint64_t](self.words)
        cdef size_t low = 0, high = self.counts.size(), middle
        cdef int order
        self.pack(fields.data(), key.data())
        if not self.is_within(key.data()):
            return 0
        while low < high:
            middle = (low + high) // 2
            order = self.compare(&self.keys[middle * self.words], key.data())
            if order == 0:
                return add_exactly(&self.counts[middle], count)
            if order < 0:
                low = middle + 1
            else:
                high = middle
        weight = tuple([field for field in fields])
        self.strays[weight] = self.strays.get(weight, 0) + count
        return 0

    def rows(self):
        """Return an array with a row for each count that is not zero: the height, the coefficients, the count."""
        cdef size_t index, row = 0
        strays = [(*weight, count) for weight, count in self.strays.items() if count]
        for index in range(self.counts.size()):
            row += self.counts[index] != 0
        self.budget.spend(row * self.rank * STEP * 2)
        self.budget.reserve(row * (self.rank + 2) * 8, "the expansion")
        result = numpy.empty((row + len(strays), self.rank + 2), dtype=numpy.int64)
        cdef int64_t[:, ::1] view = result
        if strays:
            result[row:] = strays
        row = 0
        for index in range(self.counts.size()):
            if self.counts[index]:
                self.unpack(&self.keys[index * self.words], &view[row, 0])
                view[row, self.rank + 1] = self.counts[index]
                row += 1
        return result
