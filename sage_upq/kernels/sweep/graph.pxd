cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

cdef extern from *:
    int popcount "__builtin_popcountll"(uint64_t) noexcept nogil
    int lowest_bit "__builtin_ctzll"(uint64_t) noexcept nogil

# Sets of positions, of entries and of gaps are bit masks.

cdef struct Node:  # the states that share their positions and entries
    uint64_t entries
    uint64_t gaps  # one state for each: the number of unused positions before the last one taken
    uint32_t first_state  # counted within the block
    bint positive  # whether the charge s is positive

cdef struct Edge:  # an entry that a move can take
    uint32_t target  # a node
    uint8_t entry
    uint8_t negative

cdef struct Move:  # a node that a step starts from
    uint32_t source
    uint32_t edge_count

cdef struct Step:  # one position, taken by the nodes of a block
    uint32_t source  # a block
    int position
    int gap
    size_t first_move, end_move, first_edge

cdef struct Block:  # the nodes that share their positions
    uint64_t positions
    size_t first_node, end_node, first_step, end_step
    size_t states


cdef inline uint64_t bit(int i) noexcept nogil:
    return (<uint64_t>1) << i


cdef inline uint64_t below(int i) noexcept nogil:
    return bit(i) - 1 if i < 64 else ~(<uint64_t>0)


cdef inline uint64_t departures(const Node& node, int gap) noexcept nogil:
    """The states of a node that the tope lets take the unused position number ``gap``."""
    return node.gaps & (below(gap + 1) if node.positive else ~below(gap + 1))


@cython.final
cdef class Graph:
    cdef readonly object network
    cdef int size
    cdef bint permuted, complete
    cdef uint64_t everything
    cdef uint64_t of_kind[2]
    cdef size_t limbs
    cdef vector[int64_t] lam, mu, charge, prefix, shifted
    cdef vector[Node] candidates
    cdef vector[size_t] occupied
    cdef vector[size_t] layer_starts
    cdef vector[Block] blocks
    cdef vector[Node] nodes
    cdef vector[Step] steps
    cdef vector[Move] moves
    cdef vector[Edge] edges

    cdef int kind(self, int position) noexcept nogil
    cdef uint64_t choices(self, int position, uint64_t entries) noexcept nogil
    cdef int position_sign(self, int position, uint64_t positions) noexcept nogil
    cdef int entry_sign(self, int entry, uint64_t entries) noexcept nogil
    cdef Node examine(self, uint64_t positions, uint64_t entries) noexcept nogil
    cdef inline Node prune(self, uint64_t positions, uint64_t entries, size_t limbs) noexcept nogil
    cdef Node* candidate(self, uint64_t positions, uint64_t entries) except NULL nogil
    cdef size_t place_of(self, uint64_t entries) noexcept nogil
    cdef int start(self, uint64_t root_entries) except -1
    cdef int add_layer(self) except -1
    cdef int add_block(self, uint64_t positions, unordered_map[uint64_t, size_t]& sources) except -1 nogil
    cdef int add_step(self, size_t source, int position) except -1 nogil
    cdef int keep_live_states(self) except -1
    cdef void trim_step(self, Step& step, vector[uint64_t]& live) noexcept nogil
