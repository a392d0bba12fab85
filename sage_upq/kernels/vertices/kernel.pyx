"""The compiled parts of the vertex sum. The long calls release the GIL."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

from sage_upq.kernels.lists cimport Vector, load_numbers, load_rows

import numpy

from sage_upq.arrays import integer_array
from sage_upq.kernels.primes import root_of_unity

cdef extern from "vertices.h" nogil:
    enum: LANES

    cdef enum Question:
        COUNT, VOLUME, LINE

    cdef struct Lanes:
        uint32_t lane[LANES]

    cdef cppclass Moduli:
        void set(int, uint32_t)

    cdef cppclass Flag "std::atomic<bool>":
        bint load()
        void store(bint)

    cdef cppclass CWalls "Walls":
        CWalls(vector[Vector], size_t) except +
        size_t count, rank
        vector[Vector] normals
        int64_t period, largest, largest_torus
        uint64_t torus_points
        void find(size_t) except +
        uint64_t subsets()
        vector[size_t] first_basis() except +

    cdef cppclass Points:
        const int64_t* limbs
        size_t length, depth

    cdef cppclass CSignedPoints "SignedPoints":
        Question question
        size_t count, words
        const int64_t* signs
        Points points, velocities
        vector[Vector] shifts
        Vector multiples
        vector[uint64_t] ahead
        const int32_t* changes
        int32_t times
        Flag stopped
        void place(CWalls&, size_t, Points&)

    cdef cppclass CField "Field":
        Moduli moduli
        Lanes one, low, high, shift

    cdef cppclass Reduced:
        pass

    cdef cppclass Residues:
        Reduced points, velocities

    cdef cppclass Sums:
        Vector keys
        vector[Lanes] coefficients
        Lanes denominators

    cdef cppclass Code:
        void tabulate(CField&, Lanes&, size_t, size_t) except +
        void reduce(CField&, Points&, size_t, size_t, Reduced&) except +
        void run_pass(CWalls&, CSignedPoints&, CField&, Residues&, Vector&, uint64_t, uint64_t, Sums&) except +

    Code choose_code(bint)


@cython.final
cdef class Walls:
    """
    The walls of ``vectors``, which span ``rank`` coordinates.

    It raises ``OverflowError`` if a minor or the period is too large. ``tracked`` wraps the loop over the vectors.
    """

    cdef unique_ptr[CWalls] own
    cdef readonly object normals, period, largest, subsets, degree, first_basis, torus_points, largest_torus

    def __init__(self, vectors, size_t rank, tracked=iter):
        cdef size_t last, wall
        cdef vector[Vector] rows
        if max([abs(x) for own in vectors for x in own]) >= 2**20:
            raise OverflowError
        load_rows(rows, vectors)
        self.own.reset(new CWalls(rows, rank))
        cdef CWalls* walls = self.own.get()
        for last in tracked(range(len(vectors))):
            with nogil:
                walls.find(last)
            PyErr_CheckSignals()
        self.normals = integer_array([[x for x in walls.normals[wall]] for wall in range(walls.normals.size())])
        self.period, self.largest, self.subsets = walls.period, walls.largest, walls.subsets()
        self.degree, self.first_basis = walls.count - rank, walls.first_basis()
        self.torus_points, self.largest_torus = walls.torus_points, walls.largest_torus


@cython.final
cdef class Field:
    """Eight primes that are 1 modulo the period, with their tables. ``vectors`` allows the processor's."""

    cdef CField own
    cdef Code code
    cdef readonly tuple primes

    def __init__(self, tuple primes, size_t period, size_t degree, bint vectors=True):
        cdef Lanes root
        cdef int lane
        if len(primes) != LANES:
            raise ValueError(f"a field takes {LANES} primes")
        self.primes, self.code = primes, choose_code(vectors)
        for lane, prime in enumerate(primes):
            self.own.moduli.set(lane, prime)
            self.own.one.lane[lane], self.own.shift.lane[lane] = pow(2, 32, prime), -pow(2, 61 + 32, prime) % prime
            self.own.low.lane[lane], self.own.high.lane[lane] = pow(2, 64, prime), pow(2, 64 + 31, prime)
            root.lane[lane] = (root_of_unity(period, prime) << 32) % prime
        with nogil:
            self.code.tabulate(self.own, root, period, degree)


cdef object point_to(Points& view, points):
    """Let ``view`` show an array of points in limbs, and return what holds them."""
    bits = max(int(points.max()), -int(points.min())).bit_length()
    if bits <= 32:
        limbs = numpy.ascontiguousarray(points[:, :, None], dtype=numpy.int64)
    else:
        size = bits // 32 + 1
        words = b"".join([x.to_bytes(4 * size, "little", signed=True) for x in points.ravel().tolist()])
        limbs = numpy.frombuffer(words, dtype="<u4").reshape(*points.shape, size).astype(numpy.int64)
        limbs[:, :, size - 1] = limbs[:, :, size - 1].astype(numpy.int32)
    cdef const int64_t[:, :, ::1] held = limbs
    view.limbs, view.depth, view.length = &held[0, 0, 0], held.shape[2], held.shape[1] * held.shape[2]
    return limbs


@cython.final
cdef class SignedPoints:
    """
    Signed points, each to be counted on the chamber of its tope; or if ``is_volume``, the top-degree part.

    With ``line = (velocities, changes, times)`` they move. A tope is then a starting point, and ``changes`` has for
    each wall and term the index of the time when it crosses, or ``times`` if it does not.

    ``shifts`` has pairs of a multiple and a short vector. If there are any, a point stands for those multiples of the
    formula of its chamber at its sums with those vectors.
    """

    cdef CSignedPoints own
    cdef Walls walls
    cdef list held

    def __init__(self, Walls walls, signs, topes, points, bint is_volume=False, line=None, shifts=()):
        cdef Points sides
        cdef const int64_t[::1] sign_view = numpy.ascontiguousarray(signs, dtype=numpy.int64)
        cdef const int32_t[:, ::1] change_view
        cdef size_t wall, wall_count = len(walls.normals)
        self.walls, self.held = walls, [sign_view, point_to(sides, topes)]
        if points is topes:
            self.own.points = sides
        else:
            self.held.append(point_to(self.own.points, points))
        self.own.question = LINE if line else VOLUME if is_volume else COUNT
        self.own.count, self.own.words, self.own.signs = len(signs), (len(signs) + 63) // 64, &sign_view[0]
        if line:
            change_view, self.own.times = numpy.ascontiguousarray(line[1], dtype=numpy.int32), line[2]
            self.own.changes = &change_view[0, 0]
            self.held += [change_view, point_to(self.own.velocities, line[0])]
        load_rows(self.own.shifts, [shift for _, shift in shifts])
        load_numbers(self.own.multiples, [multiple for multiple, _ in shifts])
        self.own.ahead.resize(wall_count * self.own.words)
        for wall in range(wall_count):
            self.own.place(walls.own.get()[0], wall, sides)
            PyErr_CheckSignals()

    def stop(self):
        """Make the passes that are running return at once."""
        self.own.stopped.store(True)


@cython.final
cdef class Pass:
    """The terms modulo the primes of a field, with an integer weight for each vector."""

    cdef SignedPoints terms
    cdef Field field
    cdef Residues residues
    cdef Vector weights

    def __init__(self, SignedPoints terms, Field field, weights):
        cdef CSignedPoints* own = &terms.own
        cdef Residues* residues = &self.residues
        cdef size_t rank = terms.walls.own.get().rank
        self.terms, self.field = terms, field
        load_numbers(self.weights, weights)
        field.code.reduce(field.own, own.points, own.count, rank, residues.points)
        if own.question == LINE:
            field.code.reduce(field.own, own.velocities, own.count, rank, residues.velocities)

    def run(self, uint64_t first, uint64_t last):
        """Sum over a range of subsets. Return the keys, their coefficients by lane, and which lanes are valid."""
        cdef Sums sums
        cdef CWalls* walls = self.terms.walls.own.get()
        with nogil:
            self.field.code.run_pass(
                walls[0], self.terms.own, self.field.own, self.residues, self.weights, first, last, sums
            )
        if self.terms.own.stopped.load():
            raise RuntimeError("the pass was stopped")
        width = walls.count - walls.rank + 1 if self.terms.own.question == LINE else 1
        coefficients = numpy.empty((sums.keys.size(), width, LANES), dtype=numpy.uint32)
        cdef uint32_t[:, :, ::1] view = coefficients
        if sums.keys.size():
            memcpy(&view[0, 0, 0], sums.coefficients.data(), coefficients.nbytes)
        return sums.keys, coefficients, [sums.denominators.lane[lane] != 0 for lane in range(LANES)]
