// Arithmetic modulo the eight primes of a field, and its tables. Compiled once for each kind of `Ring`.

struct Arithmetic : Ring {
    const Field &field;

    LANE_CODE explicit Arithmetic(const Field &field) : Ring(field.moduli), field(field) {}

    LANE_CODE Packed zero() const { return spread(0); }
    LANE_CODE Packed one() const { return load(field.one); }
    LANE_CODE Packed minus(Packed x, Packed y) const { return plus(x, negated(y)); }
    LANE_CODE void add_to(Lanes &sum, Packed x) const { store(sum, plus(load(sum), x)); }

    // Bring in an integer below 2^61 in absolute value. It is made positive by a bias, and taken in two halves.
    LANE_CODE Packed of(int64_t x) const {
        const uint64_t biased = x + (int64_t(1) << 61);
        Wide sum;
        sum.add(spread(biased & 0x7FFFFFFF), load(field.low));
        sum.add(spread(biased >> 31), load(field.high));
        return reduced(sum, load(field.shift));
    }

    // Leave Montgomery's form.
    LANE_CODE Packed plain(Packed x) const { return times(x, spread(1)); }

    // By Fermat, raise to the power p - 2. Zero stays zero.
    LANE_CODE Packed inverse(Packed x) const {
        Lanes exponent = field.moduli.prime;
        for (uint32_t &entry : exponent.lane) entry -= 2;
        Packed result = one();
        for (int bit = 0; bit < PRIME_BITS; bit++) {
            result = select(load(exponent), bit, times(result, x), result);
            x = times(x, x);
        }
        return result;
    }

    // Return the sum of x[i] * y[i * step] for i < length.
    LANE_CODE Packed dot(const Lanes *x, const Lanes *y, size_t length, ptrdiff_t step = 1) const {
        Packed total = zero();
        for (size_t i = 0; i < length;) {
            Wide sum;
            const size_t end = std::min<size_t>(length, i + MOST_PRODUCTS);
            for (; i < end; i++) sum.add(load(x[i]), load(y[ptrdiff_t(i) * step]));
            total = reduced(sum, total);
        }
        return total;
    }

    // Return the coefficient of degree n in the product of two series.
    LANE_CODE Packed product_term(const Lanes *x, const Lanes *y, size_t n) const { return dot(x, y + n, n + 1, -1); }
};

// Fill in the slopes of Todd's series f = x / (e^x - 1).
//
// Its product with (e^x - 1) / x is 1, so f_k = -(f_(k-1) / 2! + f_(k-2) / 3! + ...). And x f'/f = 1 - f(-x).
LANE_CODE void tabulate_todd(Field &field, size_t degree) {
    const Arithmetic ring(field);
    std::vector<Lanes> f(degree + 1, field.one);
    for (size_t k = 1; k <= degree; k++) {
        const Packed coefficient = ring.negated(ring.product_term(&field.over_factorials[2], f.data(), k - 1));
        store(f[k], coefficient);
        store(field.slopes[0][k], k % 2 ? coefficient : ring.negated(coefficient));
    }
}

// Fill in the lead and the slopes of F = 1 / (1 - w e^x), for w = root^-phase, which is not 1.
//
// It satisfies F' = F^2 - F, which gives its coefficients. So x F'/F = x (F - 1).
LANE_CODE void tabulate_twisted_todd(Field &field, size_t phase, size_t degree) {
    const Arithmetic ring(field);
    const Packed w = load(field.roots[field.roots.size() - phase]);
    std::vector<Lanes> F(degree + 1);
    store(F[0], ring.inverse(ring.minus(ring.one(), w)));
    field.leads[phase] = F[0];
    for (size_t k = 1; k <= degree; k++) {
        const Packed previous = load(F[k - 1]);
        const Packed derivative = ring.minus(ring.product_term(F.data(), F.data(), k - 1), previous);
        store(F[k], ring.times(derivative, load(field.reciprocals[k])));
        store(field.slopes[phase][k], k == 1 ? ring.minus(previous, ring.one()) : previous);
    }
}

// Fill the tables of a field, whose moduli and constants are set, from a root of unity whose order is the period.
LANE_CODE void tabulate(Field &field, const Lanes &root, size_t period, size_t degree) {
    const Arithmetic ring(field);
    field.roots.assign(period, field.one);
    for (size_t c = 1; c < period; c++) store(field.roots[c], ring.times(load(field.roots[c - 1]), load(root)));

    field.reciprocals.assign(degree + 2, field.one);
    field.over_factorials.assign(degree + 2, field.one);
    for (size_t k = 2; k < degree + 2; k++) {
        store(field.reciprocals[k], ring.inverse(ring.of(k)));
        store(field.over_factorials[k], ring.times(load(field.over_factorials[k - 1]), load(field.reciprocals[k])));
    }

    field.leads.assign(period, field.one);
    field.slopes.assign(period, std::vector<Lanes>(degree + 1));
    tabulate_todd(field, degree);
    for (size_t phase = 1; phase < period; phase++) tabulate_twisted_todd(field, phase, degree);
}

// Reduce the coordinates of `count` points modulo the primes and modulo the period.
LANE_CODE void reduce(const Field &field, const Points &points, size_t count, size_t rank, Reduced &result) {
    const Arithmetic ring(field);
    const Packed radix = ring.of(int64_t(1) << Points::LIMB_BITS);
    result.residues.resize(count * rank);
    result.phases.resize(count * rank);
    for (size_t point = 0; point < count; point++) {
        for (size_t j = 0; j < rank; j++) {
            const int64_t *limbs = points.at(point, j);
            Packed total = ring.zero();
            for (size_t k = points.depth; k--;) total = ring.plus(ring.times(total, radix), ring.of(limbs[k]));
            store(result.residues[point * rank + j], total);
            result.phases[point * rank + j] = points.modulo(point, j, field.roots.size());
        }
    }
}
