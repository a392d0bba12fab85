// The three inner loops of the sweep. `steps.h` includes this once for each kind of `Ring`.

// total[i] += term[i] for i < count.
LANE_CODE void add(Lanes *total, const Lanes *term, size_t count, const Moduli &moduli) {
    const Ring ring(moduli);
    for (size_t i = 0; i < count; i++) store(total[i], ring.plus(load(total[i]), load(term[i])));
}

// slots[first + i] = slots[pairs[2i]] + slots[pairs[2i + 1]] for i < count, in order.
LANE_CODE void sums(Lanes *slots, size_t first, const uint32_t *pairs, size_t count, const Moduli &moduli) {
    const Ring ring(moduli);
    for (size_t i = 0; i < count; i++) store(slots[first + i], ring.plus(load(slots[pairs[2 * i]]), load(slots[pairs[2 * i + 1]])));
}

// The program is a run of rows: an index, a length, then that many pairs (slot, r). A row adds the sum of
// slots[slot] * weights[r] / R to target[index].
LANE_CODE void products(Lanes *target, const Lanes *slots, const Lanes *weights, const uint32_t *program,
                        const uint32_t *end, const Moduli &moduli) {
    const Ring ring(moduli);
    while (program < end) {
        Lanes &out = target[program[0]];
        const uint32_t *row_end = program + 2 + 2 * program[1];
        Wide sum;
        for (program += 2; program < row_end; program += 2) sum.add(load(slots[program[0]]), load(weights[program[1]]));
        store(out, ring.reduced(sum, load(out)));
    }
}
