// One pass over some bases, modulo eight primes: each adds its fractions at the terms in its cone.
// `vertices.h` includes this once for each kind of `Ring`, so these headers have no guards.
#include "arithmetic.h"
#include "basis.h"
#include "fractions.h"

class Pass {
public:
    LANE_CODE Pass(const Walls &walls, const SignedPoints &terms, const Field &field, const Residues &residues,
                   const Vector &weights, Sums &sums)
        : ring(field), walls(walls), terms(terms), field(field), residues(residues), sums(sums), rank(walls.rank),
          degree(walls.count - rank), torus(walls), fractions(walls, field, weights), inside(terms.words), in_t(degree + 1) {}

    // Add up the subsets whose numbers are from `first` up to just before `end`.
    LANE_CODE void run(uint64_t first, uint64_t end) {
        sums.denominators = field.one;
        Basis basis(walls, first);
        for (uint64_t number = first; number < end && !terms.is_stopped(); number++) {
            if (walls.facets(basis.members, basis.facets)) add(basis);
            Walls::advance(basis.members);
        }
        const Packed scale = terms.question == LINE ? ring.one() : ring.inverse(load(sums.denominators));
        for (Lanes &sum : sums.coefficients) store(sum, ring.plain(ring.times(load(sum), scale)));
    }

private:
    const Arithmetic ring;
    const Walls &walls;
    const SignedPoints &terms;
    const Field &field;
    const Residues &residues;
    Sums &sums;
    const size_t rank, degree;

    // These describe the basis at hand. They are kept, so that a basis allocates nothing.
    Torus torus;
    Fractions fractions;
    std::vector<uint64_t> inside;
    std::vector<Visit> visits;
    std::vector<Lanes> in_t;

    LANE_CODE void add(const Basis &basis) {
        const bool is_line = terms.question == LINE;
        const bool has_terms = is_line ? find_visits(basis, terms, visits) : find_terms_inside(basis, terms, inside);
        if (!has_terms) return;
        torus.find(basis, terms);
        fractions.expand(basis, torus, terms);
        if (is_line) add_lines();
        else add_points();
        store(sums.denominators, ring.times(load(sums.denominators), load(fractions.denominator)));
    }

    LANE_CODE Packed with_sign_of(size_t term, Packed x) const { return terms.signs[term] > 0 ? x : ring.negated(x); }

    // Return the exponent of the root in g^h, for a torus point g and the point or the velocity h of a term.
    LANE_CODE size_t phase(size_t point, const Reduced &h, size_t term) const { return torus.phase(point, &h.phases[term * rank]); }

    LANE_CODE Packed xi_at(const Reduced &h, size_t term) const { return fractions.xi_at(&h.residues[term * rank]); }

    // The sum is kept over the product of the denominators so far, which saves an inversion for each basis:
    // a / b + c / d is (a d + c b) / (b d).
    LANE_CODE void add_points() {
        Packed total = ring.zero();
        for (size_t word = 0; word < terms.words; word++) {
            for (uint64_t bits = inside[word]; bits; bits &= bits - 1) {
                const size_t term = 64 * word + __builtin_ctzll(bits);
                total = ring.plus(total, with_sign_of(term, numerator_at(term)));
            }
        }
        Lanes &sum = *sums.at(0, 1);
        store(sum, ring.plus(ring.times(load(sum), load(fractions.denominator)), ring.times(total, load(sums.denominators))));
    }

    // Add up the numerators of all torus points at the point of a term, each by Horner's rule in x^4.
    LANE_CODE Packed numerator_at(size_t term) const {
        static_assert(Fractions::BLOCK == 4, "the loop takes four coefficients at a time");
        const Packed x = xi_at(residues.points, term), x2 = ring.times(x, x), x3 = ring.times(x2, x), x4 = ring.times(x2, x2);
        Packed total = ring.zero();
        for (size_t point = 0; point < fractions.points(); point++) {
            const Lanes *lowest = fractions.numerator(point);
            Packed value = ring.zero();
            for (const Lanes *block = lowest + Fractions::padded(fractions.degree_at(point)); block != lowest;) {
                block -= Fractions::BLOCK;
                Wide sum;
                sum.add(load(block[1]), x);
                sum.add(load(block[2]), x2);
                sum.add(load(block[3]), x3);
                sum.add(value, x4);
                value = ring.reduced(sum, load(block[0]));
            }
            if (point != 0) value = ring.times(value, load(field.roots[phase(point, residues.points, term)]));
            total = ring.plus(total, value);
        }
        return total;
    }

    // On a line h + t v, a torus point gives (g^v)^t times a polynomial in t. That is added to the sum at the time when
    // the term enters the cone, and taken off when it leaves.
    LANE_CODE void add_lines() {
        const Packed scale = ring.inverse(load(fractions.denominator));
        for (Visit visit : visits) {
            const Packed start = xi_at(residues.points, visit.term), speed = xi_at(residues.velocities, visit.term);
            const Packed signed_scale = with_sign_of(visit.term, scale);
            for (size_t point = 0; point < fractions.points() && !terms.is_stopped(); point++) {
                const Packed at_start = load(field.roots[phase(point, residues.points, visit.term)]);
                const size_t step = phase(point, residues.velocities, visit.term), top = fractions.degree_at(point);
                compose(fractions.numerator(point), top, ring.times(signed_scale, at_start), start, speed);
                Lanes *entering = change_at(visit.first, step);
                for (size_t k = 0; k <= top; k++) ring.add_to(entering[k], load(in_t[k]));
                if (visit.end == terms.times) continue;  // it never leaves
                Lanes *leaving = change_at(visit.end, step);
                for (size_t k = 0; k <= top; k++) ring.add_to(leaving[k], ring.negated(load(in_t[k])));
            }
        }
    }

    // Return the polynomial that is added at a time, with the factor root^(step t).
    LANE_CODE Lanes *change_at(int64_t time, size_t step) { return sums.at(time * walls.period + step, degree + 1); }

    // Set `in_t` to factor * polynomial(start + speed * t), by Horner's rule.
    LANE_CODE void compose(const Lanes *polynomial, size_t top, Packed factor, Packed start, Packed speed) {
        std::fill(in_t.begin(), in_t.end(), Lanes{});
        for (size_t done = 0; done <= top; done++) {
            for (size_t k = done + 1; k--;) {
                Wide sum;
                sum.add(load(in_t[k]), start);
                if (k > 0) sum.add(load(in_t[k - 1]), speed);
                else sum.add(load(polynomial[top - done]), factor);
                store(in_t[k], ring.reduced(sum, ring.zero()));
            }
        }
    }
};

LANE_CODE void run_pass(const Walls &walls, const SignedPoints &terms, const Field &field, const Residues &residues,
                        const Vector &weights, uint64_t first, uint64_t end, Sums &sums) {
    Pass(walls, terms, field, residues, weights, sums).run(first, end);
}
