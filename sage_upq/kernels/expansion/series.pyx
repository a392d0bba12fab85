"""
The ways into the expansion kernels. Each returns ``Terms``, and runs again with more limbs if a count needs them.

A chamber is a pair: mirrors, as roots with their coroots, and the pairings of a base with them.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport SIZE_MAX, int32_t, int64_t, uint64_t
from libc.string cimport memcpy
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

from sage_upq.kernels.lists cimport Vector, load_numbers, load_rows

import numpy

from sage_upq.arrays import WORD_LIMIT
from sage_upq.kernels.expansion.terms import MAX_HEIGHT, MAX_LABEL, NO_MIRRORS, Terms, one_term
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError, check_memory
from sage_upq.runtime.lock import unlocked
from sage_upq.runtime.progress import Progress

# The least seconds of one step of the meter, in expansions and Levi recursions of rank 3 to 12. Many take 12 ns.
_STEP_TIME = 4e-9

cdef extern from "store.h":
    const char* TOO_FEW_LIMBS

    cdef struct Counts:
        size_t limbs

    cdef cppclass Meter:
        int (*report)(void*, size_t, double) except -1
        void* owner
        size_t steps
        void flush(size_t) except +

    cdef cppclass Store:
        Store(size_t, Counts, Meter&) except +
        vector[int32_t] offsets
        vector[uint64_t] values
        size_t length()

    cdef cppclass Chamber:
        Chamber(vector[Vector], vector[Vector], Vector) except +

cdef extern from "weights.h":
    void expand(vector[Vector], Store&, Chamber&, Vector, int64_t, Store&, Meter&) except +
    void eliminate(vector[Vector], Vector, size_t, Store&, Meter&) except +

cdef extern from "levi.h":
    void recurse(vector[Vector], Vector, Chamber&, Chamber&, Vector, int64_t, Store&, Meter&) except +
    void fold_all(Store&, Store&, Chamber&, int64_t, Store&, Meter&) except +

cdef extern from "orbits.h":
    cdef cppclass Orbits:
        Orbits(vector[Vector], vector[Vector]) except +

    void list_terms(Orbits&, Vector, Vector, size_t, Store&, Meter&) except +

cdef extern from "freudenthal.h":
    void list_dominant(Orbits&, vector[Vector], Vector, Vector, Vector, int64_t, Store&, Meter&) except +
    void list_weights(Orbits&, vector[Vector], Vector, Vector, Vector, int64_t, Chamber&, Store&, Meter&) except +


cdef class _Chamber:
    cdef unique_ptr[Chamber] own

    def __init__(self, mirrors, base):
        cdef vector[Vector] roots, coroots
        cdef Vector pairings
        load_rows(roots, [root for root, _ in mirrors])
        load_rows(coroots, [coroot for _, coroot in mirrors])
        load_numbers(pairings, _clamped(base))
        self.own.reset(new Chamber(roots, coroots, pairings))


cdef class _Orbit:
    cdef unique_ptr[Orbits] own
    cdef Vector labels

    def __init__(self, orbit):
        cdef vector[Vector] cartan, steps
        load_rows(cartan, orbit.cartan)
        load_rows(steps, orbit.steps)
        load_numbers(self.labels, _clamped(orbit.labels))
        self.own.reset(new Orbits(cartan, steps))


cdef list _clamped(pairings):
    """A mirror that is this far away is never reached."""
    return [max(-2**40, min(b, 2**40)) for b in pairings]


cdef int report(void* owner, size_t size, double done) except -1:
    cdef _Run run = <_Run>owner
    PyErr_CheckSignals()
    checkpoint(run.meter.steps * _STEP_TIME)
    check_memory(size, run.title)
    run.progress.advance(max(0, <int>(1000 * done) - run.shown))
    run.shown = max(run.shown, <int>(1000 * done))
    return 0


cdef class _Run:
    """A store of terms with a given number of limbs, and the meter for the work on it."""

    cdef object title, progress
    cdef int shown
    cdef size_t size, limbs
    cdef Meter meter
    cdef unique_ptr[Store] store, source, factor

    def __init__(self, size_t size, size_t limbs, title, progress):
        self.size, self.limbs, self.title, self.progress = size, limbs, title, progress
        self.meter.report, self.meter.owner = report, <void*>self
        self.store.reset(new Store(size, Counts(limbs), self.meter))
        self.source.reset(new Store(size, Counts(limbs), self.meter))
        self.factor.reset(new Store(size, Counts(limbs), self.meter))

    cdef int load(self, Store& store, terms) except -1:
        cdef const int32_t[::1] offsets = numpy.ascontiguousarray(terms.offsets, dtype=numpy.int32).ravel()
        if int(abs(terms.counts).max()).bit_length() > 64 * self.limbs - 3:
            raise OverflowError(TOO_FEW_LIMBS.decode())
        counts = terms.counts if self.limbs == 1 else terms.counts.astype(object)
        if self.limbs > 1:
            limbs = [counts >> 64 * j & (2**64 - 1) for j in range(self.limbs)]
        else:
            limbs = [counts.astype(numpy.int64)]
        cdef const uint64_t[::1] values = numpy.stack(limbs, axis=1).astype(numpy.uint64).ravel()
        store.offsets.assign(&offsets[0], &offsets[0] + offsets.shape[0])
        store.values.assign(&values[0], &values[0] + values.shape[0])
        return 0

    cdef terms(self):
        cdef Store* store = self.store.get()
        self.meter.flush(store.length() * (16 * self.size + 60 * self.limbs))
        offsets = numpy.empty((store.length(), self.size), dtype=numpy.int32)
        values = numpy.empty((store.length(), self.limbs), dtype=numpy.uint64)
        cdef int32_t[:, ::1] offsets_view = offsets
        cdef uint64_t[:, ::1] values_view = values
        if store.length():
            memcpy(&offsets_view[0, 0], store.offsets.data(), offsets.nbytes)
            memcpy(&values_view[0, 0], store.values.data(), values.nbytes)
        kept = values.any(axis=1)
        counts = values[kept, self.limbs - 1].view(numpy.int64)
        for j in reversed(range(self.limbs - 1)):
            counts = counts.astype(object) << 64 | values[kept, j].astype(object)
        return Terms(offsets[kept].astype(numpy.int64), counts)


def check_height(height):
    """Refuse a height whose offsets the kernels cannot hold."""
    if height > MAX_HEIGHT:
        raise TooLargeError(f"the height is too large for an expansion: the limit is {MAX_HEIGHT:,}")


cdef _exactly(work, size_t size, height, title="the expansion"):
    """Call ``work`` on runs with ever more limbs, until none overflows. The bar and a refusal show the ``title``."""
    cdef _Run run
    limbs = 1
    check_height(height)
    while True:
        with unlocked(), Progress(title, 1000) as progress:
            run = _Run(size, limbs, title, progress)
            try:
                work(run)
                return run.terms()
            except OverflowError as error:
                if str(error) != TOO_FEW_LIMBS.decode():
                    raise
                limbs += limbs // 2 + 1
            finally:  # a traceback may keep the run alive
                run.store.reset()
                run.source.reset()
                run.factor.reset()


def by_weights(vectors, chamber, size_t size, height, ceiling=None, numerator=None):
    """
    Return the sum at the dominant offsets up to ``height``, from all the weights. It holds below ``ceiling``.

    With a ``numerator``, return those multiples of the sums whose bases are at those offsets.
    """
    if numerator is None:
        numerator = one_term(size)

    def work(_Run run):
        cdef _Chamber whole = _Chamber(*chamber)
        cdef vector[Vector] rows
        cdef Vector top
        load_rows(rows, [x for x in vectors if sum(x) <= height])
        load_numbers(top, [min(x, height) for x in ceiling or [height for _ in range(size)]])
        run.load(run.source.get()[0], numerator)
        expand(rows, run.source.get()[0], whole.own.get()[0], top, height, run.store.get()[0], run.meter)

    return _exactly(work, size, height)


def by_types(vectors, degrees, levi, chamber, ceiling, height):
    """Return the same by the Levi recursion."""
    if height <= MAX_HEIGHT and height * max(degrees, default=0) >= WORD_LIMIT:  # a type is at most that many vectors
        raise TooLargeError("the degrees of the vectors are too large for the Levi recursion")

    def work(_Run run):
        cdef _Chamber part = _Chamber(*levi), whole = _Chamber(*chamber)
        cdef vector[Vector] rows
        cdef Vector form, top
        load_rows(rows, vectors)
        load_numbers(form, degrees)
        load_numbers(top, ceiling)
        recurse(rows, form, part.own.get()[0], whole.own.get()[0], top, height, run.store.get()[0], run.meter)

    return _exactly(work, len(ceiling), height, "the Levi recursion")


def valid_terms(orbit, offset, size_t most=SIZE_MAX):
    """
    Return an offset less the steps down to each point of a regular ``Orbit``, where that has no negative coordinate.

    The counts are the signs. If there are over ``most``, it returns only some of them, but over that many.
    """
    def work(_Run run):
        cdef _Orbit walked = _Orbit(orbit)
        cdef Vector start
        load_numbers(start, offset)
        list_terms(walked.own.get()[0], walked.labels, start, most, run.store.get()[0], run.meter)

    return _exactly(work, len(offset), sum(offset))


cdef _eliminated(vectors, terms, size_t free):
    """Return what is left of the series from some offsets down to 0, in all coordinates but the last ``free``."""
    ceiling = terms.offsets.max(axis=0)
    height = sum(ceiling.tolist())

    def work(_Run run):
        cdef vector[Vector] rows
        cdef Vector top
        load_rows(rows, [x for x in vectors if sum(x) <= height])
        load_numbers(top, ceiling.tolist())
        run.load(run.store.get()[0], Terms(ceiling - terms.offsets, terms.counts))
        eliminate(rows, top, top.size() - free, run.store.get()[0], run.meter)

    return _exactly(work, len(ceiling), height)


def signed_count(vectors, terms):
    """Return the sum over nonnegative offsets of their counts times their numbers of partitions."""
    return sum(_eliminated(vectors, terms, 0).counts.tolist()) if len(terms.counts) else 0


def signed_counts_by_degree(vectors, terms):
    """Return the same for each value of the last coordinate, up to the one that all the terms have there."""
    if not len(terms.counts):
        return {}
    offsets, counts = _eliminated(vectors, terms, 1)
    return dict(zip(offsets[:, offsets.shape[1] - 1].tolist(), counts.tolist()))


cdef _freudenthal(orbit, roots, lengths, cut, chamber):
    def work(_Run run):
        cdef _Orbit highest = _Orbit(orbit)
        cdef _Chamber whole = _Chamber(*chamber or NO_MIRRORS)
        cdef vector[Vector] rows
        cdef Vector norms, top
        load_rows(rows, roots)
        load_numbers(norms, lengths)
        load_numbers(top, [min(x, cut.height) for x in cut.ceiling])
        if chamber is None:
            list_dominant(
                highest.own.get()[0], rows, norms, highest.labels, top, cut.height, run.store.get()[0], run.meter
            )
        else:
            list_weights(
                highest.own.get()[0], rows, norms, highest.labels, top, cut.height, whole.own.get()[0],
                run.store.get()[0], run.meter
            )

    if max(orbit.labels) > MAX_LABEL:
        raise TooLargeError(f"the module is too large for Freudenthal's recursion: the limit is {MAX_LABEL:,}")
    size = len(orbit.labels if chamber is None else cut.ceiling)
    return _exactly(work, size, cut.height, "Freudenthal's recursion")


def dominant_weights(orbit, roots, lengths, cut):
    """
    Return the depths of the dominant weights of the module whose highest weight starts ``orbit``, within a cut.

    The positive ``roots`` come by height. The ``lengths`` are half the squares of those of the simple roots.
    """
    return _freudenthal(orbit, roots, lengths, cut, None)


def weights(orbit, roots, lengths, cut, chamber=NO_MIRRORS):
    """Return the sums of the steps down to all its weights within the cut, each folded into the chamber."""
    return _freudenthal(orbit, roots, lengths, cut, chamber)


def folded(terms, chamber, height=MAX_HEIGHT, factor=None):
    """
    Return the ``terms``, each moved into the chamber with its sign, up to ``height``.

    They are first multiplied by the terms of ``factor``, whose counts must fit in a word.
    """
    size = terms.offsets.shape[1]

    def work(_Run run):
        cdef _Chamber whole = _Chamber(*chamber)
        run.load(run.source.get()[0], terms)
        run.load(run.factor.get()[0], one_term(size) if factor is None else factor)
        fold_all(run.source.get()[0], run.factor.get()[0], whole.own.get()[0], height, run.store.get()[0], run.meter)

    return _exactly(work, size, 0)
