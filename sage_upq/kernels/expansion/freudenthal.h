// The weights of an irreducible module, by Freudenthal's recursion on the dominant ones.
//
// A weight is kept as its *depth* below the highest, in simple roots. With (a, a) = 2 length(a), the recursion is
//
//     (depth, highest + mu + 2 rho) m(mu) = 2 sum over the positive roots a of T(mu, a),
//     T(mu, a) = sum over k >= 1 of (mu + k a, a) m(mu + k a) = (mu + a, a) m(mu + a) + T(mu + a, a).
//
// The *tail* T is the same at all the conjugates of a pair. So the last one is found at a dominant weight, and by Moody and
// Patera only one root is needed from each orbit of the stabiliser of mu.
#pragma once
#include "orbits.h"

// The positive roots, which come by height, and what the simple reflections do to them.
class Roots {
public:
    std::vector<Sparse> coefficients, labels, steps;
    std::vector<std::vector<uint32_t>> images;  // a simple root is its own image in its own mirror
    Vector heights;                             // of the steps

    Roots(const Orbits &orbits, const std::vector<Vector> &roots, size_t size, Meter &meter) {
        Store indices(orbits.rank, Counts{1}, meter);
        for (const Vector &root : roots) indices.at(root);
        meter.ask(roots.size() * orbits.rank * sizeof(uint32_t));
        for (size_t a = 0; a < roots.size(); a++) {
            Vector own_labels(orbits.rank), step(size), image = roots[a];
            coefficients.push_back(nonzero(roots[a]));
            for (Entry entry : coefficients[a]) orbits.lower(own_labels, step, entry.index, -entry.value);
            labels.push_back(nonzero(own_labels));
            steps.push_back(nonzero(step));
            heights.push_back(height_of(step));
            images.emplace_back(orbits.rank, uint32_t(a));
            for (Entry label : labels[a]) {
                image[label.index] -= label.value;
                if (image[label.index] >= 0) images[a][label.index] = indices.at(image);
                image[label.index] += label.value;
            }
            meter.count(8 * (orbits.rank + size));
        }
    }

    size_t count() const { return labels.size(); }
};

// The weights whose depths have steps that add up to at most `ceiling`, and to at most `height` in height.
// Those of all higher weights do too, so the cut is exact.
class Freudenthal {
public:
    Store dominant;

    Freudenthal(const Orbits &orbits, const std::vector<Vector> &positive, const Vector &lengths, const Vector &highest,
                const Vector &ceiling, int64_t height, Counts counts, Meter &meter)
        : dominant(orbits.rank, counts, meter), orbits(orbits), roots(orbits, positive, ceiling.size(), meter),
          lengths(lengths), highest(highest), ceiling(ceiling), height(height), counts(counts), meter(meter) {
        list_dominant();
        count_dominant();
    }

    // Add the multiplicity of each weight to `result`, at the sum of its steps, folded into `chamber`.
    void restrict(const Chamber &chamber, Store &result) {
        Vector x(ceiling.size()), x_labels;
        for (size_t index = 0; index < dominant.length(); index++) {
            const int64_t room = go_to(index);
            orbits.walk(labels, left, room, [&](const Vector &rest, int) {
                for (size_t j = 0; j < x.size(); j++) x[j] = ceiling[j] - rest[j];
                chamber.add_folded(result, x, x_labels, dominant.value(index), height);
                meter.count(4 * (x.size() + orbits.rank));
                return true;
            });
            meter.done = (index + 1.0) / dominant.length();
        }
    }

private:
    const Orbits &orbits;
    const Roots roots;
    const Vector lengths, highest, ceiling;
    const int64_t height;
    const Counts counts;
    Meter &meter;
    Vector depth, labels, left;  // of the dominant weight in hand
    Vector above, above_labels;
    std::vector<Limb> tails;

    Limb *tail(size_t index, size_t a) { return &tails[(index * roots.count() + a) * counts.limbs]; }

    // Take a dominant weight in hand, and return the room that it leaves in height.
    int64_t go_to(size_t index) {
        dominant.read(index, depth);
        labels = highest;
        left = ceiling;
        int64_t room = height;
        for (size_t i = 0; i < depth.size(); i++) {
            orbits.lower(labels, left, i, depth[i]);
            room -= depth[i] * orbits.heights[i];
        }
        return room;
    }

    static bool is_within(const Sparse &part, const Vector &whole) {
        return std::all_of(part.begin(), part.end(), [&](Entry entry) { return entry.value <= whole[entry.index]; });
    }

    // By Stembridge, each is a positive root below another of them.
    void list_dominant() {
        dominant.at(Vector(orbits.rank));
        for (size_t index = 0; index < dominant.length(); index++) {
            const int64_t room = go_to(index);
            for (size_t a = 0; a < roots.count(); a++) {
                if (!is_within(roots.labels[a], labels) || roots.heights[a] > room || !is_within(roots.steps[a], left)) continue;
                for (Entry entry : roots.coefficients[a]) depth[entry.index] += entry.value;
                dominant.at(depth);
                for (Entry entry : roots.coefficients[a]) depth[entry.index] -= entry.value;
                meter.count(depth.size());
            }
            meter.count(roots.count());
            if (!(index & (index + 1))) meter.ask(bytes_of_tails());  // at each power of 2
        }
    }

    size_t bytes_of_tails() const { return dominant.length() * roots.count() * counts.limbs * sizeof(Limb); }

    void count_dominant() {
        std::vector<std::pair<int64_t, size_t>> order;
        meter.flush(bytes_of_tails());
        for (size_t index = 0; index < dominant.length(); index++) {
            dominant.read(index, depth);
            order.push_back({height_of(depth), index});
        }
        std::sort(order.begin(), order.end());
        tails.resize(bytes_of_tails() / sizeof(Limb));
        *dominant.value(0) = 1;
        for (size_t done = 1; done < order.size(); done++) count_one(order[done].second);
    }

    void count_one(size_t index) {
        go_to(index);
        Limb *total = dominant.value(index);
        for (size_t a = roots.count(); a--;) {
            const Sparse &own = roots.labels[a];
            auto raises = [&](Entry label) { return label.value < 0 && !labels[label.index]; };
            const auto mirror = std::find_if(own.begin(), own.end(), raises);
            if (mirror == own.end()) find_tail(index, a);
            else std::copy_n(tail(index, roots.images[a][mirror->index]), counts.limbs, tail(index, a));
            counts.add(total, tail(index, a), 2);
        }
        int64_t norms = 0;
        for (size_t i = 0; i < depth.size(); i++) norms += depth[i] * lengths[i] * (highest[i] + labels[i] + 2);
        counts.divide(total, norms);
        meter.count(2 * roots.count());
    }

    // Make mu + a dominant, and move the root with it. It stays positive, since its product with the weight is.
    void find_tail(size_t index, size_t a) {
        above = depth;
        above_labels = labels;
        meter.count(4 * above.size());
        int64_t product = 0;
        for (Entry entry : roots.labels[a]) above_labels[entry.index] += entry.value;
        for (Entry entry : roots.coefficients[a]) {
            if ((above[entry.index] -= entry.value) < 0) return;
            product += entry.value * lengths[entry.index] * above_labels[entry.index];
        }
        size_t moved = a;
        for (size_t i = 0; i < above.size();) {
            const int64_t label = above_labels[i];
            if (label >= 0) {
                i++;
                continue;
            }
            if ((above[i] += label) < 0) return;
            for (Entry entry : orbits.root_labels[i]) above_labels[entry.index] -= label * entry.value;
            moved = roots.images[moved][i];
            i = orbits.root_labels[i][0].index;
        }
        const size_t higher = dominant.at(above);  // it is listed, since it is dominant and above mu
        counts.add(tail(index, a), dominant.value(higher), product);
        counts.add(tail(index, a), tail(higher, moved));
    }
};

// Fill `result` with the depths of the dominant weights within a cut, and their multiplicities.
inline void list_dominant(const Orbits &orbits, const std::vector<Vector> &roots, const Vector &lengths, const Vector &highest,
                          const Vector &ceiling, int64_t height, Store &result, Meter &meter) {
    Freudenthal(orbits, roots, lengths, highest, ceiling, height, result.counts, meter).dominant.swap(result);
}

// Fill `result` with the sums of the steps of all the weights within a cut, folded into `chamber`.
inline void list_weights(const Orbits &orbits, const std::vector<Vector> &roots, const Vector &lengths, const Vector &highest,
                         const Vector &ceiling, int64_t height, const Chamber &chamber, Store &result, Meter &meter) {
    Freudenthal(orbits, roots, lengths, highest, ceiling, height, result.counts, meter).restrict(chamber, result);
}
