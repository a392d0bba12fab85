"""
The states of the sweep and the moves between them.

They depend only on the topes of the point, so one graph serves every prime and every point of a region.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.set cimport set as ordered_set
from libcpp.utility cimport pair

from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import check_memory

# Entries of any size are kept as limbs of 48 bits. Sums of them fit in 64 bits with no carrying.
cdef enum:
    LIMB_BYTES = 6
    LIMB_BITS = 48

# A graph with no more nodes than this takes under a millisecond, of which checkpoints would be a fifth.
cdef enum:
    FEW_NODES = 2000


cdef int load_limbs(vector[int64_t]& result, numbers, size_t limbs) except -1:
    cdef size_t j
    cdef int direction
    for number in numbers:
        if limbs == 1:
            result.push_back(number)
            continue
        direction = -1 if number < 0 else 1
        digits = abs(number).to_bytes(limbs * LIMB_BYTES, "little")
        for j in range(limbs):
            result.push_back(direction * int.from_bytes(digits[j * LIMB_BYTES:(j + 1) * LIMB_BYTES], "little"))
    return 0


cdef inline int sign(const int64_t* number, size_t limbs) noexcept nogil:
    cdef int64_t carry = 0, digits = 0
    cdef size_t j
    for j in range(limbs):
        carry += number[j]
        digits |= carry & <int64_t>below(LIMB_BITS)
        carry >>= LIMB_BITS
    return -1 if carry < 0 else (carry | digits) != 0


@cython.final
cdef class Graph:
    """
    The states that lie on some complete order, for the topes of ``point``.

    The point may be scaled by any positive number. Its entries must sum to those of lambda, and its
    blocks must be sorted. The root takes only ``root_entry``, if that is given.
    """

    def __init__(self, network, point, root_entry=None):
        self.network = network
        self.size = network.size
        if not 1 <= self.size <= 64 or not len(point.lam) == len(point.mu) == self.size:
            raise ValueError("the sweep takes 1 to 64 positions, and a point of that length")
        self.permuted = network.permuted
        self.complete = network.complete
        self.everything = below(self.size)
        for position, kind in enumerate(network.kinds):
            self.of_kind[kind] |= bit(position)
        self.limbs = max(map(abs, (*point.lam, *point.mu))).bit_length() // LIMB_BITS + 1
        load_limbs(self.lam, point.lam, self.limbs)
        load_limbs(self.mu, point.mu, self.limbs)
        self.charge.resize(self.limbs)
        self.prefix.resize(self.limbs)
        self.shifted.resize(self.limbs)
        self.candidates.resize(64)

        self.start(self.everything if root_entry is None else bit(root_entry))
        for _ in range(self.size - 1):
            self.add_layer()
        self.keep_live_states()

    cdef int kind(self, int position) noexcept nogil:
        return (self.of_kind[1] >> position) & 1

    cdef uint64_t choices(self, int position, uint64_t entries) noexcept nogil:
        """The entries that a position can take once ``entries`` are used."""
        return self.of_kind[self.kind(position)] & ~entries if self.permuted else bit(position)

    cdef int position_sign(self, int position, uint64_t positions) noexcept nogil:
        """The parity of the unused positions that are of its type before it, or joined to it after it."""
        cdef int kind = self.kind(position)
        cdef uint64_t neighbours = self.everything if self.complete else self.of_kind[1 - kind]
        return (
            self.entry_sign(position, positions) + popcount(neighbours & ~positions & ~below(position + 1))
        ) & 1

    cdef int entry_sign(self, int entry, uint64_t entries) noexcept nogil:
        """The parity of the unused entries of its block before it."""
        return popcount(self.of_kind[self.kind(entry)] & ~entries & below(entry)) & 1

    cdef Node examine(self, uint64_t positions, uint64_t entries) noexcept nogil:
        """The constant lets the compiler drop the loops over limbs in the usual case."""
        return self.prune(positions, entries, 1) if self.limbs == 1 else self.prune(positions, entries, self.limbs)

    cdef inline Node prune(self, uint64_t positions, uint64_t entries, size_t limbs) noexcept nogil:
        """
        Return a node with the gaps that pruning allows.

        Give the unused positions the unused entries in decreasing order, and put the charge in the gap:
        no prefix sum may be negative. The deformation makes those that hold the charge slightly smaller.
        """
        cdef size_t j
        cdef int position, entry, gap = 0, first = 0, last = self.size - popcount(positions)
        cdef uint64_t unused = self.everything & ~positions, taken = entries
        for j in range(limbs):
            self.prefix[j] = self.charge[j] = 0
        while positions:
            position, entry = lowest_bit(positions), lowest_bit(taken)
            positions, taken = positions ^ bit(position), taken ^ bit(entry)
            for j in range(limbs):
                self.charge[j] += self.mu[entry * limbs + j] - self.lam[position * limbs + j]
        taken = entries
        while unused:
            for j in range(limbs):
                self.shifted[j] = self.prefix[j] + self.charge[j]
            gap += 1
            if sign(self.shifted.data(), limbs) <= 0:
                first = gap
            position = lowest_bit(unused)
            entry = lowest_bit(self.choices(position, taken))
            unused, taken = unused ^ bit(position), taken | bit(entry)
            for j in range(limbs):
                self.prefix[j] += self.mu[entry * limbs + j] - self.lam[position * limbs + j]
            if sign(self.prefix.data(), limbs) < 0:
                last = min(last, gap - 1)
        return Node(entries, below(last + 1) & ~below(first), 0, sign(self.charge.data(), limbs) > 0)

    cdef Node* candidate(self, uint64_t positions, uint64_t entries) except NULL nogil:
        """
        Return a node of the block that is being made, examined once. Its ``first_state`` is its index.

        ``candidates`` is a hash table with open addressing, at most half full.
        """
        cdef size_t place = self.place_of(entries), j
        cdef vector[Node] old
        if self.candidates[place].entries:
            return &self.candidates[place]
        if 2 * self.occupied.size() >= self.candidates.size():
            old.swap(self.candidates)
            self.candidates.resize(4 * old.size())
            for j in range(self.occupied.size()):
                place = self.place_of(old[self.occupied[j]].entries)
                self.candidates[place] = old[self.occupied[j]]
                self.occupied[j] = place
            place = self.place_of(entries)
        self.occupied.push_back(place)
        self.candidates[place] = self.examine(positions, entries)
        return &self.candidates[place]

    cdef size_t place_of(self, uint64_t entries) noexcept nogil:
        cdef size_t mask = self.candidates.size() - 1, place = (entries * 0x9E3779B97F4A7C15ULL >> 36) & mask
        while self.candidates[place].entries not in (0, entries):
            place = (place + 1) & mask
        return place

    cdef int start(self, uint64_t root_entries) except -1:
        """Make the block of the root, position 0."""
        cdef Node node
        cdef int entry
        for entry in range(self.size):
            if self.choices(0, 0) & root_entries & bit(entry):
                node = self.examine(1, bit(entry))
                node.gaps &= 1
                if node.gaps:
                    self.nodes.push_back(node)
        self.blocks.push_back(Block(1, 0, self.nodes.size(), 0, 0, 0))
        self.layer_starts.push_back(0)
        self.layer_starts.push_back(1)
        return 0

    cdef int add_layer(self) except -1:
        """Make the blocks that have used one position more."""
        cdef unordered_map[uint64_t, size_t] sources
        cdef ordered_set[uint64_t] targets
        cdef uint64_t positions
        cdef size_t block, checked = self.edges.size()
        cdef int position
        for block in range(self.layer_starts[self.layer_starts.size() - 2], self.blocks.size()):
            positions = self.blocks[block].positions
            sources.insert(pair[uint64_t, size_t](positions, block))  # Cython does not guard sources[...]
            for position in range(self.size):
                if not positions & bit(position):
                    targets.insert(positions | bit(position))
        for positions in targets:
            PyErr_CheckSignals()
            if self.nodes.size() > FEW_NODES:
                checkpoint()
            with nogil:
                self.add_block(positions, sources)
            if self.edges.size() > checked + 2**22:
                checked = self.edges.size()
                check_memory(4 * sizeof(Edge) * checked, "this sweep")  # room for the lists to double
        self.layer_starts.push_back(self.blocks.size())
        return 0

    cdef int add_block(self, uint64_t positions, unordered_map[uint64_t, size_t]& sources) except -1 nogil:
        cdef Block block = Block(positions, self.nodes.size(), 0, self.steps.size(), 0, 0)
        cdef int position
        while not self.occupied.empty():
            self.candidates[self.occupied.back()].entries = 0
            self.occupied.pop_back()
        for position in range(1, self.size):
            if positions & bit(position) and sources.count(positions ^ bit(position)):
                self.add_step(sources.at(positions ^ bit(position)), position)
        block.end_node, block.end_step = self.nodes.size(), self.steps.size()
        if block.end_node > block.first_node:
            self.blocks.push_back(block)
        if block.end_node >> 31:
            raise MemoryError("the sweep has too many states")
        return 0

    cdef int add_step(self, size_t source, int position) except -1 nogil:
        """Add the moves from the block ``source`` that take ``position``, and the states that they reach."""
        cdef uint64_t positions = self.blocks[source].positions, options, entries
        cdef int entry, gap = popcount(~positions & below(position))
        cdef int parity = self.position_sign(position, positions)
        cdef Step step = Step(source, position, gap, self.moves.size(), 0, self.edges.size())
        cdef size_t index, first_edge
        cdef Node node
        cdef Node* target
        if not self.complete and not (positions & self.of_kind[1 - self.kind(position)]):
            return 0  # no pole, so no residue
        for index in range(self.blocks[source].first_node, self.blocks[source].end_node):
            node = self.nodes[index]
            options = self.choices(position, node.entries) if departures(node, gap) else 0
            first_edge = self.edges.size()
            while options:
                entry = lowest_bit(options)
                options ^= bit(entry)
                entries = node.entries | bit(entry)
                target = self.candidate(positions | bit(position), entries)
                if not target.gaps & bit(gap):
                    continue
                if not target.first_state:  # index 0 belongs to the root, so it can mean "not yet listed"
                    target.first_state = self.nodes.size()
                    self.nodes.push_back(Node(entries, 0, 0, target.positive))
                self.nodes[target.first_state].gaps |= bit(gap)
                self.edges.push_back(
                    Edge(target.first_state, entry, parity ^ node.positive ^ self.entry_sign(entry, node.entries))
                )
            if self.edges.size() > first_edge:
                self.moves.push_back(Move(index, self.edges.size() - first_edge))
        step.end_move = self.moves.size()
        if step.end_move > step.first_move:
            self.steps.push_back(step)
        return 0

    cdef int keep_live_states(self) except -1:
        """Go backwards, drop what does not lead to the end, and number the states that are left."""
        cdef vector[uint64_t] live = vector[uint64_t](self.nodes.size(), 0)
        cdef Block* block
        cdef size_t b, index
        for b in reversed(range(self.blocks.size())):
            PyErr_CheckSignals()
            block = &self.blocks[b]
            for index in range(block.first_node, block.end_node):
                if block.positions != self.everything:
                    self.nodes[index].gaps = live[index]
                self.nodes[index].first_state = block.states
                block.states += popcount(self.nodes[index].gaps)
            for index in range(block.first_step, block.end_step):
                self.trim_step(self.steps[index], live)
        return 0

    cdef void trim_step(self, Step& step, vector[uint64_t]& live) noexcept nogil:
        """Keep the edges of a step that end in live states, and mark their sources as live."""
        cdef size_t m, e, read = step.first_edge, write = step.first_edge, kept = step.first_move
        cdef Move move
        cdef uint32_t count
        for m in range(step.first_move, step.end_move):
            move, count = self.moves[m], 0
            for e in range(read, read + move.edge_count):
                if self.nodes[self.edges[e].target].gaps & bit(step.gap):
                    self.edges[write + count] = self.edges[e]
                    count += 1
            read, write = read + move.edge_count, write + count
            if count:
                self.moves[kept] = Move(move.source, count)
                kept += 1
                live[move.source] |= departures(self.nodes[move.source], step.gap)
        (&step).end_move = kept

    def states(self):
        """Return the number of live states."""
        return sum([self.blocks[b].states for b in range(self.blocks.size())])

    def layers(self):
        """Return, for each step count, the live blocks. Those of one layer can be filled in any order."""
        return [
            [b for b in range(self.layer_starts[j], self.layer_starts[j + 1]) if self.blocks[b].states]
            for j in range(1, self.layer_starts.size() - 1)
        ]
