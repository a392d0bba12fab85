// One pass over some bases, modulo eight primes. `vertices.h` includes this once for each kind of `Ring`.

struct Arithmetic : Ring {
    const Field &field;

    LANE_CODE explicit Arithmetic(const Field &field) : Ring(field.moduli), field(field) {}

    // Bring in an integer below 2^61 in absolute value.
    LANE_CODE Packed of(int64_t x) const {
        const uint64_t biased = x + (int64_t(1) << 61);
        Wide sum;
        sum.add(spread(biased & 0x7FFFFFFF), load(field.low));
        sum.add(spread(biased >> 31), load(field.high));
        return reduced(sum, load(field.shift));
    }

    // Raise to the power p - 2. Zero stays zero.
    LANE_CODE Packed inverse(Packed x) const {
        Lanes exponent = field.moduli.prime;
        for (uint32_t &entry : exponent.lane) entry -= 2;
        Packed result = load(field.one);
        for (int bit = 0; bit < 29; bit++, x = times(x, x)) result = select(load(exponent), bit, times(result, x), result);
        return result;
    }

    // Return the sum of x[i] * y[i * step] for i < length.
    LANE_CODE Packed dot(const Lanes *x, const Lanes *y, size_t length, ptrdiff_t step = 1) const {
        Packed total = spread(0);
        for (size_t i = 0; i < length;) {
            Wide sum;
            for (size_t end = std::min<size_t>(length, i + MOST_PRODUCTS); i < end; i++) sum.add(load(x[i]), load(y[ptrdiff_t(i) * step]));
            total = reduced(sum, total);
        }
        return total;
    }
};

// Fill the tables of a field, whose moduli and constants are set, from its root of unity.
LANE_CODE void tabulate(Field &field, const Lanes &root, size_t period, size_t degree) {
    const Arithmetic ring(field);
    const Packed one = load(field.one);
    const size_t width = degree + 2;
    field.roots.assign(period, field.one), field.leads.assign(period, field.one), field.slopes.resize(period * width);
    field.reciprocals.assign(width, field.one), field.over_factorials.assign(width, field.one);
    for (size_t c = 1; c < period; c++) store(field.roots[c], ring.times(load(field.roots[c - 1]), load(root)));
    for (size_t k = 2; k < width; k++) {
        store(field.reciprocals[k], ring.inverse(ring.of(k)));
        store(field.over_factorials[k], ring.times(load(field.over_factorials[k - 1]), load(field.reciprocals[k])));
    }
    std::vector<Lanes> f(width, field.one);
    for (size_t k = 1; k <= degree; k++) {  // f = x / (e^x - 1), and x f'/f = 1 - f(-x)
        store(f[k], ring.negated(ring.dot(&field.over_factorials[2], &f[k - 1], k, -1)));
        store(field.slopes[k], k % 2 ? load(f[k]) : ring.negated(load(f[k])));
    }
    for (size_t c = 1; c < period; c++) {  // here f is not scaled: f' = f^2 - f, and f'/f = f - 1
        store(f[0], ring.inverse(ring.plus(one, ring.negated(load(field.roots[period - c])))));
        field.leads[c] = f[0];
        for (size_t k = 1; k <= degree; k++) {
            const Packed slope = ring.plus(ring.dot(f.data(), &f[k - 1], k, -1), ring.negated(load(f[k - 1])));
            store(f[k], ring.times(slope, load(field.reciprocals[k])));
            store(field.slopes[c * width + k], k > 1 ? load(f[k - 1]) : ring.plus(load(f[0]), ring.negated(one)));
        }
    }
}

LANE_CODE void reduce(const Field &field, const Points &points, size_t count, size_t rank, std::vector<Lanes> &residues,
                      std::vector<uint32_t> &phases) {
    const Arithmetic ring(field);
    const Packed radix = ring.of(int64_t(1) << 32);
    residues.resize(count * rank), phases.resize(count * rank);
    for (size_t index = 0; index < count * rank; index++) {
        Packed total = spread(0);
        for (size_t k = points.depth; k--;) total = ring.plus(ring.times(total, radix), ring.of(points.at(index / rank, index % rank)[k]));
        store(residues[index], total);
        phases[index] = points.modulo(index / rank, index % rank, field.roots.size());
    }
}

class Pass {
public:
    LANE_CODE Pass(const Walls &walls, const Terms &terms, const Field &field, const Residues &residues, const Vector &weights, Sums &sums)
        : ring(field), walls(walls), terms(terms), field(field), residues(residues), weights(weights), sums(sums),
          rank(walls.rank), degree(walls.count - rank), width(degree / 4 * 4 + 4), period(walls.period), facets(rank),
          cone(terms.words), xi(rank), powers((degree + 1) * degree + 1), slopes(degree + 2), series(degree + 2),
          by_vector(degree + 1), composed(degree + 2), phases(degree + 1), others(degree + 1), scaled(rank), multiple(rank) {}

    // Add up the subsets with numbers in a range.
    LANE_CODE void run(uint64_t first, uint64_t last) {
        sums.denominators = field.one;
        basis = walls.subset(first);
        for (; first < last && !stopped(); first++, Walls::advance(basis)) {
            if (!walls.facets(basis, facets) || !(terms.question == LINE ? find_spans() : find_terms())) continue;
            find_torus();
            expand();
            if (terms.question == LINE) add_lines();
            else add_points();
            store(sums.denominators, ring.times(load(sums.denominators), load(denominator)));
        }
        if (terms.question != LINE)
            for (Lanes &sum : sums.coefficients) store(sum, ring.times(load(sum), ring.inverse(load(sums.denominators))));
    }

private:
    struct Span {
        size_t term;
        int32_t first, end;
    };

    const Arithmetic ring;
    const Walls &walls;
    const Terms &terms;
    const Field &field;
    const Residues &residues;
    const Vector &weights;
    Sums &sums;
    const size_t rank, degree, width;
    const uint32_t period;

    std::vector<size_t> basis, facets;
    std::vector<uint64_t> cone;
    std::vector<Span> spans;
    std::vector<uint32_t> torus;  // for each point, the numerators over the period of a linear form
    std::vector<Lanes> xi, powers, slopes, series, by_vector, composed;
    std::vector<Lanes> polynomials;  // in xi(h), one for each torus point, padded to `width`
    std::vector<size_t> degrees, phases, others;
    Vector scaled;
    std::vector<uint32_t> multiple;
    Lanes denominator;  // the determinant times the excesses

    // The loops over a torus ask this too, since one basis can have millions of points.
    LANE_CODE bool stopped() const { return terms.stopped.load(std::memory_order_relaxed); }

    LANE_CODE int64_t height(size_t k) const { return walls.heights[facets[k]][basis[k]]; }

    // Mark the terms in the cone of the basis, and tell whether there are any.
    LANE_CODE bool find_terms() {
        const size_t words = terms.words;
        uint64_t *inside = cone.data();
        std::fill(inside, inside + words, ~uint64_t(0));
        inside[words - 1] >>= -terms.count % 64;
        for (size_t k = 0; k < rank; k++) {
            const uint64_t *ahead = &terms.ahead[facets[k] * words], flip = height(k) > 0 ? 0 : ~uint64_t(0);
            uint64_t any = 0;
            for (size_t word = 0; word < words; word++) any |= inside[word] &= ahead[word] ^ flip;
            if (!any) return false;
        }
        return true;
    }

    // List the terms whose lines pass through the cone, with the times between which they are inside.
    LANE_CODE bool find_spans() {
        spans.resize(terms.count);
        for (size_t term = 0; term < terms.count; term++) spans[term] = {term, 0, terms.times};
        for (size_t k = 0; k < rank && !spans.empty(); k++) {
            const bool wanted = height(k) > 0;
            size_t kept = 0;
            for (Span span : spans) {
                const int32_t change = terms.changes[facets[k] * terms.count + span.term];
                const bool starts_inside = (terms.ahead[facets[k] * terms.words + span.term / 64] >> span.term % 64 & 1) == wanted;
                span.end = starts_inside ? std::min(span.end, change) : span.end;
                span.first = starts_inside ? span.first : std::max(span.first, change);
                spans[kept] = span;
                kept += span.first < span.end;
            }
            spans.resize(kept);
        }
        return !spans.empty();
    }

    // List the characters that are 1 on the basis. The dual basis generates them.
    LANE_CODE void find_torus() {
        torus.assign(rank, 0);
        for (size_t k = 0; k < rank; k++) {
            const size_t known = torus.size();
            for (int64_t times = 1; times < std::abs(height(k)) && !stopped(); times++) {
                const int64_t step = period / height(k) * times;
                for (size_t j = 0; j < rank; j++) multiple[j] = (walls.normals[facets[k]][j] * step % period + period) % period;
                bool is_known = false;
                for (size_t at = 0; at < known && !is_known; at += rank) is_known = std::equal(multiple.begin(), multiple.end(), &torus[at]);
                if (is_known) break;
                for (size_t at = 0; at < known; at++) {
                    const uint32_t sum = torus[at] + multiple[at % rank];
                    torus.push_back(sum < period ? sum : sum - period);
                }
            }
        }
    }

    template <typename Entry>
    LANE_CODE size_t phase(size_t point, const Entry *x) const {
        if (!point) return 0;
        int64_t total = 0;
        for (size_t j = 0; j < rank; j++) total += int64_t(torus[point * rank + j]) * x[j];
        if (!(period & (period - 1))) return total & (period - 1);
        return (total %= period) < 0 ? total + period : total;
    }

    // Find xi, which agrees with the weights on the basis, and the powers of what the other weights exceed it by.
    LANE_CODE void find_excesses(size_t highest) {
        for (size_t k = 0; k < rank; k++) scaled[k] = weights[basis[k]] * int32_t(int32_t(period) / int32_t(height(k)));
        for (size_t j = 0; j < rank; j++) {
            int64_t entry = 0;
            for (size_t k = 0; k < rank; k++) entry += scaled[k] * walls.normals[facets[k]][j];
            store(xi[j], ring.of(entry));
        }
        Packed product = ring.of(torus.size() / rank);
        for (size_t index = 0, skipped = 0, a = 0; a < degree; index++) {
            if (skipped < rank && basis[skipped] == index) {
                skipped++;
                continue;
            }
            int64_t excess = weights[index] * period;
            for (size_t k = 0; k < rank; k++) excess -= scaled[k] * walls.heights[facets[k]][index];
            store(powers[degree + a], ring.of(excess));
            product = ring.times(product, load(powers[degree + a]));
            others[a++] = index;
        }
        store(denominator, product);
        for (size_t k = 2; k <= highest; k++)
            for (size_t a = 0; a < degree; a++)
                store(powers[k * degree + a], ring.times(load(powers[k / 2 * degree + a]), load(powers[(k + 1) / 2 * degree + a])));
    }

    // For each torus point, write the constant term of its fraction times e^(x xi(h)) as a polynomial in xi(h).
    LANE_CODE void expand() {
        const bool is_volume = terms.question == VOLUME;
        const size_t points = is_volume ? 1 : torus.size() / rank;
        find_excesses(is_volume ? 1 : degree);
        polynomials.assign(points * width, Lanes{}), degrees.resize(points);
        for (size_t point = 0; point < points && !stopped(); point++) {
            size_t poles = 0;
            Packed lead = load(field.one);
            for (size_t a = 0; a < degree; a++) {
                if (!(phases[a] = phase(point, walls.vectors[others[a]].data()))) poles++;
                else lead = ring.times(lead, ring.times(load(field.leads[phases[a]]), load(powers[degree + a])));
            }
            store(series[0], poles % 2 ? ring.negated(lead) : lead);
            for (size_t n = 1; n <= poles && !is_volume; n++) {  // a product is the exponential of a sum of logarithms
                for (size_t a = 0; a < degree; a++) by_vector[a] = field.slopes[phases[a] * (degree + 2) + n];
                const bool vanishes = !point && n % 2 && n > 1;
                store(slopes[n], vanishes ? spread(0) : ring.dot(by_vector.data(), &powers[n * degree], degree));
                store(series[n], ring.times(ring.dot(&slopes[1], &series[n - 1], n, -1), load(field.reciprocals[n])));
            }
            for (size_t j = is_volume ? poles : 0; j <= poles; j++)
                store(polynomials[point * width + j], ring.times(load(series[poles - j]), load(field.over_factorials[j])));
            degrees[point] = poles;
        }
    }

    // Evaluate by Horner's rule in x^4, so that four products share a reduction.
    LANE_CODE Packed value_at(size_t term) const {
        const Packed x = ring.dot(xi.data(), &residues.points[term * rank], rank), x2 = ring.times(x, x);
        const Packed x3 = ring.times(x2, x), x4 = ring.times(x2, x2);
        Packed total = spread(0);
        for (size_t point = 0; point < degrees.size(); point++) {
            const Lanes *lowest = &polynomials[point * width];
            Packed value = spread(0);
            for (const Lanes *c = lowest + degrees[point] / 4 * 4 + 4; c != lowest;) {
                Wide sum;
                c -= 4;
                sum.add(load(c[1]), x), sum.add(load(c[2]), x2), sum.add(load(c[3]), x3), sum.add(value, x4);
                value = ring.reduced(sum, load(c[0]));
            }
            if (point) value = ring.times(value, load(field.roots[phase(point, &residues.point_phases[term * rank])]));
            total = ring.plus(total, value);
        }
        return terms.signs[term] > 0 ? total : ring.negated(total);
    }

    // The sum is kept over the product of the denominators so far, which saves an inversion for each basis.
    LANE_CODE void add_points() {
        Packed total = spread(0);
        for (size_t word = 0; word < terms.words; word++)
            for (uint64_t bits = cone[word]; bits; bits &= bits - 1) total = ring.plus(total, value_at(64 * word + __builtin_ctzll(bits)));
        Lanes &sum = *sums.at(0, 1);
        store(sum, ring.plus(ring.times(load(sum), load(denominator)), ring.times(total, load(sums.denominators))));
    }

    LANE_CODE void add_lines() {
        const Packed scale = ring.inverse(load(denominator));
        for (Span span : spans) {
            const Packed start = ring.dot(xi.data(), &residues.points[span.term * rank], rank);
            const Packed speed = ring.dot(xi.data(), &residues.velocities[span.term * rank], rank);
            const Packed sign = terms.signs[span.term] > 0 ? scale : ring.negated(scale);
            for (size_t point = 0; point < degrees.size() && !stopped(); point++) {
                const Packed factor = ring.times(sign, load(field.roots[phase(point, &residues.point_phases[span.term * rank])]));
                compose(&polynomials[point * width], degrees[point], factor, start, speed);
                const int64_t step = phase(point, &residues.velocity_phases[span.term * rank]);
                Lanes *sum = sums.at(int64_t(span.first) * period + step, degree + 1);
                for (size_t k = 0; k <= degrees[point]; k++) store(sum[k], ring.plus(load(sum[k]), load(composed[k])));
                if (span.end == terms.times) continue;
                sum = sums.at(int64_t(span.end) * period + step, degree + 1);
                for (size_t k = 0; k <= degrees[point]; k++) store(sum[k], ring.plus(load(sum[k]), ring.negated(load(composed[k]))));
            }
        }
    }

    // Write factor * polynomial(start + speed * t) in powers of t, by Horner's rule.
    LANE_CODE void compose(const Lanes *polynomial, size_t top, Packed factor, Packed start, Packed speed) {
        std::fill(composed.begin(), composed.end(), Lanes{});
        for (size_t done = 0; done <= top; done++) {
            for (size_t k = done + 1; k--;) {
                Wide sum;
                sum.add(load(composed[k]), start);
                if (k) sum.add(load(composed[k - 1]), speed);
                else sum.add(load(polynomial[top - done]), factor);
                store(composed[k], ring.reduced(sum, spread(0)));
            }
        }
    }
};

LANE_CODE void run_pass(const Walls &walls, const Terms &terms, const Field &field, const Residues &residues, const Vector &weights,
                        uint64_t first, uint64_t last, Sums &sums) {
    Pass(walls, terms, field, residues, weights, sums).run(first, last);
    const Ring ring(field.moduli);
    for (Lanes &coefficient : sums.coefficients) store(coefficient, ring.times(load(coefficient), spread(1)));
}
