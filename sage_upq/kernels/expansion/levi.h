// Series that are symmetric under some mirrors, kept as the multiplicities of their types.
#pragma once
#include <map>

#include "store.h"

// The points y + a, y + 2a, ... for one of the vectors a, each folded into the closed chamber of mirrors that permute them.
//
// A fold moves the whole line, so the next point is this one plus the image of a. The height of the folded point is the
// greatest of all its images', and so is each coordinate. These are convex along the line: once past a bound, they stay so.
class FoldedLine {
public:
    Vector point;
    int sign;  // that of the reflections so far

    FoldedLine(const std::vector<Vector> &vectors, const Chamber &levi) : vectors(vectors), levi(levi) {
        std::map<Vector, size_t> indices;
        for (size_t a = 0; a < vectors.size(); a++) {
            indices[vectors[a]] = a;
            speeds.push_back(levi.pairings(vectors[a]));
            heights.push_back(height_of(vectors[a]));
        }
        images.resize(vectors.size());
        for (size_t a = 0; a < vectors.size(); a++)
            for (size_t i = 0; i < levi.roots.size(); i++) {
                Vector image = vectors[a], ignored = speeds[a];
                levi.shift(image, ignored, i, -speeds[a][i]);
                images[a].push_back(speeds[a][i] ? indices.at(image) : a);
            }
    }

    // Start at the dominant y, along the vector with the index a. The line may rise by `room` in height.
    void start(const Vector &y, const Vector &y_labels, size_t a, int64_t room) {
        point = y;
        labels = y_labels;
        sign = 1;
        direction = a;
        this->room = room;
    }

    // Go to the next point, unless that is too high.
    bool advance() {
        if ((room -= heights[direction]) < 0) return false;
        const int64_t *step = vectors[direction].data(), *speed = speeds[direction].data();
        for (size_t j = 0; j < point.size(); j++) point[j] += step[j];
        for (size_t i = 0; i < labels.size(); i++) labels[i] += speed[i];
        for (size_t i = 0; i < labels.size();) {
            if (labels[i] >= 0) {
                i++;
                continue;
            }
            if ((room += labels[i] * levi.heights[i]) < 0) return false;
            levi.shift(point, labels, i, -labels[i]);
            direction = images[direction][i];
            sign = -sign;
            i = levi.first_neighbour(i);
        }
        return true;
    }

    bool is_on_a_wall() const { return std::find(labels.begin(), labels.end(), 0) != labels.end(); }

private:
    const std::vector<Vector> &vectors;
    const Chamber &levi;
    std::vector<Vector> speeds;               // the labels of each vector
    std::vector<std::vector<size_t>> images;  // the index of each vector's image in each mirror
    Vector heights, labels;
    size_t direction;
    int64_t room;
};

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
    FoldedLine line(vectors, levi);
    Vector degree_of, y(size), labels;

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
            levi.label(y, labels);
            for (size_t a = 0; a < vectors.size(); a++) {
                line.start(y, labels, a, height - level);
                for (int64_t j = 1; line.advance() && admits(line.point); j++) {
                    meter.count(size + labels.size());
                    if (line.is_on_a_wall()) continue;
                    const size_t target = types.at(line.point);
                    if (target == degree_of.size()) {
                        degree_of.push_back(degree_of[index] + j * degrees[a]);
                        pending[height_of(line.point)].push_back(target);
                    }
                    counts.add(types.value(target), count.data(), line.sign * degrees[a]);
                }
            }
            meter.count(vectors.size() * size);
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
