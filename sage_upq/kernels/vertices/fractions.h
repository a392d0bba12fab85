// What one basis adds to the count at a point h. Compiled once for each kind of `Ring`.
//
// Let xi be the linear form that equals the weights c_a on the basis. Call x_a = c_a - xi(a) the *excess* of a vector a
// outside it. For each torus point g, the basis adds the constant term in e of
//
//     g^h exp(e xi(h)) / (|det| product over those a of (1 - g^-a exp(e x_a))).
//
// A vector with g^a = 1 is a *pole*: its factor is -1 / (e x_a) times Todd's series. Any other factor is a constant, its
// *lead*, times a series that starts with 1. With T for the product of all those series, the constant term is
//
//     g^h (-1)^poles (product of the leads) / (|det| product of the poles' x_a) * sum of T_(poles - j) xi(h)^j / j!.
//
// A sum of multiples c of the count at h + s is the same with T times the sum of c g^s exp(e xi(s)).
//
// All weights are taken times the period, which makes xi integral and changes no constant term.

class Fractions {
public:
    // A polynomial is evaluated in blocks of this many coefficients, whose products share one reduction.
    static constexpr size_t BLOCK = 4;

    // |det| times all the excesses, a denominator for every torus point. It is 0 where the weights are not generic.
    Lanes denominator;

    LANE_CODE Fractions(const Walls &walls, const Field &field, const Vector &weights)
        : ring(field), walls(walls), field(field), weights(weights), rank(walls.rank), degree(walls.count - rank),
          width(padded(degree)), scaled_weights(rank), xi(rank), outside(degree + 1), phases(degree + 1),
          excess_powers((degree + 1) * degree + 1), slopes(degree + 1), slope_sums(degree + 2), series(degree + 2) {}

    // Find the numerator for each torus point, as a polynomial in xi(h). A volume needs only its leading term at g = 1.
    LANE_CODE void expand(const Basis &basis, const Torus &torus, const SignedPoints &terms) {
        const bool is_volume = terms.question == VOLUME;
        const size_t points = is_volume ? 1 : torus.size();
        find_xi(basis);
        find_excesses(basis, torus.size());
        if (!is_volume) raise_excesses();
        if (!terms.shifts.empty()) raise_shifts(terms);
        coefficients.assign(points * width, Lanes{});
        pole_counts.resize(points);
        for (size_t point = 0; point < points && !terms.is_stopped(); point++) {
            const size_t poles = pole_counts[point] = start_series(torus, point);
            const size_t needed = is_volume ? 0 : poles;
            continue_series(needed, point == 0);
            if (!terms.shifts.empty()) multiply_by_shifts(terms, torus, point, needed);
            for (size_t j = poles - needed; j <= poles; j++)
                store(coefficients[point * width + j], ring.times(load(series[poles - j]), load(field.over_factorials[j])));
        }
    }

    LANE_CODE size_t points() const { return pole_counts.size(); }
    LANE_CODE size_t degree_at(size_t point) const { return pole_counts[point]; }

    // The coefficients of a numerator, lowest first, with zeros up to the end of a block.
    LANE_CODE const Lanes *numerator(size_t point) const { return &coefficients[point * width]; }

    LANE_CODE Packed xi_at(const Lanes *h) const { return ring.dot(xi.data(), h, rank); }

    // Return the length of a polynomial of some degree, in whole blocks.
    LANE_CODE static size_t padded(size_t degree) { return (degree / BLOCK + 1) * BLOCK; }

private:
    const Arithmetic ring;
    const Walls &walls;
    const Field &field;
    const Vector &weights;
    const size_t rank, degree, width;

    Vector scaled_weights;  // xi is the sum of these times the normals of the facets
    std::vector<Lanes> xi;
    std::vector<size_t> outside, phases;  // for each vector outside the basis: its index, and its phase at one torus point
    std::vector<Lanes> excess_powers, slopes, slope_sums, series, coefficients;
    std::vector<size_t> pole_counts;
    // For each shift: its coordinates, its multiple, that times g^s, and the powers of xi(s). Then the series of their sum.
    std::vector<Lanes> shift_residues, multiples, phased_multiples, shift_powers, shift_series;

    // The n-th powers of the excesses.
    LANE_CODE Lanes *powers(size_t n) { return &excess_powers[n * degree]; }

    LANE_CODE void find_xi(const Basis &basis) {
        for (size_t k = 0; k < rank; k++) {  // both are small, and a division in 32 bits is faster
            scaled_weights[k] = weights[basis.members[k]] * (int32_t(walls.period) / int32_t(basis.height(k)));
        }
        for (size_t j = 0; j < rank; j++) {
            int64_t entry = 0;
            for (size_t k = 0; k < rank; k++) entry += scaled_weights[k] * walls.normals[basis.facets[k]][j];
            store(xi[j], ring.of(entry));
        }
    }

    LANE_CODE void find_excesses(const Basis &basis, size_t determinant) {
        Packed product = ring.of(determinant);
        size_t members_passed = 0;
        for (size_t index = 0, a = 0; a < degree; index++) {
            if (members_passed < rank && basis.members[members_passed] == index) {
                members_passed++;
                continue;
            }
            int64_t excess = weights[index] * walls.period;
            for (size_t k = 0; k < rank; k++) excess -= scaled_weights[k] * walls.heights[basis.facets[k]][index];
            const Packed residue = ring.of(excess);
            store(powers(1)[a], residue);
            product = ring.times(product, residue);
            outside[a++] = index;
        }
        store(denominator, product);
    }

    LANE_CODE void raise_excesses() {
        for (size_t n = 2; n <= degree; n++) {
            const Lanes *left = powers(n / 2), *right = powers(n - n / 2);
            Lanes *result = powers(n);
            for (size_t a = 0; a < degree; a++) store(result[a], ring.times(load(left[a]), load(right[a])));
        }
    }

    LANE_CODE void raise_shifts(const SignedPoints &terms) {
        const size_t count = terms.shifts.size();
        if (multiples.empty()) {  // this is the first basis
            shift_residues.resize(count * rank);
            multiples.resize(count);
            phased_multiples.resize(count);
            shift_powers.resize(count * (degree + 1));
            shift_series.resize(degree + 1);
            for (size_t s = 0; s < count; s++) {
                store(multiples[s], ring.of(terms.multiples[s]));
                for (size_t j = 0; j < rank; j++) store(shift_residues[s * rank + j], ring.of(terms.shifts[s][j]));
            }
        }
        for (size_t s = 0; s < count; s++) store(shift_powers[s], ring.one());
        for (size_t s = 0; s < count && degree; s++) store(shift_powers[count + s], xi_at(&shift_residues[s * rank]));
        for (size_t n = 2; n <= degree; n++)
            for (size_t s = 0; s < count; s++)
                store(shift_powers[n * count + s], ring.times(load(shift_powers[(n - 1) * count + s]), load(shift_powers[count + s])));
    }

    // Multiply the series by that of the shifts. From the top down, it can be done in place.
    LANE_CODE void multiply_by_shifts(const SignedPoints &terms, const Torus &torus, size_t point, size_t last) {
        const size_t count = terms.shifts.size();
        for (size_t s = 0; s < count; s++) {
            const Packed character = load(field.roots[torus.phase(point, terms.shifts[s].data())]);
            store(phased_multiples[s], ring.times(load(multiples[s]), character));
        }
        for (size_t n = 0; n <= last; n++) {
            const Packed moment = ring.dot(phased_multiples.data(), &shift_powers[n * count], count);
            store(shift_series[n], ring.times(moment, load(field.over_factorials[n])));
        }
        for (size_t n = last + 1; n--;) store(series[n], ring.product_term(shift_series.data(), series.data(), n));
    }

    // Find the phases at a torus point, start the series with the constant factor, and return the number of poles.
    // A vector that is no pole brings its excess too, which the common denominator has in error.
    LANE_CODE size_t start_series(const Torus &torus, size_t point) {
        size_t poles = 0;
        Packed constant = ring.one();
        for (size_t a = 0; a < degree; a++) {
            phases[a] = torus.phase(point, walls.vectors[outside[a]].data());
            if (phases[a] == 0) poles++;
            else constant = ring.times(constant, ring.times(load(field.leads[phases[a]]), load(powers(1)[a])));
        }
        store(series[0], poles % 2 ? ring.negated(constant) : constant);
        return poles;
    }

    // The slopes of a series f are the coefficients of x f'/f, so those of a product are the sums S_n of its factors'.
    // Then n T_n = S_1 T_(n-1) + ... + S_n T_0. Todd's series has no odd slope after the first.
    LANE_CODE void continue_series(size_t last, bool all_are_poles) {
        for (size_t n = 1; n <= last; n++) {
            if (all_are_poles && n % 2 && n > 1) {
                store(slope_sums[n], ring.zero());
            } else {
                for (size_t a = 0; a < degree; a++) slopes[a] = field.slopes[phases[a]][n];
                store(slope_sums[n], ring.dot(slopes.data(), powers(n), degree));
            }
            store(series[n], ring.times(ring.product_term(&slope_sums[1], series.data(), n - 1), load(field.reciprocals[n])));
        }
    }
};
