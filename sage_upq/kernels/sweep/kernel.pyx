"""The arithmetic of the sweep: the polynomials of a graph's states, modulo eight primes at a time."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from sage_upq.kernels.lists cimport Vector, load_numbers
from sage_upq.kernels.sweep.graph cimport Edge, Graph, Move, Node, Step, below, departures, lowest_bit, popcount

from sage_upq.kernels.sweep.pieri import step_table

cdef extern from "steps.h" nogil:
    enum: LANES

    cdef struct Lanes:
        uint32_t lane[LANES]

    cdef cppclass Moduli:
        Lanes prime
        void set(int, uint32_t)

    cdef cppclass Loops:
        void add(Lanes*, const Lanes*, size_t, const Moduli&)
        void sums(Lanes*, size_t, const uint32_t*, size_t, const Moduli&)
        void products(Lanes*, const Lanes*, const Lanes*, const uint32_t*, const uint32_t*, const Moduli&)

    Loops choose_loops(bint)

cdef extern from "arena.h":
    cdef cppclass Arena:
        void reserve(size_t) except +
        void* take(size_t) except +
        void give(void*)
        void release()

cdef extern from "<atomic>" nogil:
    cdef cppclass Flag "std::atomic<bool>":
        bint load()
        void store(bint)

cdef struct Table:  # a view of a pieri.StepTable
    size_t source_size, target_size, sum_count, program_length
    const uint32_t* sums
    const uint32_t* products


cdef const uint32_t* start_of(bytes words):
    return <const uint32_t*><const char*>words


@cython.final
cdef class Plan:
    """A graph with the tables of its steps, and what one pass over it costs."""

    cdef readonly Graph graph
    cdef readonly uint64_t work  # additions and products, of all lanes at once
    cdef readonly size_t peak, largest_block  # coefficients held at once, and by one block
    cdef readonly list layers
    cdef list owners  # of the memory that the tables point into
    cdef vector[Table] tables
    cdef vector[int] known  # the index of the table for each shape and type, or -1
    cdef vector[size_t] table_of_step, size_of_block, readers
    cdef vector[uint64_t] work_of_block

    def __init__(self, Graph graph):
        self.graph = graph
        self.layers = graph.layers()
        self.owners = []
        self.table_of_step.resize(graph.steps.size())
        self.size_of_block.resize(graph.blocks.size(), 1)
        self.work_of_block.resize(graph.blocks.size())
        self.readers.resize(graph.blocks.size())
        self.known.resize(2 * (graph.size + 1) ** 2, -1)
        for layer in self.layers:
            for block in layer:
                self.plan_block(block)
        self.measure_memory()

    cdef int plan_block(self, size_t b) except -1:
        cdef Graph graph = self.graph
        cdef Step* step
        cdef Table* table
        cdef size_t s, m
        for s in range(graph.blocks[b].first_step, graph.blocks[b].end_step):
            step = &graph.steps[s]
            if step.first_move == step.end_move:
                continue
            self.table_of_step[s] = self.table_for(graph.blocks[step.source].positions, graph.kind(step.position))
            table = &self.tables[self.table_of_step[s]]
            self.size_of_block[b] = table.target_size
            self.readers[step.source] += 1
            for m in range(step.first_move, step.end_move):
                self.work_of_block[b] += table.sum_count + graph.moves[m].edge_count * table.program_length // 2
        self.work += self.work_of_block[b]
        return 0

    cdef int table_for(self, uint64_t positions, int kind) except -1:
        cdef int a = popcount(positions & self.graph.of_kind[0]), b = popcount(positions & self.graph.of_kind[1])
        cdef size_t key = 2 * (a * (self.graph.size + 1) + b) + kind
        if self.known[key] < 0:
            table = step_table(self.graph.network.counts, (a, b), kind)
            self.owners.append(table)
            self.known[key] = self.tables.size()
            self.tables.push_back(Table(
                table.source_size, table.target_size, len(table.sums) // 8, len(table.products) // 4,
                start_of(table.sums), start_of(table.products),
            ))
        return self.known[key]

    cdef size_t coefficients(self, size_t b) noexcept nogil:
        return self.graph.blocks[b].states * self.size_of_block[b]

    cdef int measure_memory(self) except -1:
        """A block is allocated when it is filled, and freed after its last reader."""
        cdef vector[size_t] readers
        cdef size_t b, s, held = 0
        cdef Step* step
        readers.assign(self.readers.begin(), self.readers.end())  # Cython does not guard a copy made by =
        for b in range(self.graph.blocks.size()):
            held += self.coefficients(b)
            self.peak = max(self.peak, held)
            self.largest_block = max(self.largest_block, self.coefficients(b))
            for s in range(self.graph.blocks[b].first_step, self.graph.blocks[b].end_step):
                step = &self.graph.steps[s]
                if step.first_move < step.end_move:
                    readers[step.source] -= 1
                    if not readers[step.source]:
                        held -= self.coefficients(step.source)
        return 0


@cython.final
cdef class Pass:
    """
    One run over a plan, for up to eight pairs ``(prime, point)``.

    Here a point is two lists of integers whose differences ``mu[k] - lam[i]`` are the exponents ``e(i, k)``.
    The weights are ``binomial(e, r)``, or ``e^r / r!`` for the ``density``.
    Finished blocks keep only ``width`` lanes, which saves memory if that is less than eight.
    """

    cdef Plan plan
    cdef Graph graph
    cdef Loops loops
    cdef Moduli moduli
    cdef size_t degree, width
    cdef vector[Lanes] weights  # by position, entry, sign and r
    cdef vector[uint32_t*] polynomials  # by block
    cdef vector[size_t] readers
    cdef Flag stopped
    cdef Arena arena

    def __init__(self, Plan plan, lanes, bint density, size_t width=LANES, bint vectors=True):
        if not 1 <= <size_t>len(lanes) <= width <= LANES:
            raise ValueError(f"a pass takes 1 to {LANES} lanes, and no more than its width")
        self.width = width
        self.plan, self.graph = plan, plan.graph
        self.loops = choose_loops(vectors)
        self.degree = plan.graph.network.degree
        self.readers.assign(plan.readers.begin(), plan.readers.end())
        self.polynomials.resize(self.graph.blocks.size(), NULL)
        self.weights.resize(self.graph.size * self.graph.size * 2 * (self.degree + 1))
        for lane in range(LANES):
            self.moduli.set(lane, 0)
        for lane, (prime, point) in enumerate(lanes):
            self.moduli.set(lane, prime)
            self.set_weights(lane, point, density)
        if plan.peak * width > 2**20:
            self.arena.reserve(sizeof(uint32_t) * (plan.peak * width * 33 // 32 + 4 * LANES * plan.largest_block))
        self.fill_root()

    def __dealloc__(self):
        for polynomial in self.polynomials:
            self.arena.give(polynomial)

    cdef inline Lanes* weights_of(self, size_t position, size_t entry, size_t negative) noexcept nogil:
        return &self.weights[((position * self.graph.size + entry) * 2 + negative) * (self.degree + 1)]

    cdef int set_weights(self, int lane, point, bint density) except -1:
        """Fill one lane of the weights, times 2^32 for Montgomery's reduction."""
        cdef uint64_t prime = self.moduli.prime.lane[lane], weight, factor, options
        cdef vector[uint64_t] inverses = vector[uint64_t](self.degree + 2, 1)
        cdef size_t r
        cdef int position, entry
        cdef Vector lam, mu
        load_numbers(lam, [x % prime for x in point.lam])
        load_numbers(mu, [x % prime for x in point.mu])
        for r in range(2, self.degree + 2):
            inverses[r] = (prime - prime // r) * inverses[prime % r] % prime
        for position in range(1, self.graph.size):
            options = self.graph.choices(position, 0)
            while options:
                entry = lowest_bit(options)
                options &= options - 1
                weight = (<uint64_t>1 << 32) % prime
                factor = 2 * prime + mu[entry] - lam[position]
                for r in range(self.degree + 1):
                    self.weights_of(position, entry, 0)[r].lane[lane] = weight
                    self.weights_of(position, entry, 1)[r].lane[lane] = prime - weight if weight else 0
                    weight = weight * (factor if density else factor - r) % prime * inverses[r + 1] % prime
        return 0

    cdef uint32_t* words(self, size_t count) except NULL:
        """Allocate ``count`` words, and padding so that eight can be read or written from any of them."""
        cdef void* memory = self.arena.take((count + LANES) * sizeof(uint32_t))
        if not memory:
            raise MemoryError("the sweep could not allocate its states")
        return <uint32_t*>memory

    cdef Lanes* allocate(self, size_t b) except NULL:
        self.polynomials[b] = self.words(self.plan.coefficients(b) * LANES)
        with nogil:
            memset(self.polynomials[b], 0, self.plan.coefficients(b) * sizeof(Lanes))
        return <Lanes*>self.polynomials[b]

    cdef int narrow(self, size_t b) except -1:
        """Drop the unused lanes of a finished block."""
        cdef size_t j, count = self.plan.coefficients(b)
        cdef uint32_t* wide = self.polynomials[b]
        cdef uint32_t* kept
        if self.width < LANES:
            kept = self.words(count * self.width)
            with nogil:
                for j in range(count):  # a copy of constant length is faster; the next one mends its excess
                    memcpy(kept + j * self.width, wide + j * LANES, sizeof(Lanes))
            self.polynomials[b] = kept
            self.arena.give(wide)
        return 0

    cdef int fill_root(self) except -1:
        """The root's states hold 1, with the sign of the entry that they took."""
        cdef Lanes* states = self.allocate(0)
        cdef Node* node
        cdef size_t index
        cdef int lane, negative
        for index in range(self.graph.blocks[0].end_node):
            node = &self.graph.nodes[index]
            negative = self.graph.position_sign(0, 0) ^ self.graph.entry_sign(lowest_bit(node.entries), 0)
            for lane in range(LANES):
                if node.gaps and self.moduli.prime.lane[lane]:
                    states[node.first_state].lane[lane] = self.moduli.prime.lane[lane] - 1 if negative else 1
        return self.narrow(0)

    def fill(self, size_t b):
        """Compute the states of a block, without the GIL. Return the work that this took."""
        cdef Step* step
        cdef Lanes* states
        cdef size_t s
        if self.stopped.load():
            return 0
        states = self.allocate(b)
        for s in range(self.graph.blocks[b].first_step, self.graph.blocks[b].end_step):
            step = &self.graph.steps[s]
            if step.first_move == step.end_move:
                continue
            with nogil:
                self.take_step(step[0], self.plan.tables[self.plan.table_of_step[s]], states)
            self.readers[step.source] -= 1
            if not self.readers[step.source]:
                self.arena.give(self.polynomials[step.source])
                self.polynomials[step.source] = NULL
        self.narrow(b)
        return self.plan.work_of_block[b]

    cdef int take_step(self, const Step& step, const Table& table, Lanes* targets) except -1 nogil:
        """For each move: add up its states, sum over the strips, and weight the sums for each entry."""
        cdef vector[Lanes] slots
        cdef const Edge* edge = &self.graph.edges[step.first_edge]
        cdef Move move
        cdef size_t m
        slots.resize(table.source_size + max(table.sum_count, table.source_size))
        for m in range(step.first_move, step.end_move):
            if self.stopped.load():
                break
            move = self.graph.moves[m]
            self.add_departures(slots.data(), step, self.graph.nodes[move.source], table.source_size)
            self.loops.sums(slots.data(), table.source_size, table.sums, table.sum_count, self.moduli)
            for _ in range(move.edge_count):
                self.loops.products(
                    targets + state(self.graph.nodes[edge.target], step.gap) * table.target_size,
                    slots.data(),
                    self.weights_of(step.position, edge.entry, edge.negative),
                    table.products, table.products + table.program_length, self.moduli,
                )
                edge += 1
        return 0

    cdef void add_departures(self, Lanes* total, const Step& step, const Node& node, size_t size) noexcept nogil:
        """Add up the states that can take the step, which lie side by side. ``total`` has room for two."""
        cdef uint64_t gaps = departures(node, step.gap)
        cdef size_t j, stride = size * self.width
        cdef const uint32_t* first = self.polynomials[step.source] + state(node, lowest_bit(gaps)) * stride
        memcpy(total, self.widened(first, size, total + size), size * sizeof(Lanes))
        for j in range(1, <size_t>popcount(gaps)):
            self.loops.add(total, self.widened(first + j * stride, size, total + size), size, self.moduli)

    cdef const Lanes* widened(self, const uint32_t* stored, size_t size, Lanes* spare) noexcept nogil:
        """Return a stored state with eight lanes. The unused ones hold junk, which no other lane reads."""
        cdef size_t j
        if self.width == LANES:
            return <const Lanes*>stored
        for j in range(size):
            memcpy(spare + j, stored + j * self.width, sizeof(Lanes))
        return spare

    def stop(self):
        """Make the threads that are filling blocks return at once."""
        self.stopped.store(True)

    def release(self):
        """Free all states, once no thread is filling a block. A traceback may keep this object alive."""
        cdef size_t b
        self.stop()
        for b in range(self.polynomials.size()):
            self.arena.give(self.polynomials[b])
            self.polynomials[b] = NULL
        self.arena.release()

    def residues(self):
        """Return the final constant in each lane, once all blocks are filled."""
        cdef uint32_t* last = self.polynomials.back()
        if self.stopped.load() or last == NULL:
            raise RuntimeError("the pass is not finished")
        return [last[lane] for lane in range(LANES) if self.moduli.prime.lane[lane]]


cdef inline size_t state(const Node& node, int gap) noexcept nogil:
    """The number of a state within its block."""
    return node.first_state + popcount(node.gaps & below(gap))
