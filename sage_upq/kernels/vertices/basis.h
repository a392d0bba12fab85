// One basis among the vectors: its cone, the terms that lie in it, and its torus. Compiled once for each kind of `Ring`,
// so that the loops over bits use the processor's vectors too.

struct Basis {
    const Walls &walls;
    std::vector<size_t> members;  // indices of vectors, in increasing order
    std::vector<size_t> facets;   // for each member, the wall that the others span

    LANE_CODE Basis(const Walls &walls, uint64_t number) : walls(walls), members(walls.subset(number)), facets(walls.rank) {}

    // The value on the k-th member of its facet's normal. The normal over this is the k-th form of the dual basis.
    LANE_CODE int64_t height(size_t k) const { return walls.heights[facets[k]][members[k]]; }

    // Whether the cone is on the positive side of its k-th facet.
    LANE_CODE bool is_ahead_of(size_t k) const { return height(k) > 0; }
};

// Set a bit for each term in the cone of a basis, and tell whether there are any.
LANE_CODE bool find_terms_inside(const Basis &basis, const SignedPoints &terms, std::vector<uint64_t> &bits) {
    const uint64_t all = ~uint64_t(0);
    const size_t words = terms.words, unused_bits = 64 * words - terms.count;
    uint64_t *inside = bits.data();
    std::fill(inside, inside + words, all);
    inside[words - 1] >>= unused_bits;
    for (size_t k = 0; k < basis.facets.size(); k++) {
        const uint64_t *ahead = terms.ahead_of(basis.facets[k]), flip = basis.is_ahead_of(k) ? 0 : all;
        uint64_t any = 0;
        for (size_t word = 0; word < words; word++) {
            inside[word] &= ahead[word] ^ flip;
            any |= inside[word];
        }
        if (!any) return false;
    }
    return true;
}

// A term on a line is in a cone from the time with the index `first` until just before that with the index `end`.
struct Visit {
    size_t term;
    int32_t first, end;
};

// List the terms whose lines pass through the cone of a basis, and tell whether there are any.
LANE_CODE bool find_visits(const Basis &basis, const SignedPoints &terms, std::vector<Visit> &visits) {
    visits.resize(terms.count);
    for (size_t term = 0; term < terms.count; term++) visits[term] = {term, 0, terms.times};
    for (size_t k = 0; k < basis.facets.size() && !visits.empty(); k++) {
        const size_t wall = basis.facets[k];
        const bool cone_is_ahead = basis.is_ahead_of(k);
        size_t kept = 0;
        for (Visit visit : visits) {  // written without branches, which here could not be predicted
            const int32_t crossing = terms.changes[wall * terms.count + visit.term];
            const bool starts_inside = terms.is_ahead(wall, visit.term) == cone_is_ahead;
            visit.end = starts_inside ? std::min(visit.end, crossing) : visit.end;
            visit.first = starts_inside ? visit.first : std::max(visit.first, crossing);
            visits[kept] = visit;
            kept += visit.first < visit.end;
        }
        visits.resize(kept);
    }
    return !visits.empty();
}

// The characters of the lattice that are 1 on a basis. The point 0 is the trivial one.
//
// A character is x -> root^(form . x), so it is kept as a form modulo the period.
class Torus {
public:
    LANE_CODE explicit Torus(const Walls &walls) : rank(walls.rank), period(walls.period), multiple(rank) {}

    LANE_CODE size_t size() const { return forms.size() / rank; }

    // The dual basis, times the period, generates them. Each generator adds cosets of the subgroup so far, until a
    // multiple of it falls into that subgroup.
    LANE_CODE void find(const Basis &basis, const SignedPoints &terms) {
        forms.assign(rank, 0);
        for (size_t k = 0; k < rank; k++) {
            const size_t subgroup_end = forms.size();
            for (int64_t times = 1; times < std::abs(basis.height(k)) && !terms.is_stopped(); times++) {
                set_multiple(basis.walls.normals[basis.facets[k]], period / basis.height(k) * times);
                if (multiple_is_before(subgroup_end)) break;
                add_coset(subgroup_end);
            }
        }
    }

    // Return the exponent of the root in the value of a character at x.
    template <typename Entry>
    LANE_CODE size_t phase(size_t point, const Entry *x) const {
        if (point == 0) return 0;
        int64_t total = 0;
        for (size_t j = 0; j < rank; j++) total += int64_t(forms[point * rank + j]) * x[j];
        const bool is_power_of_two = !(period & (period - 1));  // as in all classical groups, and then no division
        return is_power_of_two ? total & (period - 1) : modulo(total, period);
    }

private:
    const size_t rank;
    const uint32_t period;
    std::vector<uint32_t> forms, multiple;

    LANE_CODE void set_multiple(const Vector &normal, int64_t times) {
        for (size_t j = 0; j < rank; j++) multiple[j] = modulo(normal[j] * times, period);
    }

    LANE_CODE bool multiple_is_before(size_t end) const {
        for (size_t at = 0; at < end; at += rank)
            if (std::equal(multiple.begin(), multiple.end(), &forms[at])) return true;
        return false;
    }

    LANE_CODE void add_coset(size_t subgroup_end) {
        for (size_t at = 0; at < subgroup_end; at++) {
            const uint32_t sum = forms[at] + multiple[at % rank];
            forms.push_back(sum < period ? sum : sum - period);
        }
    }
};
