// Series that are symmetric under some mirrors, kept as the multiplicities of their types.
#pragma once
#include <map>

#include "store.h"

// Fill `result` with the values of the sum at the dominant offsets below `height` and `ceiling`.
//
// The mirrors of `levi` permute the vectors, and `degrees` are the values on the vectors of a positive form g that
// they fix. By Newton's identity and Klimyk's rule, g(x) n(x) is the sum of sign * g(a) n(y) over the types y, the
// vectors a and the j >= 1 for which y + j a folds to x. The types are then folded into the whole `chamber`.
inline void recurse(const std::vector<Vector> &vectors, const Vector &degrees, const Chamber &levi, const Chamber &chamber,
                    const Vector &ceiling, int64_t height, Store &result, Meter &meter) {
    const size_t size = result.size;
    const Counts counts = result.counts;
    auto admits = [&](const Vector &x) { return std::equal(x.begin(), x.end(), ceiling.begin(), std::less_equal<int64_t>()); };
    std::vector<Vector> speeds;
    Vector heights, degree_of, y(size), y_labels, x, labels, moved, moved_labels;
    for (const Vector &vector : vectors) {
        speeds.push_back(levi.pairings(vector));
        heights.push_back(height_of(vector));
    }

    Store types(size, counts, meter);
    std::map<int64_t, std::vector<size_t>> pending;  // by height
    std::vector<Limb> count(counts.limbs);
    count[0] = 1;
    levi.add_folded(types, y, labels, count.data(), height);
    if (!types.length() || !admits(y)) return;
    pending[height_of(y)].push_back(0);
    degree_of.push_back(0);

    for (; !pending.empty(); pending.erase(pending.begin())) {
        const int64_t level = pending.begin()->first;
        meter.done = double(level) / (height + 1);
        for (size_t index : pending.begin()->second) {
            if (index) counts.divide(types.value(index), degree_of[index]);
            if (counts.is_zero(types.value(index))) continue;
            count.assign(types.value(index), types.value(index) + counts.limbs);
            types.read(index, y);
            levi.label(y, y_labels);
            for (size_t a = 0; a < vectors.size(); a++) {
                x = y;
                labels = y_labels;
                for (int64_t j = 1, room = height - level - heights[a]; room >= 0; j++, room -= heights[a]) {
                    for (size_t i = 0; i < size; i++) x[i] += vectors[a][i];
                    if (!admits(x)) break;
                    for (size_t i = 0; i < labels.size(); i++) labels[i] += speeds[a][i];
                    moved = x;
                    moved_labels = labels;
                    meter.count(size + labels.size());
                    int sign = levi.fold(moved, moved_labels, room);
                    if (!sign || !admits(moved)) continue;
                    size_t target = types.at(moved);
                    if (target == degree_of.size()) {
                        degree_of.push_back(degree_of[index] + j * degrees[a]);
                        pending[height_of(moved)].push_back(target);
                    }
                    counts.add(types.value(target), count.data(), sign * degrees[a]);
                }
            }
            meter.count(vectors.size());
            chamber.add_folded(result, y, labels, count.data(), height);
        }
    }
}

// Return a reduced word for the longest element: reflect rho at a positive label until it has none.
inline std::vector<size_t> longest_word(const Chamber &chamber, size_t size) {
    Vector image(size), labels(chamber.base.size(), 1);
    std::vector<size_t> word;
    while (true) {
        const auto positive = std::find_if(labels.begin(), labels.end(), [](int64_t label) { return label > 0; });
        if (positive == labels.end()) return word;
        word.push_back(positive - labels.begin());
        chamber.shift(image, labels, word.back(), -*positive);
    }
}

// Fill `result` with the weights of the irreducible representation whose highest weight plus rho is the base of
// `chamber`, each as its depth below the highest. This is Demazure's formula, along a word for the longest element.
inline void list_weights(const Chamber &chamber, Store &result, Meter &meter) {
    const std::vector<size_t> word = longest_word(chamber, result.size);
    Vector depth(result.size), ignored(chamber.base.size());
    *result.value(result.at(depth)) = 1;
    for (size_t i : word) {
        Store next(result.size, result.counts, meter);
        for (size_t index = 0; index < result.length(); index++) {
            if (result.counts.is_zero(result.value(index))) continue;
            result.read(index, depth);
            int64_t label = chamber.base[i] - 1;
            for (size_t j = 0; j < depth.size(); j++) label -= chamber.coroots[i][j] * depth[j];
            // The string from the weight down to its reflection; or, negated, what lies strictly between the two.
            chamber.shift(depth, ignored, i, std::min<int64_t>(0, label + 1));
            for (int64_t left = std::abs(label + 1); left--; chamber.shift(depth, ignored, i, 1)) {
                next.add(depth, result.value(index), label < 0 ? -1 : 1);
                meter.count(depth.size());
            }
        }
        result.swap(next);
        meter.done += 1.0 / word.size();
    }
}

// Fill `result` with the sum of the terms of `weights`, each folded into `chamber`: Klimyk's rule.
inline void fold_all(Store &weights, const Chamber &chamber, int64_t height, Store &result, Meter &meter) {
    Vector x, labels;
    for (size_t index = 0; index < weights.length(); index++) {
        weights.read(index, x);
        chamber.add_folded(result, x, labels, weights.value(index), height);
        meter.count(x.size() + labels.size());
    }
}
