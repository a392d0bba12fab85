// Walking down the orbit of a dominant weight under a Weyl group, which is never listed.
#pragma once
#include "store.h"

// Each simple root has a *step*, an offset with no negative coordinate. A reflection that lowers the weight by a multiple
// of that root takes the same multiple of its step from what is *left*. The walk ends where too little is left.
class Orbits {
public:
    const size_t rank;
    std::vector<Sparse> root_labels, steps;
    Vector heights;  // of the steps

    // Row i of `cartan` pairs the simple roots with the i-th simple coroot.
    Orbits(const std::vector<Vector> &cartan, const std::vector<Vector> &steps) : rank(cartan.size()) {
        for (size_t i = 0; i < rank; i++) {
            Vector column;
            for (const Vector &row : cartan) column.push_back(row[i]);
            root_labels.push_back(nonzero(column));
            this->steps.push_back(nonzero(steps[i]));
            heights.push_back(height_of(steps[i]));
        }
    }

    // Lower a weight by a multiple of the i-th simple root.
    void lower(Vector &labels, Vector &left, size_t i, int64_t times) const {
        for (Entry entry : root_labels[i]) labels[entry.index] -= times * entry.value;
        for (Entry entry : steps[i]) left[entry.index] -= times * entry.value;
    }

    // Call `visit` with what is left and the sign, at each conjugate that takes no more than `left`, and no more than
    // `room` in height. It returns whether to go on, and so does this.
    template <typename Visitor>
    bool walk(Vector &labels, Vector &left, int64_t room, Visitor visit) const {
        return walk(labels, left, room, rank, 1, visit);
    }

private:
    bool fits(const Vector &left, int64_t room, size_t i, int64_t times) const {
        if (heights[i] && (times > room || times * heights[i] > room)) return false;
        for (Entry entry : steps[i])
            if (times * entry.value > left[entry.index]) return false;
        return true;
    }

    // Each conjugate comes once, from the one that its `first` negative label leads back to. A reflection raises the
    // labels of its neighbours only. So a later one is a child only if it is a neighbour of `first`.
    template <typename Visitor>
    bool walk(Vector &labels, Vector &left, int64_t room, size_t first, int sign, Visitor &visit) const {
        auto descend = [&](size_t i) {
            const int64_t times = labels[i];
            if (times <= 0 || !fits(left, room, i, times)) return true;
            lower(labels, left, i, times);
            bool is_child = true;
            for (size_t j = first; j < i && is_child; j++) is_child = labels[j] >= 0;
            const bool goes_on = !is_child || walk(labels, left, room - times * heights[i], i, -sign, visit);
            lower(labels, left, i, -times);
            return goes_on;
        };
        if (!visit(left, sign)) return false;
        for (size_t i = 0; i < first; i++)
            if (!descend(i)) return false;
        if (first < rank)
            for (Entry neighbour : root_labels[first])
                if (neighbour.index > first && !descend(neighbour.index)) return false;
        return true;
    }
};

// List what is left of an offset at each conjugate of a regular weight, with its sign. The list ends once it has over `most`.
inline void list_terms(const Orbits &orbits, Vector labels, Vector offset, size_t most, Store &result, Meter &meter) {
    std::vector<Limb> one(result.counts.limbs);
    one[0] = 1;
    orbits.walk(labels, offset, height_of(offset), [&](const Vector &left, int sign) {
        result.counts.add(result.value(result.append(left)), one.data(), sign);
        meter.count(4 * (left.size() + orbits.rank));
        return result.length() <= most;
    });
}
